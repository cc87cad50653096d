/** Between the lanes and the binders: a record as a stretch of tokens, with its text beside it. */
import type { ByteBuffer } from '../input/byte-buffer.js';
import { ATTRIBUTE, KIND, LEAF, NAME_SHIFT, OFFSET, OPEN, OPEN_ARRAY, SPAN, TEXT, TEXT_END, TOKEN } from './token.js';

/** What the records of one scan, or of one stretch of writing, have in common. */
export interface Tokens<Name> {
  readonly tokens: Int32Array;
  /** By their number. */
  readonly names: readonly Name[];
  /** The position that offsets count from. */
  readonly origin: number;
}

export function kindOf(tokens: Int32Array, token: number): number {
  return tokens[token] & KIND;
}

export function isOpener(kind: number): boolean {
  return kind <= OPEN_ARRAY;
}

/** Whether all of an element or a value is on the tape. */
export function isWhole(tokens: Int32Array, token: number): boolean {
  return !isOpener(kindOf(tokens, token)) || tokens[token + SPAN] > 0;
}

/** The token after a whole element or value. */
export function after(tokens: Int32Array, token: number): number {
  return token + TOKEN + (isOpener(kindOf(tokens, token)) ? tokens[token + SPAN] : 0);
}

/** Where the text of an element or a value starts, with that of its attributes. */
export function textBefore(tokens: Int32Array, token: number): number {
  const hasAttributes =
    kindOf(tokens, token) === OPEN && token + TOKEN < tokens.length && kindOf(tokens, token + TOKEN) === ATTRIBUTE;
  return tokens[token + (hasAttributes ? TOKEN : 0) + TEXT];
}

/** Where the text of a whole element or value ends. */
export function textAfter(tokens: Int32Array, token: number): number {
  return kindOf(tokens, token) >= LEAF ? tokens[token + TEXT_END] : tokens[token + tokens[token + SPAN] + TEXT];
}

/** One record. A token is known by the index of its head in `tokens`. Values are slices of `text`, which pins no more. */
export class Tape<Name> implements Tokens<Name> {
  readonly tokens: Int32Array;
  readonly names: readonly Name[];
  readonly origin: number;
  /** The record's first token. */
  readonly root: number;
  readonly text: string;
  /** Where `text` starts, as the tokens count. */
  readonly textStart: number;
  /** Set where its positions are not the input's, or the input no longer has them. */
  kept: { readonly buffer: ByteBuffer } | undefined = undefined;

  constructor({ tokens, names, origin }: Tokens<Name>, root: number, text: string, textStart: number) {
    this.tokens = tokens;
    this.names = names;
    this.origin = origin;
    this.root = root;
    this.text = text;
    this.textStart = textStart;
  }

  /** What has the bytes at its positions. */
  bytesIn(input: ByteBuffer): ByteBuffer {
    return this.kept ? this.kept.buffer : input;
  }

  kindOf(token: number): number {
    return this.tokens[token] & KIND;
  }

  numberOf(token: number): number {
    return this.tokens[token] >> NAME_SHIFT;
  }

  nameOf(token: number): Name {
    return this.names[this.tokens[token] >> NAME_SHIFT];
  }

  positionOf(token: number): number {
    return this.origin + this.tokens[token + OFFSET];
  }

  slice(from: number, to: number): string {
    return this.text.slice(from - this.textStart, to - this.textStart);
  }

  /** For a token with text of its own. */
  textOf(token: number): string {
    return this.slice(this.tokens[token + TEXT], this.tokens[token + TEXT_END]);
  }
}
