import type { Steps } from './delivery.js';
import { Handover } from '../api/adapters/pushed-chunks.js';
import type { Reading } from './reading.js';

/** Takes steps, and waits wherever they yield. An abort ends the wait at once. */
export function drive<Result>(
  steps: Steps<Result>,
  reading: Reading,
  signal: AbortSignal | undefined,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    /** Stands for the promise that is being waited for, so that one which was given up is ignored. */
    let waiting: object | undefined;
    const abort = (): void => {
      reading.delivery.interrupt(signal?.reason);
      if (waiting) advance(() => steps.throw(signal?.reason));
    };
    const settle = (finish: () => void): void => {
      signal?.removeEventListener('abort', abort);
      finish();
    };

    function advance(take: () => IteratorResult<PromiseLike<unknown>, Result>): void {
      waiting = undefined;
      try {
        const step = take();
        if (step.done) return settle(() => resolve(step.value));
        const wait = (waiting = {});
        const promise: PromiseLike<unknown> = step.value instanceof Handover ? step.value : Promise.resolve(step.value);
        promise.then(
          (value) => waiting === wait && advance(() => steps.next(value)),
          (error) => waiting === wait && advance(() => steps.throw(error)),
        );
        if (signal?.aborted) abort();
      } catch (error) {
        settle(() => reject(error));
      }
    }

    signal?.addEventListener('abort', abort);
    if (signal?.aborted) abort();
    advance(() => steps.next());
  });
}
