/** Unpacks gzip where Node's zlib is not to be had. Import it on demand, as it brings pako. */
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
import { corruptGzip, type MemberReader } from './gzip-member.js';
import { LONGEST_SLICE } from './unpacker.js';

/** zlib's way to ask for the gzip wrapper and the largest window. */
const GZIP_WINDOW_BITS = 16 + 15;

/** A browser's own DecompressionStream would not do: it refuses a second member, and loses output before a fault. */
export class PakoReader implements MemberReader {
  private readonly stream = new ZStream();
  private readonly output = new Uint8Array(LONGEST_SLICE);

  constructor() {
    zlibInflateInit2(this.stream, GZIP_WINDOW_BITS);
  }

  *write(bytes: Uint8Array): Generator<Uint8Array, Uint8Array | undefined, void> {
    const stream = Object.assign(this.stream, { input: bytes, next_in: 0, avail_in: bytes.length });
    do {
      Object.assign(stream, { output: this.output, next_out: 0, avail_out: LONGEST_SLICE });
      const status = zlibInflate(stream, Z_NO_FLUSH);
      if (stream.next_out > 0) yield this.output.subarray(0, stream.next_out);
      if (status === Z_STREAM_END) return bytes.subarray(stream.next_in);
      if (status !== Z_OK && status !== Z_BUF_ERROR) throw corruptGzip(stream.msg);
    } while (stream.avail_in > 0 || stream.avail_out === 0);
    return undefined;
  }

  /** It may then read another member. */
  close(): void {
    zlibInflateReset(this.stream);
  }
}
