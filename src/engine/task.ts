/**
 * The engine's work is written as generators that yield each promise they meet. `read` waits for those, and `createParser`
 * runs the same tasks with no waiting. So a callback that returns no promise costs no tick.
 */

/** It yields each promise, and is given its result. */
export type Task<Result = void> = Generator<PromiseLike<unknown>, Result, unknown>;

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && value !== null && 'then' in value && typeof value.then === 'function';
}

export function* waitFor<Value>(value: Value | PromiseLike<Value>): Task<Value> {
  // A runner gives a task the result of the promise that it has yielded.
  return isPromise(value) ? ((yield value) as Value) : value;
}

/** Like a promise, but a task goes on from it in the same tick. */
export class Handover<Value> {
  resume: ((value: Value) => void) | undefined = undefined;
  fail: ((error: unknown) => void) | undefined = undefined;

  then(resume: (value: Value) => void, fail: (error: unknown) => void): void {
    this.resume = resume;
    this.fail = fail;
  }
}

/** For a task that is known not to need what it yields. */
export function runAtOnce<Result>(task: Task<Result>): Result {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}

/** Waits wherever the task yields. An abort ends the wait at once, and `onAbort` can end what is running. */
export function runWaiting<Result>(
  task: Task<Result>,
  signal: AbortSignal | undefined,
  onAbort: (reason: unknown) => void,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    /** Stands for the promise that is being waited for, so that one which was given up is ignored. */
    let waiting: object | undefined;
    const abort = (): void => {
      onAbort(signal?.reason);
      if (waiting) advance(() => task.throw(signal?.reason));
    };
    const finish = (conclude: () => void): void => {
      signal?.removeEventListener('abort', abort);
      conclude();
    };

    function advance(take: () => IteratorResult<PromiseLike<unknown>, Result>): void {
      waiting = undefined;
      try {
        const step = take();
        if (step.done) return finish(() => resolve(step.value));
        const wait = (waiting = {});
        const promise: PromiseLike<unknown> = step.value instanceof Handover ? step.value : Promise.resolve(step.value);
        promise.then(
          (value) => waiting === wait && advance(() => task.next(value)),
          (error) => waiting === wait && advance(() => task.throw(error)),
        );
        if (signal?.aborted) abort();
      } catch (error) {
        finish(() => reject(error));
      }
    }

    signal?.addEventListener('abort', abort);
    if (signal?.aborted) abort();
    advance(() => task.next());
  });
}
