import type { RecordType } from '../../../model/model.js';
import { descend, link, type Step } from '../../../model/selectors/selector.js';
import type { XmlName, XmlTest } from '../../../model/selectors/xpath.js';
import type { Element } from './element.js';
import type { Name } from '../names.js';
import { isInNamespace, type Scope } from './namespaces.js';

/** Follows the selectors through the elements that are not records. */
export class Selection {
  /** Whether there is more than one path. */
  readonly hasChoice: boolean;
  private readonly namespaces: ReadonlyMap<string, string>;
  /** The steps that wait in each open element, and before them those that wait for a root. */
  private readonly waiting: (readonly Step<XmlTest>[])[];

  constructor(types: readonly RecordType[], namespaces: ReadonlyMap<string, string>) {
    this.namespaces = namespaces;
    this.waiting = [types.flatMap((type) => type.xml?.paths.map((path) => link(path, type)) ?? [])];
    this.hasChoice = this.waiting[0].length > 1;
  }

  /** The type of the record that starts with an element, if one does. */
  typeOf(element: Element): RecordType | undefined {
    for (const step of this.waiting[this.waiting.length - 1]) {
      if (!step.next && this.passes(step.test, element)) return step.type;
    }
    return undefined;
  }

  /** Whether a selector would take an element here by its name, rather than by a wildcard. */
  names(element: Element): boolean {
    for (const { next, test } of this.waiting[this.waiting.length - 1]) {
      if (!next && test.local === element.name.local && this.passes(test, element)) return true;
    }
    return false;
  }

  /** Whether no selector has a use for an element here, but one would take it by name a level further out. */
  isOneTooDeep(element: Element): boolean {
    const takes = ({ test }: Step<XmlTest>): boolean => this.passes(test, element);
    const isNamed = (step: Step<XmlTest>): boolean => step.test.local === element.name.local && takes(step);
    const { waiting } = this;
    if (waiting.length < 3 || !waiting[waiting.length - 2].some(isNamed)) return false;
    return !waiting[waiting.length - 1].some((step) => step.anywhere || takes(step));
  }

  enter(element: Element): void {
    this.waiting.push(descend(this.waiting[this.waiting.length - 1], (test) => this.passes(test, element)));
  }

  leave(): void {
    this.waiting.pop();
  }

  private passes(test: XmlTest, { name, scope, attributes }: Element): boolean {
    if (!this.matches(test, name, scope)) return false;
    for (const wanted of test.attributes) {
      const isMet = attributes.some(
        ({ name, value }) =>
          value === wanted.value && (name.prefix === '') === !wanted.prefix && this.matches(wanted, name, scope),
      );
      if (!isMet) return false;
    }
    return true;
  }

  private matches({ prefix, local }: XmlName, name: Name, scope: Scope): boolean {
    if (local !== undefined && local !== name.local) return false;
    return prefix === undefined || isInNamespace(name, scope, prefix, this.namespaces.get(prefix));
  }
}
