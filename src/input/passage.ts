/** The careful lane reads strings, and blames bytes. This is the bridge between the two. */
import type { Fault, Span } from '../diagnostics/fault.js';
import type { ByteBuffer } from './byte-buffer.js';
import { isContinuation, unitsOf } from './unicode.js';

/** A stretch of the input, decoded. */
export class Passage implements Span {
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** Undefined where each unit is one byte, or the positions mean nothing. */
  private readonly buffer: ByteBuffer | undefined;
  /** The last index that was asked for, and its position. Questions come close together, so each costs few steps. */
  private index = 0;
  private position: number;

  constructor(text: string, start: number, end: number, buffer: ByteBuffer | undefined) {
    this.text = text;
    this.start = this.position = start;
    this.end = end;
    this.buffer = buffer;
  }

  static of(buffer: ByteBuffer, start: number, end: number): Passage {
    return new Passage(buffer.text(start, end), start, end, buffer);
  }

  static ofAscii(text: string, start: number, end: number): Passage {
    return new Passage(text, start, end, undefined);
  }

  /** For the text of an entity. Its positions mean nothing, as its reference is blamed for all of it. */
  static outsideInput(text: string): Passage {
    return new Passage(text, 0, text.length, undefined);
  }

  /** The position of an index into the text. */
  at(index: number): number {
    return this.buffer ? this.walkTo(this.buffer, index) : this.start + index;
  }

  slice(from: number, to: number): Passage {
    return new Passage(this.text.slice(from, to), this.at(from), this.at(to), this.buffer);
  }

  /** For a fault whose span is given as indexes into the text. */
  place(found: Fault): Fault {
    return { ...found, start: this.at(found.start), end: this.at(found.end) };
  }

  private walkTo(buffer: ByteBuffer, index: number): number {
    const { bytes, base } = buffer;
    const end = this.end - base;
    let units = this.index;
    let at = this.position - base;
    while (units > index) units -= unitsOf(bytes[--at]);
    while (at < end && (units < index || isContinuation(bytes[at]))) {
      const plain = buffer.plainWords(at, Math.min(end, at + index - units));
      units += plain || unitsOf(bytes[at]);
      at += plain || 1;
    }
    this.index = units;
    return (this.position = at + base);
  }
}
