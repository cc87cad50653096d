/** Tests JSON values against the selectors. */
import type { RecordType } from '../../../model/model.js';
import type { JsonTest } from '../../../model/selectors/jsonpath.js';
import { Selection, type Step, type Waiting } from '../../selection.js';
import { OPEN } from '../../token.js';
import { memberValue, type JsonTape } from '../json-tape.js';
import type { Bracket } from '../tokens/lexer.js';

/** Until the value is known, a filter passes any object. */
function passes({ key, array, filter }: JsonTest, name: string | number, bracket?: Bracket, tape?: JsonTape): boolean {
  if ((key !== undefined && key !== name) || (array !== undefined && array !== (bracket === '['))) return false;
  return (
    !filter ||
    (bracket === '{' &&
      (!tape || (tape.kindOf(tape.root) === OPEN && memberValue(tape, tape.root, filter.key) === filter.value)))
  );
}

export class JsonSelection {
  private readonly selection: Selection<JsonTest>;

  constructor(types: readonly RecordType[], format: 'json' | 'ndjson') {
    this.selection = new Selection(types, (type) => type[format]?.paths);
  }

  /** The steps that wait for the top value. */
  get first(): Waiting {
    return this.selection.first;
  }

  /** The last step that makes a value a record, if one does. */
  select(waiting: Waiting, name: string | number, bracket?: Bracket, tape?: JsonTape): Step<JsonTest> | undefined {
    for (let index = 0; index < waiting.length; index++) {
      const step = this.selection.steps[waiting[index]];
      if (step.isLast && passes(step.test, name, bracket, tape)) return step;
    }
    return undefined;
  }

  /** Whether a step asks for a key by name. */
  asksFor(waiting: Waiting, key: string): boolean {
    return waiting.some((number) => this.selection.steps[number].test.key === key);
  }

  /** As `select`, for a type that has others within it. */
  parentStep(waiting: Waiting, name: string | number, bracket: Bracket): Step<JsonTest> | undefined {
    for (let index = 0; index < waiting.length; index++) {
      const step = this.selection.steps[waiting[index]];
      if (!step.isLast || !passes(step.test, name, bracket)) continue;
      if (step.type.isParent) return step;
      if (!step.test.filter) break;
    }
    return undefined;
  }

  /**
   * The steps that wait inside an object or array that is not a record, or is a `parent`. One with a filter may turn out
   * to be no record, so it hides no type.
   */
  inside(waiting: Waiting, name: string | number, bracket: Bracket, parent?: Step<JsonTest>): Waiting {
    const inner = this.selection.inside(waiting, (test) => passes(test, name, bracket));
    return parent && !parent.test.filter ? this.selection.within(inner, parent.type) : inner;
  }

  leadsTo(waiting: Waiting, type: number): boolean {
    return this.selection.leadsTo(waiting, type);
  }
}
