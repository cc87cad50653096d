import {
  Z_BUF_ERROR,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  ZStream,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
} from 'pako';
import { fault, Halt } from '../diagnostics/fault.js';
import { NO_BYTES } from './bytes.js';
import { SLICE } from './chunks.js';

/** zlib's way to ask for the gzip wrapper and the largest window. */
const GZIP_WINDOW_BITS = 16 + 15;

/**
 * Unpacks gzip of any number of members, a bounded slice at a time. It uses pako because DecompressionStream, by the
 * standard, refuses a second member, and loses output before a fault.
 */
export class Gunzip {
  private readonly stream = new ZStream();
  private readonly output = new Uint8Array(SLICE);
  private betweenMembers = false;

  constructor() {
    zlibInflateInit2(this.stream, GZIP_WINDOW_BITS);
  }

  /** Gives at least one slice, which may be empty. Each is good until the next is asked for. */
  *unpack(bytes: Uint8Array): Generator<Uint8Array, void, void> {
    const stream = Object.assign(this.stream, { input: bytes, next_in: 0, avail_in: bytes.length });
    do {
      if (this.betweenMembers && !this.startMember()) return yield NO_BYTES;
      Object.assign(stream, { output: this.output, next_out: 0, avail_out: SLICE });
      const status = zlibInflate(stream, Z_NO_FLUSH);
      yield this.output.subarray(0, stream.next_out);
      if (status === Z_STREAM_END) {
        this.betweenMembers = true;
      } else if (status !== Z_OK && status !== Z_BUF_ERROR) {
        throw new Halt(fault('input/corrupt-gzip', { reason: stream.msg }, 0, 0));
      }
    } while (stream.avail_in > 0 || stream.avail_out === 0);
  }

  end(): void {
    if (!this.betweenMembers) throw new Halt(fault('input/truncated', { inside: 'the gzip data' }, 0, 0));
  }

  /** Skips the zeros that pad some files, and tells whether anything else follows. */
  private startMember(): boolean {
    const stream = this.stream;
    for (; stream.avail_in > 0 && stream.input[stream.next_in] === 0; stream.avail_in--) stream.next_in++;
    if (stream.avail_in === 0) return false;
    this.betweenMembers = false;
    zlibInflateReset(stream);
    return true;
  }
}
