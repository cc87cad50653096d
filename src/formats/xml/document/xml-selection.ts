/** Tests elements against the selectors, at the cursor's innermost level. */
import type { RecordType } from '../../../model/model.js';
import type { XmlName, XmlTest } from '../../../model/selectors/xpath.js';
import { Selection, type Waiting } from '../../selection.js';
import type { Name } from '../names.js';
import { valueOf } from '../tokens/tokens.js';
import { isInNamespace, type Scope } from './namespaces.js';
import type { Tag } from './start-tags.js';
import type { XmlCursor, XmlLevel } from './xml-cursor.js';

export class XmlSelection {
  /** Whether there is more than one path. */
  readonly hasChoice: boolean;
  /** Whether no step asks for an attribute. */
  readonly goesByNames: boolean;
  /** The names that any step asks for. Undefined if one asks for all. */
  readonly askedFor: ReadonlySet<string> | undefined;
  private readonly cursor: XmlCursor;
  private readonly namespaces: ReadonlyMap<string, string>;
  private readonly selection: Selection<XmlTest>;

  constructor(cursor: XmlCursor, types: readonly RecordType[], namespaces: ReadonlyMap<string, string>) {
    this.cursor = cursor;
    this.namespaces = namespaces;
    this.selection = new Selection(types, (type) => type.xml?.paths);
    this.goesByNames = this.selection.steps.every(({ test }) => test.attributes.length === 0);
    const locals = this.selection.steps.map(({ test }) => test.local);
    this.askedFor = locals.every((local) => local !== undefined) ? new Set(locals) : undefined;
    this.hasChoice = this.selection.first.length > 1;
  }

  /** The type of the record that starts with an element, if one does. */
  typeOf(tag: Tag): RecordType | undefined {
    const waiting = this.waitingIn(this.cursor.level);
    for (let index = 0; index < waiting.length; index++) {
      const step = this.selection.steps[waiting[index]];
      if (step.isLast && this.passes(step.test, tag)) return step.type;
    }
    return undefined;
  }

  /** Whether a selector would take an element here by its name, rather than by a wildcard. */
  names(tag: Tag): boolean {
    return this.waitingIn(this.cursor.level).some((number) => {
      const { isLast, test } = this.selection.steps[number];
      return isLast && test.local === tag.name.local && this.passes(test, tag);
    });
  }

  /** Whether a step that waits at a level asks for this name. */
  asksFor(level: XmlLevel | undefined, { local }: Name): boolean {
    if (level) for (const number of level.waiting) if (this.selection.steps[number].test.local === local) return true;
    return false;
  }

  /** Whether a step that waits here may pass an element of this name. */
  hasUseFor({ local }: Name): boolean {
    const { steps } = this.selection;
    return this.waitingIn(this.cursor.level).some((number) => (steps[number].test.local ?? local) === local);
  }

  /** Whether no selector has a use for an element here, but one would take it by name a level further out. */
  isOneTooDeep(tag: Tag): boolean {
    const { level } = this.cursor;
    if (!level?.parent || !this.asksFor(level.parent, tag.name)) return false;
    const { steps } = this.selection;
    const takes = (number: number): boolean => this.passes(steps[number].test, tag);
    const isNamed = (number: number): boolean => steps[number].test.local === tag.name.local && takes(number);
    return (
      level.parent.waiting.some(isNamed) && !level.waiting.some((number) => steps[number].anywhere || takes(number))
    );
  }

  /** The steps that wait inside an element that is not a record, or is a `parent`. */
  inside(tag: Tag, parent?: RecordType): Waiting {
    const inner = this.selection.inside(this.waitingIn(this.cursor.level), (test) => this.passes(test, tag));
    return parent ? this.selection.within(inner, parent) : inner;
  }

  leadsTo(waiting: Waiting, type: number): boolean {
    return this.selection.leadsTo(waiting, type);
  }

  private waitingIn(level: XmlLevel | undefined): Waiting {
    return level ? level.waiting : this.selection.first;
  }

  private passes(test: XmlTest, tag: Tag): boolean {
    if (!this.matches(test, tag.name, tag.scope)) return false;
    return test.attributes.length === 0 || test.attributes.every((wanted) => this.hasAttribute(tag, wanted));
  }

  private hasAttribute({ attributes, scope }: Tag, wanted: XmlTest['attributes'][number]): boolean {
    return attributes.some(
      (attribute) =>
        valueOf(attribute) === wanted.value &&
        (attribute.name.prefix === '') === !wanted.prefix &&
        this.matches(wanted, attribute.name, scope),
    );
  }

  private matches({ prefix, local }: XmlName, name: Name, scope: Scope): boolean {
    if (local !== undefined && local !== name.local) return false;
    return prefix === undefined || isInNamespace(name, scope, prefix, this.namespaces.get(prefix));
  }
}
