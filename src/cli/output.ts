import type { Writable } from 'node:stream';
import type { Sink } from '../report/sink.js';
import { cannotWrite } from './exit.js';

/** In UTF-16 units. It is what a pipe holds. */
const BATCH = 65536;

/** Writes to a stream in batches. Text waits for others only until the input in hand is used up. */
export class Output {
  readonly #stream: Writable;
  readonly #name: string;
  readonly #beforeWrite?: () => void;
  readonly #broken = new AbortController();
  #pending = '';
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

  /** Gives a promise only while the stream is full. */
  write(text: string): Promise<void> | undefined {
    this.#pending += text;
    if (this.#pending.length >= BATCH) this.flush();
    else if (!this.#isScheduled) this.#schedule();
    return this.#isFull ? this.#lastWrite : undefined;
  }

  flush(): void {
    const text = this.#pending;
    this.#pending = '';
    if (text === '' || this.broken.aborted) return;
    this.#beforeWrite?.();
    const written = new Promise<void>((resolve) => {
      this.#isFull = !this.#stream.write(text, (error) => {
        if (error) this.#broken.abort(cannotWrite(this.#name, error));
        if (this.#lastWrite === written) this.#isFull = false;
        resolve();
      });
    });
    this.#lastWrite = written;
  }

  /** Waits until all is written, and throws if it could not be. A pipe that its reader closed is no failure. */
  async finish(): Promise<void> {
    this.flush();
    await this.#lastWrite;
    if (!isClosedPipe(this.broken.reason)) this.broken.throwIfAborted();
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
