/** Turns positions into lines and columns. Tokenizers count nothing: this catches up in bulk when it is asked. */
import type { Location } from '../events.js';
import type { ByteBuffer } from './byte-buffer.js';
import { unitsOf } from './unicode.js';

const LF = 10;
const CR = 13;

/** A quicker way to count in a part of the input, which starts at `start`. */
export interface LineCounter {
  readonly start: number;
  /** How many lines end between two positions. */
  countLines(from: number, to: number): number;
  /** The UTF-16 units after the last of those line ends, or else of all that was counted. */
  readonly columnUnits: number;
}

/** Going forward costs only the bytes between. Going back starts again from a location that is known. */
export class Locator {
  /** Set while a kernel holds the input that is asked about. */
  counter: LineCounter | undefined = undefined;
  private readonly buffer: ByteBuffer;
  /** No earlier position will be asked for. By default it is the start of the text. */
  private earliest: Location | undefined;
  private latest: Location | undefined = undefined;
  private position = -1;
  private line = 1;
  private column = 1;

  constructor(buffer: ByteBuffer, earliest?: Location) {
    this.buffer = buffer;
    this.earliest = earliest;
  }

  locate(position: number): Location {
    this.moveTo(position);
    return (this.latest = { line: this.line, column: this.column, offset: position });
  }

  /** For a location that a kernel has counted up to. */
  goOnFrom(location: Location): void {
    ({ line: this.line, column: this.column, offset: this.position } = this.latest = location);
  }

  /** Locates a position, before which none will be asked for again. */
  forgetBefore(position: number): Location {
    const { earliest } = this;
    return earliest?.offset === position ? earliest : (this.earliest = this.locate(position));
  }

  /** Counts up to a position, so that later questions start from there. */
  moveTo(position: number): void {
    if (position < this.position || this.position < 0) this.goBack(position);
    const { counter } = this;
    if (!counter || position <= counter.start) return this.count(position);
    if (this.position < counter.start) this.count(counter.start);
    const lines = counter.countLines(this.position, position);
    this.line += lines;
    this.column = (lines > 0 ? 1 : this.column) + counter.columnUnits;
    this.position = position;
  }

  private goBack(position: number): void {
    const { latest, earliest } = this;
    const known = latest && latest.offset <= position ? latest : earliest;
    this.line = known?.line ?? 1;
    this.column = known?.column ?? 1;
    this.position = known?.offset ?? this.buffer.origin;
  }

  private count(to: number): void {
    const { bytes, base } = this.buffer;
    const end = to - base;
    let { line, column } = this;
    for (let index = this.position - base; index < end; index++) {
      const plain = this.buffer.plainWords(index, end);
      column += plain;
      if ((index += plain) === end) break;
      const byte = bytes[index];
      if (byte > CR) {
        column += byte < 0x80 ? 1 : unitsOf(byte);
      } else if (byte === LF || byte === CR) {
        if (byte === CR || this.buffer.byteAt(base + index - 1) !== CR) line++;
        column = 1;
      } else {
        column++;
      }
    }
    this.line = line;
    this.column = column;
    this.position = to;
  }
}
