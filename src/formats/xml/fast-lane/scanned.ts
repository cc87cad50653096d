/** The result of one scan of the XML kernel, and the element in it that is being looked at. */
import type { ByteBuffer } from '../../../input/byte-buffer.js';
import { Passage } from '../../../input/passage.js';
import { after, kindOf, textAfter, textBefore, type Tokens } from '../../tape.js';
import { ATTRIBUTE, CLOSE, END, HAS_NAMESPACES, NAME_SHIFT, OFFSET, TEXT, TEXT_END, TOKEN } from '../../token.js';
import { OUTERMOST_SCOPE, type Scope } from '../document/namespaces.js';
import type { Tag } from '../document/start-tags.js';
import type { Name } from '../names.js';
import { elementEnd, valueSpan } from '../spans.js';
import { NO_ATTRIBUTES, type Attribute } from '../tokens/tokens.js';
import { XmlTape, type ScopeChange } from '../xml-tape.js';
import type { TagScopes } from './tag-scopes.js';
import type { XmlKernel } from './xml-kernel.js';

const NO_CHANGES: readonly ScopeChange[] = [];

/** Its text is in the kernel, so that is good only until the next scan. Its tokens may stay. */
export class Scanned implements Tokens<Name>, Tag {
  readonly tokens: Int32Array;
  readonly names: readonly Name[];
  readonly origin: number;
  /** The element that `lookAt` was last given. */
  name: Name;
  scope = OUTERMOST_SCOPE;
  private element = 0;
  /** Where `mentions` has stopped, so that it looks at each token once. */
  private mentioned = 0;
  private readonly kernel: XmlKernel;
  private readonly buffer: ByteBuffer;
  private readonly scopes: TagScopes;

  constructor(kernel: XmlKernel, tokens: Int32Array, buffer: ByteBuffer, names: readonly Name[], scopes: TagScopes) {
    this.tokens = tokens;
    this.names = names;
    this.origin = kernel.start;
    this.name = names[0];
    this.scopes = scopes;
    scopes.beginScan();
    this.kernel = kernel;
    this.buffer = buffer;
  }

  get attributes(): readonly Attribute[] {
    return this.attributesOf(this.element).filter(({ name }) => !name.isDeclaration);
  }

  /** Makes this the tag of an element, and tells whether its namespaces are sound. */
  lookAt(element: number, outer: Scope): boolean {
    const scope = (this.tokens[element] & HAS_NAMESPACES) === 0 ? outer : this.scopes.scopeOf(this, element, outer);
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
    const last = this.afterTag(element);
    if (last === element + TOKEN) return NO_ATTRIBUTES;
    const attributes: Attribute[] = [];
    for (let token = element + TOKEN; token < last; token += TOKEN) {
      const start = this.startOf(token);
      const value = this.textOf(token);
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
    return (this.tokens[element] & HAS_NAMESPACES) === 0 ? NO_CHANGES : this.scopes.changesIn(this, element, outer);
  }

  /** For a token with text of its own. */
  textOf(token: number): string {
    return this.kernel.text(this.tokens[token + TEXT], this.tokens[token + TEXT_END]);
  }
}
