/** Chooses how much a kernel is given at a time, and what happens after a scan. */
import type { ByteBuffer } from '../../input/byte-buffer.js';
import { IN_DOUBT, INPUT_BYTES, NEEDS_MORE } from './memory-map.js';

/** Who goes on from where the fast lane has got to. */
export type Next = 'fast-lane' | 'careful-lane' | 'more-bytes';

/** The size follows what the last scan made use of, so that little is scanned in vain where one fault follows another. */
const SMALLEST = 512;
const USUAL = 128 * 1024;
/** A token that is cut off is scanned again when more has come. Past so many bytes of that, it is read carefully. */
const MOST_WASTE = 4 * 2 ** 20;

export class Window {
  start = 0;
  end = 0;
  private readonly buffer: ByteBuffer;
  private size = USUAL;
  /** How far it could reach if it were larger. */
  private clearUntil = 0;
  private stop = 0;
  private waste = 0;

  constructor(buffer: ByteBuffer) {
    this.buffer = buffer;
  }

  /** It ends before the next of the decoder's faults. */
  open(start: number, stop: number): void {
    const { buffer } = this;
    const note = buffer.notes.find((found) => found.start >= start)?.start ?? stop;
    if (start !== this.start) this.waste = 0;
    this.start = start;
    this.stop = stop;
    this.clearUntil = Math.min(stop, note, buffer.nextStray(start) ?? stop);
    this.end = Math.min(this.clearUntil, start + this.size);
  }

  /** `status` is why the scan ended. `isFinal` says that nothing past the stop will come, or may be looked at. */
  close(status: number, reached: number, isFinal: boolean): Next {
    const used = reached - this.start;
    if (status !== NEEDS_MORE) {
      this.size = Math.min(Math.max(2 * used, this.size >> 1, SMALLEST), USUAL);
      return status === IN_DOUBT || used === 0 ? 'careful-lane' : 'fast-lane';
    }
    if (this.end < this.clearUntil) {
      if (used === 0 && this.size === INPUT_BYTES) return 'careful-lane';
      this.size = Math.min(4 * this.size, used === 0 ? INPUT_BYTES : USUAL);
      return 'fast-lane';
    }
    if (isFinal || this.end < this.stop) return used === 0 ? 'careful-lane' : 'fast-lane';
    this.waste += this.end - reached;
    return this.waste > MOST_WASTE ? 'careful-lane' : 'more-bytes';
  }
}
