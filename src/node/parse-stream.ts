import { Transform, Writable, type TransformCallback } from 'node:stream';
import type { Chunk, Model, ReadOptions, ReadEvent } from '../index.js';
import { Channel } from '../api/adapters/async-queue.js';
import { forward, type Forwarding } from '../api/adapters/forward-events.js';
import { checkOptions } from '../api/options.js';

/** In events. A small mark would have the reader wait after every few. */
const HIGH_WATER_MARK = 256;

class ParseStream<M extends Model> extends Transform {
  /** Asks for the next chunk. It is called once the reader is done with the last. */
  #written: TransformCallback | undefined;
  #flushed: TransformCallback | undefined;
  /** Lets the reader go on. It is called once events are wanted. */
  #resume: (() => void) | undefined;
  #failure: Error | undefined;
  readonly #destinations: Writable[] = [];
  readonly #chunks = new Channel<Chunk>(() => this.#askForChunk());
  readonly #reading: Forwarding;

  constructor(model: M, options: ReadOptions) {
    super({
      readableObjectMode: true,
      readableHighWaterMark: HIGH_WATER_MARK,
      decodeStrings: false,
      signal: options.signal,
    });
    this.#reading = forward(this.#chunks, model, options, (event) => this.#emit(event));
    this.#reading.done.then(
      () => this.#flushed?.(),
      (error: Error) => {
        this.#failure = error;
        this.#failIfDrained();
      },
    );
  }

  override _transform(chunk: Buffer | string, encoding: BufferEncoding, callback: TransformCallback): void {
    this.#written = callback;
    this.#chunks.push(typeof chunk === 'string' && !/^utf-?8$/i.test(encoding) ? Buffer.from(chunk, encoding) : chunk);
  }

  override _flush(callback: TransformCallback): void {
    this.#flushed = callback;
    this.#chunks.close();
  }

  override _read(size: number): void {
    this.#resume?.();
    super._read(size);
  }

  override pipe<Destination extends NodeJS.WritableStream>(
    destination: Destination,
    options?: { end?: boolean },
  ): Destination {
    if (destination instanceof Writable) this.#destinations.push(destination);
    return super.pipe(destination, options);
  }

  override read(size?: number): unknown {
    const event: unknown = super.read(size);
    if (this.#failure) process.nextTick(() => this.#failIfDrained());
    return event;
  }

  override _destroy(error: Error | null, callback: (error: Error | null) => void): void {
    this.#reading.cancel();
    callback(error);
  }

  #askForChunk(): void {
    const written = this.#written;
    this.#written = undefined;
    written?.();
  }

  #emit(event: ReadEvent<M>): Promise<void> | undefined {
    return this.push(event) || event.kind === 'end' ? undefined : new Promise((resolve) => (this.#resume = resolve));
  }

  /** A pipeline that fails drops what its streams hold, so the next one may first write the events before a fatal fault. */
  #failIfDrained(): void {
    if (this.readableLength > 0 || this.destroyed) return;
    // A stream gives no event for having written all that it holds, unless it was full.
    const isWriting = this.#destinations.some(({ writableLength, destroyed }) => writableLength > 0 && !destroyed);
    if (isWriting) setTimeout(() => this.#failIfDrained(), 1);
    else this.destroy(this.#failure);
  }
}

/** A Transform for `pipeline()`: bytes or text go in, and events come out. A fatal fault destroys it with `ReadError`. */
export function parseStream<M extends Model>(model: M, options: ReadOptions = {}): Transform {
  checkOptions(model, options);
  return new ParseStream(model, options);
}
