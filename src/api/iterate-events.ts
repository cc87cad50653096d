import type { Settings } from '../engine/settings.js';
import type { Model, ReadEvent } from '../events.js';
import { acceptSource, type Source } from '../input/source.js';
import { AsyncQueue } from './adapters/async-queue.js';
import { forward, type Forwarding } from './adapters/forward-events.js';
import { checkOptions, type ReadOptions } from './options.js';

/** The reader gets so far ahead of the loop, which saves a wait for each event. */
const READ_AHEAD = 64;

/** `own` is as for `readWith`. */
export function iterate<M extends Model>(
  source: Source,
  model: M,
  options: ReadOptions,
  own?: Partial<Settings>,
): AsyncIterableIterator<ReadEvent<M>, undefined> {
  let resume: (() => void) | undefined;
  let isLeft = false;
  let reading: Forwarding | undefined;
  const queue = new AsyncQueue<ReadEvent<M>>(() => resume?.());

  function emit(event: ReadEvent<M>): Promise<void> | undefined {
    queue.push(event);
    // At progress the reader is about to pull more from the source, which must wait for the loop.
    // A skim has no event between two checkpoints, so it waits at each.
    const isAhead = own?.skims || queue.length >= (event.kind === 'progress' ? 1 : READ_AHEAD);
    return isAhead ? new Promise((resolve) => (resume = resolve)) : undefined;
  }

  function start(): Forwarding {
    const started = forward(source, model, options, emit, own);
    started.done.then(
      () => queue.close(),
      (error: unknown) => queue.close({ error }),
    );
    return started;
  }

  return {
    next(): Promise<IteratorResult<ReadEvent<M>, undefined>> {
      if (!isLeft) reading ??= start();
      if (!isLeft && options.signal?.aborted) queue.discard({ error: options.signal.reason });
      return queue.next();
    },
    async return(): Promise<IteratorResult<ReadEvent<M>, undefined>> {
      isLeft = true;
      const last = queue.return();
      reading?.cancel();
      await reading?.done.catch(() => undefined);
      return last;
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

/** The events of a read, for `for await`. It starts with the loop, and leaving the loop closes the source. */
export function events<M extends Model>(
  source: Source,
  model: M,
  options: ReadOptions = {},
): AsyncIterable<ReadEvent<M>> {
  acceptSource(source);
  checkOptions(model, options);
  return { [Symbol.asyncIterator]: () => iterate(source, model, options) };
}
