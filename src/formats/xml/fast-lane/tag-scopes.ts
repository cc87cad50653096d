/** The namespaces of the tags in a scan. The kernel only flags the elements that have any to do with them. */
import { after, kindOf, type Tokens } from '../../tape.js';
import { ATTRIBUTE, HAS_NAMESPACES, TOKEN } from '../../token.js';
import { checkAttributeNames, declareNamespaces, resolve, type Scope } from '../document/namespaces.js';
import type { Name } from '../names.js';
import type { Attribute } from '../tokens/tokens.js';
import type { ScopeChange } from '../xml-tape.js';

interface Tags extends Tokens<Name> {
  nameOf(token: number): Name;
  textOf(token: number): string;
  afterTag(element: number): number;
  attributesOf(element: number): readonly Attribute[];
}

/** A tag whose namespaces were sound. Of its attributes it has those that involve namespaces. */
interface CheckedTag {
  readonly outer: Scope;
  readonly attributes: readonly Attribute[];
  readonly scope: Scope;
}

export class TagScopes {
  /** The last of each name. Many a feed declares the same namespaces in every record. */
  private readonly checked = new WeakMap<Name, CheckedTag>();
  /** The last tag of this scan that was found to have a fault, which all elements around it have too. */
  private faulty = -1;

  beginScan(): void {
    this.faulty = -1;
  }

  /** For a whole element. Undefined if there is a fault in its namespaces. */
  changesIn(tags: Tags, element: number, outer: Scope): readonly ScopeChange[] | undefined {
    const { tokens } = tags;
    const end = after(tokens, element);
    if (this.faulty >= element && this.faulty < end) return undefined;
    const changes: ScopeChange[] = [];
    /** Where each element ends that declares some, and what is in force again from there. */
    const open: { end: number; scope: Scope }[] = [];
    let scope = outer;
    for (let token = element; token <= end; token += TOKEN) {
      const closed = open.length > 0 && open[open.length - 1].end === token ? open.pop() : undefined;
      if (closed) changes.push({ token: token - element, scope: (scope = closed.scope) });
      if (token === end || (tokens[token] & HAS_NAMESPACES) === 0 || kindOf(tokens, token) === ATTRIBUTE) continue;
      const inner = this.scopeOf(tags, token, scope);
      if (!inner) return void (this.faulty = token);
      if (inner === scope) continue;
      open.push({ end: after(tokens, token), scope });
      changes.push({ token: token - element, scope: (scope = inner) });
    }
    return changes;
  }

  /** The namespaces in an element, unless there is a fault in its tag. */
  scopeOf(tags: Tags, element: number, outer: Scope): Scope | undefined {
    const last = tags.afterTag(element);
    /** A bit for the local name of each attribute with a prefix. Two with the same may be one name. */
    let locals = 0;
    for (let token = element; token < last; token += TOKEN) {
      const name = tags.nameOf(token);
      if (!name.involvesNamespaces) continue;
      const bit = token === element ? 0 : 1 << (name.local.length * 5 + name.local.charCodeAt(0));
      if ((locals & bit) !== 0 || !isBound(name, outer))
        return this.asBefore(tags, element, last, outer) ?? this.checkInFull(tags, element, outer);
      locals |= bit;
    }
    return outer;
  }

  /** Undefined unless the tag says of namespaces just what the last of its name did. */
  private asBefore(tags: Tags, element: number, last: number, outer: Scope): Scope | undefined {
    const before = this.checked.get(tags.nameOf(element));
    if (before?.outer !== outer) return undefined;
    let count = 0;
    for (let token = element + TOKEN; token < last; token += TOKEN) {
      const name = tags.nameOf(token);
      if (!name.involvesNamespaces) continue;
      const earlier = count < before.attributes.length ? before.attributes[count++] : undefined;
      if (name !== earlier?.name || (name.isDeclaration && tags.textOf(token) !== earlier.value)) return undefined;
    }
    return count === before.attributes.length ? before.scope : undefined;
  }

  private checkInFull(tags: Tags, element: number, outer: Scope): Scope | undefined {
    let faults = 0;
    const doubt = (): void => void faults++;
    const attributes = tags.attributesOf(element).filter(({ name }) => name.involvesNamespaces);
    const scope = declareNamespaces(attributes, outer, doubt);
    const data = attributes.filter(({ name }) => !name.isDeclaration);
    checkAttributeNames(data, scope, doubt);
    const name = tags.nameOf(element);
    if (faults > 0 || (name.involvesNamespaces && !isBound(name, scope))) return undefined;
    this.checked.set(name, { outer, attributes, scope });
    return scope;
  }
}

function isBound({ isDeclaration, isQualified, prefix }: Name, scope: Scope): boolean {
  return !isDeclaration && isQualified && resolve(scope, prefix) !== undefined;
}
