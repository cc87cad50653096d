/** Pulls the slices of one run of deflate or zstd data out of a stream of Node's zlib. */
import { LONGEST_SLICE } from './unpacker.js';

export type Zlib = typeof import('node:zlib');

/** With a mark of one byte, the stream unpacks one slice ahead on its own thread, and then waits. */
const OPTIONS = { chunkSize: LONGEST_SLICE, readableHighWaterMark: 1 };

export type CreateStream = (options: typeof OPTIONS) => ReturnType<Zlib['createInflateRaw']>;

export class Inflater {
  private readonly stream: ReturnType<CreateStream>;
  private wake: (() => void) | undefined;

  constructor(create: CreateStream) {
    this.stream = create(OPTIONS);
    for (const event of ['readable', 'end', 'error']) this.stream.on(event, () => this.wake?.());
  }

  /** The result is the input behind the end of the data, if any. Throws zlib's own error for damaged data. */
  async *write(
    bytes: Uint8Array,
    onSlice?: (slice: Uint8Array) => void,
  ): AsyncGenerator<Uint8Array, Uint8Array | undefined, void> {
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
        onSlice?.(slice);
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
