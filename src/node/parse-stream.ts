import { Transform, Writable, type TransformCallback } from 'node:stream';
import type { Chunk, Model, ReadOptions, ReadEvent } from '../index.js';
import { AsyncQueue } from '../api/adapters/async-queue.js';
import { forward, type Forwarding } from '../api/adapters/forward-events.js';
import { checkOptions } from '../api/options.js';
import { beforeExit } from './before-exit.js';

/** In events. A small mark would have the reader wait after every few. */
const HIGH_WATER_MARK = 256;
/** In milliseconds: how long the events before a fatal fault wait for a reader that has not come yet. */
const WAIT_FOR_READER = 500;

class ParseStream<M extends Model> extends Transform {
  /** Asks for the next chunk. It is called once the reader is done with the last. */
  #written: TransformCallback | undefined;
  #flushed: TransformCallback | undefined;
  /** Lets the reader go on. It is called once events are wanted. */
  #resume: (() => void) | undefined;
  #failure: Error | undefined;
  #isDone = false;
  /** How many of the listeners for errors are Node's own, and tell nobody. */
  #silentListeners = 0;
  #stopWaitingForExit: (() => void) | undefined;
  readonly #destinations: Writable[] = [];
  readonly #chunks = new AsyncQueue<Chunk>(() => this.#askForChunk());
  readonly #reading: Forwarding;

  constructor(model: M, options: ReadOptions) {
    super({
      readableObjectMode: true,
      readableHighWaterMark: HIGH_WATER_MARK,
      decodeStrings: false,
      signal: options.signal,
    });
    this.#silentListeners = this.listenerCount('error');
    this.on('pipe', () => this.#silentListeners++).on('unpipe', () => this.#silentListeners--);
    this.#reading = forward(this.#chunks, model, options, (event) => this.#emit(event));
    this.#reading.done.then(
      () => this.#conclude(),
      (error: Error) => {
        this.#failure = error;
        this.#failIfDrained();
        this.#drainAtExit();
        setTimeout(() => this.#failIfUnread(), WAIT_FOR_READER).unref();
      },
    );
  }

  override _transform(chunk: Buffer | string, encoding: BufferEncoding, callback: TransformCallback): void {
    if (this.#isDone) return callback();
    this.#written = callback;
    this.#chunks.push(typeof chunk === 'string' && !/^utf-?8$/i.test(encoding) ? Buffer.from(chunk, encoding) : chunk);
  }

  override _flush(callback: TransformCallback): void {
    if (this.#isDone) return callback();
    this.#flushed = callback;
    this.#chunks.close();
  }

  override _read(size: number): void {
    this.#resume?.();
    if (this.#hasReader()) this.#stopWaitingForExit?.();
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
    this.#stopWaitingForExit?.();
    callback(error);
  }

  /** After `until`, the rest of the input is taken and dropped, as a pipeline fails if one of its streams leaves early. */
  #conclude(): void {
    this.#isDone = true;
    this.#askForChunk();
    this.#flushed?.();
  }

  #askForChunk(): void {
    const written = this.#written;
    this.#written = undefined;
    written?.();
  }

  #emit(event: ReadEvent<M>): Promise<void> | undefined {
    if (this.push(event) || event.kind === 'end') return undefined;
    this.#drainAtExit();
    return new Promise((resolve) => (this.#resume = resolve));
  }

  #hasReader(): boolean {
    return this.readableFlowing !== null || this.readableDidRead;
  }

  /** Once the process is out of work no reader can come. Left waiting, the stream would have it exit as if all were well. */
  #drainAtExit(): void {
    if (this.#hasReader() || this.destroyed) return;
    this.#stopWaitingForExit ??= beforeExit(() => void (this.#hasReader() || this.resume()));
  }

  /** Where nobody listens for the error either, it is kept for a reader to come: thrown now, it would end the process. */
  #failIfUnread(): void {
    if (!this.#hasReader() && this.listenerCount('error') > this.#silentListeners) this.destroy(this.#failure);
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
