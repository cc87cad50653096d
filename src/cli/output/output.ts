import type { Writable } from 'node:stream';
import type { Sink } from '../../report/sink.js';
import { cannotWrite } from '../exit.js';

/** In bytes. It is what a pipe holds. */
const BATCH = 65536;
/** The most bytes of UTF-8 for one UTF-16 unit. */
const WIDEST = 3;
/** From Node 22 on, a stream takes two batches before it is full. */
const SPARES = 2;

/**
 * Writes to a stream in batches. Text waits for others only until the input in hand is used up. Each text is encoded at
 * once, into buffers that take turns: joined as strings, one wide character made a whole batch ten times as dear.
 */
export class Output {
  readonly #stream: Writable;
  readonly #name: string;
  readonly #beforeWrite?: () => void;
  readonly #broken = new AbortController();
  #buffer: Buffer = Buffer.allocUnsafeSlow(BATCH);
  readonly #spares: Buffer[] = [];
  /** The bytes between these two have yet to go to the stream. */
  #start = 0;
  #end = 0;
  #isScheduled = false;
  #lastWrite?: Promise<void>;
  #isFull = false;

  constructor(stream: Writable, name: string, beforeWrite?: () => void) {
    this.#stream = stream;
    this.#name = name;
    this.#beforeWrite = beforeWrite;
  }

  /** Aborts when a write fails. Later text is dropped. */
  get broken(): AbortSignal {
    return this.#broken.signal;
  }

  /** Gives a promise only while the stream is full. Bytes are copied. */
  write(chunk: string | Uint8Array): Promise<void> | undefined {
    if (typeof chunk === 'string') this.#addText(chunk);
    else this.#addBytes(chunk);
    if (!this.#isScheduled) this.#schedule();
    return this.#isFull ? this.#lastWrite : undefined;
  }

  flush(): void {
    if (this.#start === this.#end) return;
    this.#send(this.#buffer.subarray(this.#start, this.#end));
    this.#start = this.#end;
  }

  /** Waits until all is written, and throws if it could not be. A pipe that its reader closed is no failure. */
  async finish(): Promise<void> {
    this.flush();
    await this.#lastWrite;
    if (!isClosedPipe(this.broken.reason)) this.broken.throwIfAborted();
  }

  #addText(text: string): void {
    const room = text.length * WIDEST;
    if (this.#end > 0 && this.#end + room > BATCH) this.#changeBuffer();
    if (room > BATCH) this.#send(text);
    else this.#end += this.#buffer.write(text, this.#end);
  }

  #addBytes(bytes: Uint8Array): void {
    let rest = bytes;
    for (let room; rest.length > (room = BATCH - this.#end); rest = rest.subarray(room)) {
      this.#addBytes(rest.subarray(0, room));
      this.#changeBuffer();
    }
    this.#buffer.set(rest, this.#end);
    this.#end += rest.length;
  }

  #send(chunk: Buffer | string): void {
    if (this.broken.aborted) return;
    this.#beforeWrite?.();
    const written = new Promise<void>((resolve) => {
      this.#isFull = !this.#stream.write(chunk, (error) => {
        if (error) this.#broken.abort(cannotWrite(this.#name, error));
        if (this.#lastWrite === written) this.#isFull = false;
        resolve();
      });
    });
    this.#lastWrite = written;
  }

  /** The stream may read from the old buffer until its last write is done. */
  #changeBuffer(): void {
    this.flush();
    const used = this.#buffer;
    void this.#lastWrite?.then(() => this.#spares.length < SPARES && this.#spares.push(used));
    this.#buffer = this.#spares.pop() ?? Buffer.allocUnsafeSlow(BATCH);
    this.#start = this.#end = 0;
  }

  #schedule(): void {
    this.#isScheduled = true;
    setImmediate(() => {
      this.#isScheduled = false;
      this.flush();
    });
  }
}

/** A place to write to, and the output behind it. */
export interface OutputSink extends Sink {
  write(chunk: string | Uint8Array): unknown;
  readonly output: Output;
}

/** Whether an `Output` broke because its reader has seen enough, as `head` does. */
export function isClosedPipe(reason: unknown): boolean {
  const cause = reason instanceof Error ? reason.cause : undefined;
  return cause instanceof Error && 'code' in cause && (cause.code === 'EPIPE' || cause.code === 'ECONNRESET');
}

/** Writes one text to standard output. */
export async function print(text: string): Promise<void> {
  const output = new Output(process.stdout, 'standard output');
  await output.write(text);
  await output.finish();
}
