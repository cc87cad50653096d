/** The result of one scan of the XML kernel, and the element in it that is being looked at. */
import type { ByteBuffer } from '../../../input/byte-buffer.js';
import { Passage } from '../../../input/passage.js';
import { after, kindOf, textAfter, textBefore, type Tokens } from '../../tape.js';
import { ATTRIBUTE, CLOSE, END, HAS_NAMESPACES, NAME_SHIFT, OFFSET, TEXT, TEXT_END, TOKEN } from '../../token.js';
import { checkAttributeNames, declareNamespaces, resolve, type Scope } from '../document/namespaces.js';
import type { Tag } from '../document/start-tags.js';
import type { Name } from '../names.js';
import { elementEnd, valueSpan } from '../spans.js';
import { NO_ATTRIBUTES, type Attribute } from '../tokens/tokens.js';
import { XmlTape, type ScopeChange } from '../xml-tape.js';
import type { XmlKernel } from './xml-kernel.js';

const NO_CHANGES: readonly ScopeChange[] = [];

/** Its text is in the kernel, so that is good only until the next scan. Its tokens may stay. */
export class Scanned implements Tokens<Name>, Tag {
  readonly tokens: Int32Array;
  readonly names: readonly Name[];
  readonly origin: number;
  /** The element that `lookAt` was last given. */
  name: Name;
  scope: Scope;
  private element = 0;
  /** The last tag that was found to have a fault in its namespaces, which all elements around it have too. */
  private faulty = -1;
  /** Where `mentions` has stopped, so that it looks at each token once. */
  private mentioned = 0;
  private readonly kernel: XmlKernel;
  private readonly buffer: ByteBuffer;

  constructor(kernel: XmlKernel, tokens: Int32Array, buffer: ByteBuffer, names: readonly Name[], scope: Scope) {
    this.tokens = tokens;
    this.names = names;
    this.origin = kernel.start;
    this.name = names[0];
    this.scope = scope;
    this.kernel = kernel;
    this.buffer = buffer;
  }

  get attributes(): readonly Attribute[] {
    return this.attributesOf(this.element).filter(({ name }) => !name.isDeclaration);
  }

  /** Makes this the tag of an element, and tells whether its namespaces are sound. */
  lookAt(element: number, outer: Scope): boolean {
    const scope = (this.tokens[element] & HAS_NAMESPACES) === 0 ? outer : this.scopeOf(element, outer);
    this.element = element;
    this.name = this.nameOf(element);
    this.scope = scope ?? outer;
    return scope !== undefined;
  }

  nameOf(token: number): Name {
    return this.names[this.tokens[token] >> NAME_SHIFT];
  }

  startOf(token: number): number {
    return this.origin + this.tokens[token + OFFSET];
  }

  /** For a `CLOSE`, or a whole element. */
  endOf(token: number): number {
    const { tokens } = this;
    return kindOf(tokens, token) === CLOSE ? this.origin + tokens[token + END] : elementEnd(this.buffer, this, token);
  }

  /** For a whole element, with what `scopesIn` gave for it. */
  tapeOf(element: number, outer: Scope, scopes: readonly ScopeChange[]): XmlTape {
    const start = textBefore(this.tokens, element);
    return new XmlTape(this, element, this.kernel.text(start, textAfter(this.tokens, element)), start, outer, scopes);
  }

  /** Whether a whole element, or anything in it, has one of some local names. Ask in order, and for the same names. */
  mentions(element: number, locals: ReadonlySet<string>): boolean {
    const { tokens } = this;
    const end = after(tokens, element);
    let token = Math.max(this.mentioned, element);
    while (token < end && !locals.has(this.nameOf(token).local)) token += TOKEN;
    return (this.mentioned = token) < end;
  }

  /** The token after a start tag. */
  afterTag(element: number): number {
    let token = element + TOKEN;
    while (token < this.tokens.length && kindOf(this.tokens, token) === ATTRIBUTE) token += TOKEN;
    return token;
  }

  /** With the declarations of namespaces. */
  attributesOf(element: number): readonly Attribute[] {
    const { tokens } = this;
    const last = this.afterTag(element);
    if (last === element + TOKEN) return NO_ATTRIBUTES;
    const attributes: Attribute[] = [];
    for (let token = element + TOKEN; token < last; token += TOKEN) {
      const start = this.startOf(token);
      const value = this.kernel.text(tokens[token + TEXT], tokens[token + TEXT_END]);
      const span = valueSpan(this.buffer, start);
      attributes.push({
        name: this.nameOf(token),
        start,
        written: new Passage(value, span.start, span.end, undefined),
        value,
      });
    }
    return attributes;
  }

  /** Where the namespaces change in a whole element. Undefined if there is a fault in them. */
  scopesIn(element: number, outer: Scope): readonly ScopeChange[] | undefined {
    return (this.tokens[element] & HAS_NAMESPACES) === 0 ? NO_CHANGES : this.findScopes(element, outer);
  }

  private findScopes(element: number, outer: Scope): readonly ScopeChange[] | undefined {
    const { tokens } = this;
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
      const inner = this.scopeOf(token, scope);
      if (!inner) return void (this.faulty = token);
      if (inner === scope) continue;
      open.push({ end: after(tokens, token), scope });
      changes.push({ token: token - element, scope: (scope = inner) });
    }
    return changes;
  }

  /** The namespaces in an element, unless there is a fault in its tag. */
  private scopeOf(element: number, outer: Scope): Scope | undefined {
    const last = this.afterTag(element);
    /** A bit for the local name of each attribute with a prefix. Two with the same may be one name. */
    let locals = 0;
    for (let token = element; token < last; token += TOKEN) {
      const name = this.nameOf(token);
      if (!name.involvesNamespaces) continue;
      const bit = token === element ? 0 : 1 << (name.local.length * 5 + name.local.charCodeAt(0));
      if ((locals & bit) !== 0 || !isBound(name, outer)) return this.checkInFull(element, outer);
      locals |= bit;
    }
    return outer;
  }

  private checkInFull(element: number, outer: Scope): Scope | undefined {
    let isSound = true;
    const doubt = (): void => void (isSound = false);
    const attributes = this.attributesOf(element);
    const scope = declareNamespaces(attributes, outer, doubt);
    const data = attributes.filter(({ name }) => !name.isDeclaration);
    checkAttributeNames(data, scope, doubt);
    const name = this.nameOf(element);
    return isSound && (!name.involvesNamespaces || isBound(name, scope)) ? scope : undefined;
  }
}

function isBound({ isDeclaration, isQualified, prefix }: Name, scope: Scope): boolean {
  return !isDeclaration && isQualified && resolve(scope, prefix) !== undefined;
}
