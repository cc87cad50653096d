/** The careful lane reads strings, and blames bytes. This is the bridge between the two. */
import type { Fault, Span } from '../diagnostics/fault.js';
import type { ByteBuffer } from './byte-buffer.js';
import { extraBytes } from './strings.js';
import { STRAY } from './unicode.js';

const REPLACEMENT = 0xfffd;

/** A stretch of the input, decoded. */
export class Passage implements Span {
  readonly text: string;
  readonly start: number;
  readonly end: number;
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

  /** For the text of an entity. Its positions mean nothing, as its reference is blamed for all of it. */
  static outsideInput(text: string): Passage {
    return new Passage(text, 0, text.length, undefined);
  }

  /** The position of an index into the text. */
  at(index: number): number {
    const { text, buffer } = this;
    if (text.length === this.end - this.start) return this.start + index;
    let { index: at, position } = this;
    for (; at < index; at++) {
      const unit = text.charCodeAt(at);
      position +=
        unit < 0x80 || (unit === REPLACEMENT && buffer?.byteAt(position) === STRAY) ? 1 : 1 + extraBytes(unit);
    }
    for (; at > index; at--) {
      const unit = text.charCodeAt(at - 1);
      position -= unit === REPLACEMENT && buffer?.byteAt(position - 1) === STRAY ? 1 : 1 + extraBytes(unit);
    }
    this.index = at;
    return (this.position = position);
  }

  slice(from: number, to: number): Passage {
    return new Passage(this.text.slice(from, to), this.at(from), this.at(to), this.buffer);
  }

  /** For a fault whose span is given as indexes into the text. */
  place(found: Fault): Fault {
    return { ...found, start: this.at(found.start), end: this.at(found.end) };
  }
}
