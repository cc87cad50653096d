import { defer, finalize, mergeMap, Observable, tap, type ObservableInput, type OperatorFunction } from 'rxjs';

/** Ties slow work in a pipe to the reader at its head. Give it to `observe`, and put its `map` in the pipe. */
export interface Backpressure {
  /** Like `mergeMap` with the set concurrency, and the reader waits while all places are taken. */
  map<In, Out>(work: (value: In, index: number) => ObservableInput<Out>): OperatorFunction<In, Out>;
  /** Undefined if there is room for more work, and else a promise that resolves once there is. */
  ready(): Promise<void> | undefined;
}

/**
 * An observable cannot hold its source back, so `concatMap` into a database would queue the whole file. This can.
 * With a `concurrency` of 1, the default, results keep their order.
 *
 * @example
 * const pace = backpressure({ concurrency: 4 });
 * observe(source, model, { backpressure: pace, failFast: true }).pipe(nodes(), pace.map(({ value }) => save(value)));
 */
export function backpressure({ concurrency = 1 }: { readonly concurrency?: number } = {}): Backpressure {
  if (!Number.isInteger(concurrency) || concurrency < 1)
    throw new TypeError('concurrency must be a whole number from 1');
  /** For each subscription to a `map`, how many values it has begun or queued. */
  const stages = new Set<{ pending: number }>();
  const waiting: (() => void)[] = [];

  function isFull(): boolean {
    for (const { pending } of stages) if (pending >= concurrency) return true;
    return false;
  }

  function wake(): void {
    if (!isFull()) for (const resume of waiting.splice(0)) resume();
  }

  return {
    ready: () => (isFull() ? new Promise((resolve) => waiting.push(resolve)) : undefined),
    map: (work) => (source) =>
      new Observable((subscriber) => {
        const stage = { pending: 0 };
        stages.add(stage);
        const finishOne = (): void => {
          stage.pending--;
          wake();
        };
        const paced = source.pipe(
          tap(() => stage.pending++),
          mergeMap((value, index) => defer(() => work(value, index)).pipe(finalize(finishOne)), concurrency),
          finalize(() => stages.delete(stage) && wake()),
        );
        return paced.subscribe(subscriber);
      }),
  };
}
