import { Stop } from '../engine/delivery.js';
import { Intake } from '../engine/intake.js';
import { Reading } from '../engine/reading.js';
import { runAtOnce, type Task } from '../engine/task.js';
import type { Model, Summary, Visitor } from '../events.js';
import type { Chunk } from '../input/chunks.js';
import { withListenerFailures } from './broadcast.js';
import { settingsOf, type ReadOptions } from './options.js';
import { acceptVisitor } from './visitor.js';

/** The synchronous push parser. It is good for one input. */
export interface Parser {
  /** Reads a chunk, and delivers what it completes. After `context.stop()`, chunks are ignored. */
  write(chunk: Chunk): void;
  /** Ends the input, and delivers the rest. */
  end(): Summary;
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
  const reading = new Reading(listener, settingsOf(model, options, false));
  const intake = new Intake(reading, { totalBytes: undefined, unpacks: false, yieldsToEventLoop: false });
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

  function untilStopped(task: Task): void {
    try {
      if (!stopped) runAtOnce(task);
    } catch (error) {
      if (!(error instanceof Stop)) throw error;
      stopped = true;
    }
  }

  return {
    write: (chunk) => guard('write', 'idle', () => untilStopped(intake.write(chunk))),
    end: () =>
      guard('end', 'ended', () => {
        untilStopped(intake.end());
        untilStopped(reading.close());
        return runAtOnce(reading.end());
      }),
  };
}
