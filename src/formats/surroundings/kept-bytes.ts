/** The bytes of a parent or an outer value, which may be blamed long after the input has moved on. */
import type { Place, Span } from '../../diagnostics/fault.js';
import type { Location } from '../../events.js';
import { ByteBuffer } from '../../input/byte-buffer.js';
import { excerpt, LOOK_BACK_BYTES } from '../../input/excerpt.js';
import { Locator } from '../../input/locator.js';
import { lowerBound } from '../../input/sorted.js';

/**
 * Records are cut out of a parent, which leaves pieces. Its own positions start as the input's do, and then run on as if
 * nothing had been written between the pieces. Most are never looked at, so nothing is copied until it must be.
 */
export class KeptBytes implements Span {
  readonly start: number;
  end: number;
  /** Where each piece starts: in the input, and as an own position. */
  readonly locations: Location[];
  readonly starts: number[];
  private readonly input: ByteBuffer;
  private copy: ByteBuffer | undefined = undefined;
  /** Whether the input is at a record that is left out. */
  isCut = false;
  private lastUsed: { readonly piece: number; readonly locator: Locator } | undefined = undefined;

  constructor(input: ByteBuffer, location: Location, end: number) {
    this.input = input;
    this.start = location.offset;
    this.end = end;
    this.locations = [location];
    this.starts = [location.offset];
  }

  /** For bytes that have all been saved. */
  static restore(copy: ByteBuffer, locations: readonly Location[], starts: readonly number[]): KeptBytes {
    const bytes = new KeptBytes(copy, locations[0], copy.end);
    bytes.copy = copy;
    for (let piece = 1; piece < starts.length; piece++) {
      bytes.locations.push(locations[piece]);
      bytes.starts.push(starts[piece]);
    }
    return bytes;
  }

  /** How many bytes were left out before the last piece. */
  get shift(): number {
    return this.shiftOf(this.starts.length - 1);
  }

  /** Where the last piece starts, or the next will if the input is at a record that is left out. */
  get lastStart(): number {
    return this.isCut ? this.end : this.starts[this.starts.length - 1];
  }

  get buffer(): ByteBuffer {
    return this.save();
  }

  /** Lets the last piece go on up to a position in the input. */
  extendTo(position: number): void {
    if (!this.isCut) this.end = Math.max(this.end, position - this.shift);
  }

  /** Leaves out all from an own position on, until `resume`. */
  cut(end: number): void {
    const { starts, locations, copy } = this;
    while (starts.length > 1 && starts[starts.length - 1] >= end) {
      starts.pop();
      locations.pop();
    }
    if (copy && copy.end > end) copy.end = end;
    this.end = end;
    this.isCut = true;
  }

  resume(location: Location): void {
    this.locations.push(location);
    this.starts.push(this.end);
    this.isCut = false;
  }

  /** The own position of one in the input. What was left out has that of the next piece. */
  ownPosition(position: number): number {
    const { locations } = this;
    let piece = locations.length - 1;
    while (piece > 0 && locations[piece].offset > position) piece--;
    const own = position - this.shiftOf(piece);
    return piece === locations.length - 1 ? own : Math.min(own, this.endOf(piece));
  }

  byteAt(position: number): number {
    if (this.copy && position < this.copy.end) return this.copy.byteAt(position);
    return this.input.byteAt(position + this.shiftOf(this.pieceAt(position)));
  }

  /** Copies what the input still holds of it. */
  save(): ByteBuffer {
    const { input, end } = this;
    if (!this.copy) {
      const from = Math.max(input.start, this.start - LOOK_BACK_BYTES);
      (this.copy = new ByteBuffer()).moveTo(from);
    }
    const { copy } = this;
    for (let piece = this.pieceAt(copy.end); copy.end < end; piece++) {
      const shift = this.shiftOf(piece);
      copy.appendBytes(input.view(copy.end + shift, this.endOf(piece) + shift));
    }
    return copy;
  }

  locate(position: number): Location {
    const piece = this.pieceAt(position);
    if (this.lastUsed?.piece !== piece) {
      const locator = new Locator(this.buffer, { ...this.locations[piece], offset: this.starts[piece] });
      this.lastUsed = { piece, locator };
    }
    return { ...this.lastUsed.locator.locate(position), offset: position + this.shiftOf(piece) };
  }

  /** The excerpt keeps to one piece, so that it shows nothing that was not written so. */
  place(span: Span): Place {
    const piece = this.pieceAt(span.start);
    const from = piece > 0 ? this.starts[piece] : undefined;
    return { location: this.locate(span.start), ...excerpt(this.buffer, span, this.endOf(piece), from) };
  }

  private pieceAt(position: number): number {
    const { starts } = this;
    if (position >= starts[starts.length - 1]) return starts.length - 1;
    return Math.max(lowerBound(starts.length, (index) => starts[index] > position) - 1, 0);
  }

  /** As an own position. */
  endOf(piece: number): number {
    return piece + 1 < this.starts.length ? this.starts[piece + 1] : this.end;
  }

  shiftOf(piece: number): number {
    return this.locations[piece].offset - this.starts[piece];
  }
}
