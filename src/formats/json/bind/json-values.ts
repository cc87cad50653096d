/** The value of a JSON record, from its own tape and those of its outer fields, and where its parts were written. */
import type { Notation } from '../../../model/notation/notation.js';
import { memberPlan, shapeOf, type Plan } from '../../../model/plans/plan.js';
import { lossOf } from '../../../model/precision.js';
import { fromText } from '../../../model/scalars.js';
import { chooseBranch, fieldOf, type Branch, type OuterField } from '../../../model/surroundings.js';
import type { FoundRecord } from '../../findings.js';
import type { FormatSetup } from '../../format.js';
import type { SpotTree } from '../../spots.js';
import type { OuterValue } from '../../surroundings/holdings.js';
import { indexOfOuter, joinOuter, noteMissing, takesFields } from '../../surroundings/join.js';
import { TapeWriter } from '../../tape-writer.js';
import { isOpener } from '../../tape.js';
import { LEAF, NULL, OPEN } from '../../token.js';
import { createKeys, findMember, memberValue, shallowValue, type JsonTape } from '../json-tape.js';
import { ValueReader } from '../tokens/careful-lane.js';
import { JsonBinder } from './binder.js';
import { JsonSpots } from './json-spots.js';

/** The field that a record which is no object goes into, so that it can take outer fields. */
const VALUE = 'value';

/** The values in a JSON read all have JSON tapes. */
const tapeOf = (value: OuterValue | undefined): JsonTape | undefined => value?.tape as JsonTape | undefined;

/** A schema with no such field is left to refuse the record. */
function isWrapped({ type, content }: FoundRecord<JsonTape>): boolean {
  const { outer, plan } = type;
  if (!outer.json || content.kindOf(content.root) === OPEN) return false;
  return !plan || !!shapeOf(plan, 'any') || !!fieldOf(outer.json.ownPlan, VALUE);
}

/** A key can only be a string, so it is converted as text is, if it cannot stay one and loses no digits by that. */
function bindKey(key: string, plan: Plan | undefined, notation: Notation): unknown {
  if (!plan || shapeOf(plan, 'string')) return key;
  const value = fromText(plan, key, notation);
  return typeof value === 'number' && lossOf(notation.plainNumber(key.trim()), value) ? key : value;
}

export class JsonValues {
  private readonly setup: FormatSetup;
  private readonly binder: JsonBinder;

  constructor(setup: FormatSetup) {
    this.setup = setup;
    this.binder = new JsonBinder(setup);
  }

  bind(record: FoundRecord<JsonTape>): unknown {
    const { binding } = this.setup;
    const { type, content } = record;
    const outer = type.outer.json;
    binding.begin(type, record.faults);
    if (!outer) return this.binder.bind(content, type, type.plan);
    const branch = this.branchOf(record);
    const own = isWrapped(record)
      ? this.wrap(record, branch)
      : this.binder.bind(content, type, outer.ownPlan, branch?.ownShape);
    return takesFields(own) ? joinOuter(own, record, outer, branch, binding, this.bindOuter) : own;
  }

  findSpots(record: FoundRecord<JsonTape>, wanted: SpotTree): void {
    const { type, content } = record;
    this.note(content, wanted);
    if (isWrapped(record)) this.note(content, wanted.child(VALUE));
    for (const [index, field] of type.outer.json?.fields.entries() ?? []) {
      const part = wanted.child(field.key);
      const tape = tapeOf(record.outer[index].value);
      if (part && !tape) noteMissing(wanted, part, field);
      else this.note(tape, part);
    }
  }

  writtenField(record: FoundRecord<JsonTape | undefined>, key: string): string | undefined {
    const index = indexOfOuter(record.type.outer.json, key);
    const tape = index < 0 ? (record.content ?? this.readPart(record)) : tapeOf(record.outer[index].value);
    if (!tape) return undefined;
    const isObject = index < 0 && tape.kindOf(tape.root) === OPEN;
    const token = isObject ? findMember(tape, tape.root, key) : index >= 0 || key === VALUE ? tape.root : undefined;
    if (token === undefined || isOpener(tape.kindOf(token)) || tape.kindOf(token) === NULL) return undefined;
    if (tape.kindOf(token) >= LEAF) return tape.textOf(token);
    const { start, end } = new JsonSpots(this.setup.buffer, tape).spotOf(token);
    return tape.bytesIn(this.setup.buffer).text(start, end);
  }

  private branchOf(record: FoundRecord<JsonTape>): Branch | undefined {
    const { type, content } = record;
    const union = type.outer.json?.union;
    if (!union) return undefined;
    const { binder } = this;
    const { root } = content;
    const written = (key: string): unknown =>
      content.kindOf(root) === OPEN
        ? memberValue(content, root, key)
        : key === VALUE
          ? shallowValue(content, root)
          : undefined;
    return chooseBranch(
      union,
      ({ fields }) => Array.from(fields.values(), ({ key, plan }) => binder.preview(plan, written(key))),
      ({ path, plan }, index) => {
        const tape = tapeOf(record.outer[index].value);
        if (!tape) return undefined;
        if (path.names.length === 0) return bindKey(tape.text, plan, this.setup.notation);
        return binder.preview(plan, shallowValue(tape, tape.root));
      },
    );
  }

  private wrap({ type, content }: FoundRecord<JsonTape>, branch: Branch | undefined): unknown {
    const { keys } = this.setup.binding;
    keys.push(VALUE);
    const plan = branch ? memberPlan(branch.ownShape, VALUE) : fieldOf(type.plan, VALUE)?.plan;
    const value = this.binder.bind(content, type, plan);
    keys.pop();
    return { [VALUE]: value };
  }

  private readonly bindOuter = ({ type }: FoundRecord, field: OuterField, value: OuterValue | undefined): unknown => {
    const tape = tapeOf(value);
    if (!tape) return undefined;
    return field.path.names.length > 0
      ? this.binder.bind(tape, type, field.plan)
      : bindKey(tape.text, field.plan, this.setup.notation);
  };

  private note(tape: JsonTape | undefined, wanted: SpotTree | undefined): void {
    if (tape && wanted) new JsonSpots(this.setup.buffer, tape).note(tape.root, wanted);
  }

  private readPart(record: FoundRecord): JsonTape | undefined {
    const { buffer, limits } = this.setup;
    const reader = new ValueReader(record.kept?.buffer ?? buffer, record, createKeys(), new TapeWriter(), false);
    const tape = reader.readPart(limits);
    if (tape) tape.kept = record.kept;
    return tape;
  }
}
