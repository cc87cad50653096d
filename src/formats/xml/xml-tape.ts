/** An XML record on the tape, and the ways through it. Text between two tokens has no token: it lies between theirs. */
import { isBlank } from '../../input/strings.js';
import type { TapeWriter } from '../tape-writer.js';
import { after, Tape, textAfter, textBefore, type Tokens } from '../tape.js';
import { ATTRIBUTE, CLOSE, HAS_TEXT, LEAF, TEXT, TOKEN } from '../token.js';
import { OUTERMOST_SCOPE, type Scope } from './document/namespaces.js';
import type { Name } from './names.js';

/** The namespaces that are in force from a token on. The token is counted from the record's first. */
export interface ScopeChange {
  readonly token: number;
  readonly scope: Scope;
}

/** Stands for no token. No attribute or child is the first of a tape. */
export const NONE = 0;

/** An element's attributes and children are its members, and follow it in that order. */
export class XmlTape extends Tape<Name> {
  /** The inner markup of the elements that come from an entity, by their token as counted from the first. */
  markup: ReadonlyMap<number, string> | undefined = undefined;
  private readonly outerScope: Scope;
  private readonly scopes: readonly ScopeChange[];

  constructor(
    source: Tokens<Name>,
    root: number,
    text: string,
    textStart: number,
    outer: Scope,
    scopes: readonly ScopeChange[],
  ) {
    super(source, root, text, textStart);
    this.outerScope = outer;
    this.scopes = scopes;
  }

  /** With the namespaces that are in force again after the record. */
  get scopeChanges(): ScopeChange[] {
    const token = after(this.tokens, this.root) - this.root;
    return this.scopes.length > 0 ? [...this.scopes, { token, scope: this.outerScope }] : [];
  }

  copyTo(writer: TapeWriter): void {
    writer.copy(this, this.root, after(this.tokens, this.root), this.text, this.textStart);
  }

  /** Another view of the same tokens, which may be given other bytes. */
  copy(): XmlTape {
    const tape = new XmlTape(this, this.root, this.text, this.textStart, this.outerScope, this.scopes);
    tape.markup = this.markup;
    return tape;
  }

  /** For an attribute, that is its element's. */
  scopeOf(token: number): Scope {
    const { scopes } = this;
    let [low, high] = [0, scopes.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (scopes[middle].token <= token - this.root) low = middle + 1;
      else high = middle;
    }
    return low === 0 ? this.outerScope : scopes[low - 1].scope;
  }

  isElement(token: number): boolean {
    return this.kindOf(token) !== ATTRIBUTE;
  }

  /** Whether an element has text of its own that is more than white space. */
  hasText(element: number): boolean {
    return (this.tokens[element] & HAS_TEXT) !== 0;
  }

  firstMember(element: number): number {
    return this.kindOf(element) === LEAF ? NONE : this.memberFrom(element + TOKEN);
  }

  nextMember(member: number): number {
    return this.memberFrom(after(this.tokens, member));
  }

  firstChild(element: number): number {
    let member = this.firstMember(element);
    while (member !== NONE && !this.isElement(member)) member = this.nextMember(member);
    return member;
  }

  attributesOf(element: number): number[] {
    const attributes = [];
    for (let at = this.firstMember(element); at !== NONE && !this.isElement(at); at = this.nextMember(at)) {
      attributes.push(at);
    }
    return attributes;
  }

  childrenOf(element: number): number[] {
    const children = [];
    for (let child = this.firstChild(element); child !== NONE; child = this.nextMember(child)) children.push(child);
    return children;
  }

  /** An element's children in order, and between them each stretch of its own text that is not blank. */
  partsOf(element: number): (number | string)[] {
    if (!this.hasText(element)) return this.childrenOf(element);
    const { tokens } = this;
    const parts = [];
    let from = tokens[element + TEXT];
    for (const child of this.childrenOf(element)) {
      parts.push(this.slice(from, textBefore(tokens, child)), child);
      from = textAfter(tokens, child);
    }
    parts.push(this.slice(from, textAfter(tokens, element)));
    return parts.filter((part) => typeof part === 'number' || !isBlank(part));
  }

  /** The text that is in no child. */
  ownText(element: number): string {
    return this.allText(element, () => true);
  }

  /** An attribute's value, or all of an element's text in order, but for that of the children to leave out. */
  allText(source: number, leaveOut?: (child: number) => boolean): string {
    if (this.kindOf(source) >= LEAF) return this.textOf(source);
    const { tokens } = this;
    let text = '';
    let from = tokens[source + TEXT];
    for (let child = this.firstChild(source); child !== NONE; child = this.nextMember(child)) {
      text += this.slice(from, textBefore(tokens, child));
      if (!leaveOut?.(child)) text += this.allText(child);
      from = textAfter(tokens, child);
    }
    return text + this.slice(from, textAfter(tokens, source));
  }

  private memberFrom(first: number): number {
    for (let token = first; ; token += TOKEN) {
      const kind = this.kindOf(token);
      if (kind === CLOSE) return NONE;
      if (kind !== ATTRIBUTE || !this.nameOf(token).isDeclaration) return token;
    }
  }
}

/** The tape of a lone attribute. At the start of a tag it stands for an element's name, and the tag is blamed for it. */
export function textTape(name: Name, position: number, text: string): XmlTape {
  const source = { tokens: Int32Array.of(ATTRIBUTE, 0, 0, text.length), names: [name], origin: position };
  return new XmlTape(source, 0, text, 0, OUTERMOST_SCOPE, []);
}
