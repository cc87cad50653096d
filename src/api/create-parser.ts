import type { Model, Summary, Visitor } from '../events.js';
import { Slicer, type Chunk } from '../input/chunks.js';
import { withListenerFailures } from './broadcast.js';
import { Stop, type Steps } from '../engine/delivery.js';
import type { ReadOptions } from './options.js';
import { Reading } from '../engine/reading.js';
import { acceptVisitor } from './visitor.js';

/** The synchronous push parser. It is good for one input. */
export interface Parser {
  /** Reads a chunk, and delivers what it completes. After `context.stop()`, chunks are ignored. */
  write(chunk: Chunk): void;
  /** Ends the input, and delivers the rest. */
  end(): Summary;
}

/** Nothing waits here, so all the steps are taken in one go. */
function run<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/**
 * Makes a parser to push chunks into. It calls the visitor before `write` returns, does not wait for promises, and does
 * not unpack gzip: for those, use `read`.
 */
export function createParser<M extends Model>(
  model: M,
  visitor: Visitor<NoInfer<M>>,
  options: ReadOptions = {},
): Parser {
  const listener = acceptVisitor(visitor);
  const reading = new Reading(model, listener, options, { waits: false });
  const slicer = new Slicer();
  let state: 'idle' | 'busy' | 'ended' | 'failed' = 'idle';
  let stopped = false;

  function guard<Result>(method: string, next: typeof state, work: () => Result): Result {
    if (state === 'busy') throw new TypeError(`parser.${method} was called from inside a callback; use context.stop()`);
    if (state !== 'idle')
      throw new TypeError(`parser.${method} was called after the read had ${state}; make a new parser`);
    const { signal } = options;
    const abort = (): void => reading.delivery.interrupt(signal?.reason);
    state = 'busy';
    signal?.addEventListener('abort', abort);
    try {
      signal?.throwIfAborted();
      const result = work();
      state = next;
      return result;
    } catch (error) {
      state = 'failed';
      throw withListenerFailures(listener, error);
    } finally {
      signal?.removeEventListener('abort', abort);
    }
  }

  function untilStopped(steps: Steps): void {
    try {
      if (!stopped) run(steps);
    } catch (error) {
      if (!(error instanceof Stop)) throw error;
      stopped = true;
    }
  }

  function* write(slices: Iterable<Uint8Array>): Steps {
    for (const bytes of slices) {
      if (bytes.length === 0) continue;
      reading.delivery.bytes += bytes.length;
      yield* reading.write(bytes, slicer.isText ?? false);
      yield* reading.delivery.progress(undefined);
    }
  }

  return {
    write: (chunk) => guard('write', 'idle', () => untilStopped(write(slicer.slices(chunk)))),
    end: () =>
      guard('end', 'ended', () => {
        untilStopped(write([slicer.rest()]));
        untilStopped(reading.close());
        return run(reading.end());
      }),
  };
}
