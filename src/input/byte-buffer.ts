/** Between the decoder and the formats: the input as UTF-8, for as long as it may be read or quoted. */
import type { Fault } from '../diagnostics/fault.js';
import { NO_BYTES } from './bytes.js';
import { lowerBound } from './sorted.js';
import { decoderFor, isContinuation, STRAY } from './unicode.js';

/** Has a 1 for each byte in the set. */
export type ByteSet = Uint8Array;

/** For characters of ASCII. */
export function byteSet(characters: string): ByteSet {
  const set = new Uint8Array(256);
  for (let index = 0; index < characters.length; index++) set[characters.charCodeAt(index)] = 1;
  return set;
}

const LF = 10;
const CR = 13;
const ONE_STRAY = Uint8Array.of(STRAY);
/** A buffer that has grown past this for a large record is given back after it. */
const LARGE = 2 ** 20;

/** It holds whole, valid characters, and strays. A position is an offset, as users see it in a location. */
export class ByteBuffer {
  /** The first position that is still held, and the one after the last byte so far. */
  start = 0;
  end = 0;
  /** Where the text starts: after the byte-order mark, if there is one. */
  origin = 0;
  /** Whether the input has ended. */
  closed = false;
  /** The name of the encoding in use. */
  encoding = 'UTF-8';
  /** Up to here the bytes are the source's own. */
  unchangedUntil = Infinity;
  /** From here on the input is known to be UTF-8. */
  provenFrom = Infinity;
  /** The positions of the strays, in order. */
  readonly strays: number[] = [];
  /** What the decoder has to say about the encoding, in order. */
  readonly notes: Fault[] = [];
  /** A position's byte is `bytes[position - base]`. Both change when bytes are appended. */
  bytes = NO_BYTES;
  base = 0;
  private words: DataView = new DataView(NO_BYTES.buffer);
  private decode = decoderFor(NO_BYTES, 'utf-8');

  /** For an empty buffer. */
  moveTo(position: number): void {
    this.start = this.end = this.base = position;
  }

  appendBytes(bytes: Uint8Array): void {
    if (this.end - this.base + bytes.length > this.bytes.length || this.bytes.length > LARGE)
      this.makeRoom(bytes.length);
    this.bytes.set(bytes, this.end - this.base);
    this.end += bytes.length;
  }

  append(text: string): void {
    if (text !== '') this.appendBytes(new TextEncoder().encode(text));
  }

  appendStray(): void {
    this.strays.push(this.end);
    this.appendBytes(ONE_STRAY);
  }

  /** Lets go of the bytes before a position. */
  release(position: number): void {
    if (position > this.start) this.start = position;
    if (this.strays.length > 0) this.strays.splice(0, this.straysBefore(position));
  }

  /** The position of the first stray at or after one. */
  nextStray(position: number): number | undefined {
    return this.strays.at(this.straysBefore(position));
  }

  hasStray(start: number, end: number): boolean {
    return this.strays.length > 0 && (this.nextStray(start) ?? end) < end;
  }

  /** Gives -1 outside what is held. */
  byteAt(position: number): number {
    return position < this.end && position >= this.start ? this.bytes[position - this.base] : -1;
  }

  /** It is good until bytes are appended. */
  view(from: number, to: number): Uint8Array {
    return this.bytes.subarray(from - this.base, to - this.base);
  }

  /** A new string, which pins nothing. */
  text(from: number, to: number): string {
    return this.decode(from - this.base, to - this.base);
  }

  /** The first position at or after one that is not inside a character. */
  boundary(position: number): number {
    let boundary = position;
    while (isContinuation(this.byteAt(boundary))) boundary++;
    return boundary;
  }

  /** The position of the first such byte before `to`, or else `to`. */
  find(sought: number, from: number, to: number): number {
    const { bytes, base } = this;
    for (let index = from - base, end = to - base; index < end; index++)
      if (bytes[index] === sought) return base + index;
    return to;
  }

  /** As `find`. */
  findAny(sought: ByteSet, from: number, to: number): number {
    const { bytes, base } = this;
    for (let index = from - base, end = to - base; index < end; index++) if (sought[bytes[index]]) return base + index;
    return to;
  }

  /** How many of the bytes from an index are surely ASCII and no line end. It looks at four at a time. */
  plainWords(from: number, end: number): number {
    const { words } = this;
    let index = from;
    for (
      let four;
      index + 4 <= end && (((four = words.getInt32(index, true)) | (four - 0x0e0e0e0e)) & 0x80808080) === 0;
    )
      index += 4;
    return index - from;
  }

  /** As `find`. */
  findLineEnd(from: number, to: number): number {
    const { bytes, base } = this;
    for (let index = from - base, end = to - base; (index += this.plainWords(index, end)) < end; index++) {
      if (bytes[index] === LF || bytes[index] === CR) return base + index;
    }
    return to;
  }

  private straysBefore(position: number): number {
    const { strays } = this;
    return strays.length > 0 ? lowerBound(strays.length, (index) => strays[index] >= position) : 0;
  }

  /** It leaves as much room as is held, so that a record of any size takes linear time under any chunking. */
  private makeRoom(more: number): void {
    const held = this.view(this.start, this.end);
    const wanted = 2 * held.length + more;
    const isTooLarge = this.bytes.length > Math.max(LARGE, 4 * wanted);
    if (!isTooLarge && this.end - this.base + more <= this.bytes.length) return;
    if (isTooLarge || wanted > this.bytes.length) {
      this.bytes = new Uint8Array(wanted + (wanted >> 3));
      this.words = new DataView(this.bytes.buffer);
      this.decode = decoderFor(this.bytes, 'utf-8');
    }
    this.bytes.set(held);
    this.base = this.start;
  }
}
