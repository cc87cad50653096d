/** Pulls the slices of one run of deflate data out of a stream of Node's zlib. */
import type { MemberSlices } from './gzip-member.js';
import { LONGEST_SLICE } from './unpacker.js';

export type Zlib = typeof import('node:zlib');

/** With a mark of one byte, the stream unpacks one slice ahead on its own thread, and then waits. */
const OPTIONS = { chunkSize: LONGEST_SLICE, readableHighWaterMark: 1 };

export class Inflater {
  private readonly stream: ReturnType<Zlib['createInflateRaw']>;
  private wake: (() => void) | undefined;

  constructor(zlib: Zlib) {
    this.stream = zlib.createInflateRaw(OPTIONS);
    for (const event of ['readable', 'end', 'error']) this.stream.on(event, () => this.wake?.());
  }

  /** Throws zlib's own error for damaged data. */
  async *write(bytes: Uint8Array, onSlice: (slice: Uint8Array) => void): MemberSlices {
    const stream = this.stream;
    const before = stream.bytesWritten;
    let isWritten = false;
    stream.write(bytes, () => {
      isWritten = true;
      this.wake?.();
    });
    for (;;) {
      // With no encoding set, a stream gives bytes.
      const slice = stream.read() as Uint8Array | null;
      if (slice) {
        onSlice(slice);
        yield slice;
      } else if (stream.errored) throw stream.errored;
      else if (isWritten || stream.readableEnded) break;
      else await new Promise<void>((resolve) => (this.wake = resolve));
    }
    // zlib takes no byte from behind the end of its data.
    const taken = stream.bytesWritten - before;
    return taken < bytes.length ? bytes.subarray(taken) : undefined;
  }

  close(): void {
    this.stream.destroy();
  }
}
