/** The decoder runs ahead of a format. This hands its faults to the findings when they get to their place. */
import { byPosition, fault, type Fault } from '../diagnostics/fault.js';
import type { ByteBuffer } from '../input/byte-buffer.js';
import type { Cursor } from './cursor.js';

export class DecodingFaults {
  private readonly buffer: ByteBuffer;
  private readonly cursor: Cursor;
  /** Those before this position have been taken. */
  private taken: number;

  constructor(buffer: ByteBuffer, cursor: Cursor) {
    this.buffer = buffer;
    this.cursor = cursor;
    this.taken = cursor.location.offset;
  }

  get areAhead(): boolean {
    return this.buffer.notes.length > 0 || this.buffer.strays.length > 0;
  }

  takeBefore(position: number): Fault[] {
    const { buffer, cursor } = this;
    const { notes, encoding } = buffer;
    if (position <= this.taken) return [];
    const later = notes.findIndex(({ start }) => start >= position);
    const faults = notes.splice(0, later < 0 ? notes.length : later);
    const stray = buffer.nextStray(this.taken) ?? position;
    if (stray < position && !cursor.isStrayReported) {
      faults.push(fault('input/invalid-bytes', { encoding }, stray, stray + 1));
      cursor.isStrayReported = true;
    }
    this.taken = position;
    return faults.sort(byPosition);
  }

  /** Gives all faults of a record that ends at a position. */
  addTo(faults: Fault[], end: number): Fault[] {
    const decoding = this.takeBefore(end);
    this.cursor.isStrayReported = false;
    // What else is wrong with an invalid byte goes without saying.
    const stray = decoding.find(({ code }) => code === 'input/invalid-bytes');
    return [...decoding, ...faults.filter(({ start }) => start !== stray?.start)];
  }
}
