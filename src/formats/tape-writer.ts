/** Writes the tape of a record that no one scan of a kernel holds: it is long, or it needs the careful lane. */
import { detach } from '../input/strings.js';
import { Tape, type Tokens } from './tape.js';
import { CLOSE, END, KIND, LEAF, OFFSET, SPAN, TEXT, TEXT_END, TOKEN } from './token.js';

/** In integers. Small records share an array of up to this size, as making one for each would cost more than they do. */
const SHARED = 16 * 1024;
const NO_TOKENS = new Int32Array(0);
/** Joined strings are a chain of their parts, each of which may pin its input, until they are copied. */
const LONGEST_CHAIN = 512;

/** It writes one record at a time. Here a token is known by its distance from the record's first. */
export class TapeWriter {
  /** How many integers and how many UTF-16 units the record has so far. */
  length = 0;
  textLength = 0;
  /** How many bytes of the input have been left out of it so far. Its positions run on as if they were not there. */
  shift = 0;
  private tokens = NO_TOKENS;
  private root = 0;
  private origin = 0;
  private copied = '';
  private chain = '';
  private links = 0;

  /** Starts a record at a position. One that was not finished is dropped. */
  begin(origin: number): void {
    this.origin = origin;
    this.length = this.textLength = this.links = this.shift = 0;
    this.copied = this.chain = '';
  }

  add(head: number, position: number, third: number, fourth: number): number {
    const token = this.length;
    const at = this.reserve(TOKEN);
    const tokens = this.tokens;
    tokens[at] = head;
    tokens[at + OFFSET] = position - this.origin - this.shift;
    tokens[at + TEXT] = third;
    tokens[at + TEXT_END] = fourth;
    return token;
  }

  /** Adds a token with text of its own. */
  addWithText(head: number, position: number, text: string): number {
    const start = this.textLength;
    this.addText(text);
    return this.add(head, position, start, this.textLength);
  }

  /** Adds the `CLOSE` of an opener. */
  close(opener: number, start: number, end: number): void {
    this.set(opener, SPAN, this.add(CLOSE, start, this.textLength, end - this.origin - this.shift) - opener);
  }

  set(token: number, field: number, value: number): void {
    this.tokens[this.root + token + field] = value;
  }

  /** Sets bits in a token's head. */
  flag(token: number, bits: number): void {
    this.tokens[this.root + token] |= bits;
  }

  addText(text: string): void {
    this.textLength += text.length;
    this.chain += text;
    if (++this.links < LONGEST_CHAIN) return;
    this.copied += detach(this.chain);
    this.chain = '';
    this.links = 0;
  }

  /** Adds a stretch of another tape, with its text, which starts at `textStart` there. */
  copy({ tokens: source, origin }: Tokens<unknown>, from: number, to: number, text: string, textStart: number): void {
    let at = this.reserve(to - from);
    const tokens = this.tokens;
    const shift = origin - this.origin - this.shift;
    const textShift = this.textLength - textStart;
    for (let token = from; token < to; token += TOKEN, at += TOKEN) {
      const kind = (tokens[at] = source[token]) & KIND;
      tokens[at + OFFSET] = source[token + OFFSET] + shift;
      tokens[at + TEXT] = source[token + TEXT] + (kind <= CLOSE || kind >= LEAF ? textShift : 0);
      tokens[at + END] = source[token + END] + (kind === CLOSE ? shift : kind >= LEAF ? textShift : 0);
    }
    this.addText(text);
  }

  /** Gives each opener its span anew, after tokens between have been left out. */
  pairOpeners(): void {
    const { tokens, root } = this;
    const open: number[] = [];
    for (let token = root; token < root + this.length; token += TOKEN) {
      const kind = tokens[token] & KIND;
      if (kind < CLOSE) open.push(token);
      const opener = kind === CLOSE ? open.pop() : undefined;
      if (opener !== undefined) tokens[opener + SPAN] = token - opener;
    }
  }

  finish<Name>(names: readonly Name[]): Tape<Name> {
    const { tokens, origin, root } = this;
    const tape = new Tape({ tokens, names, origin }, root, detach(this.copied + this.chain), 0);
    this.root += this.length;
    if (tokens.length > SHARED) [this.tokens, this.root] = [NO_TOKENS, 0];
    this.begin(origin);
    return tape;
  }

  /** Makes the record longer, and gives the index of the room in `tokens`. */
  private reserve(more: number): number {
    const { tokens, root, length } = this;
    if (root + length + more > tokens.length) {
      this.tokens = new Int32Array(Math.max(Math.min(2 * tokens.length, SHARED), 2 * (length + more), 16));
      this.tokens.set(tokens.subarray(root, root + length));
      this.root = 0;
    }
    this.length += more;
    return this.root + length;
  }
}
