import type { Model, Visitor } from '../events.js';
import { isPromise } from '../engine/task.js';
import { acceptVisitor, FOR_ONE_READ, METHODS, type Reusable } from './visitor.js';

/** Under this key a broadcast gives up the errors of its listeners, and is then ready for another read. */
const TAKE_FAILURES = Symbol('take failures');

type Listener = Visitor & { [TAKE_FAILURES]?: () => unknown[] };

function aggregate(errors: unknown[]): AggregateError {
  const reasons = errors.map((error) => (error instanceof Error ? error.message : String(error)));
  return new AggregateError(errors, `a listener failed: ${reasons.join('; ')}`);
}

/**
 * The error that a read fails with: whatever else ends it, the failures of its listeners are not lost. `visitor` is
 * the one that `acceptVisitor` gave for this read.
 */
export function withListenerFailures(visitor: Listener, error: unknown): unknown {
  const failures = visitor[TAKE_FAILURES]?.() ?? [];
  return failures.length > 0 ? aggregate([...failures, error]) : error;
}

/**
 * One visitor that serves many, in the order given. The reader waits for all their promises. A listener that throws is
 * dropped, the others read on, and the read then fails with an `AggregateError`. Reads that share it fail apart.
 */
export function broadcast<M extends Model = Model>(...visitors: Visitor<M>[]): Visitor<M> {
  const start = (): Listener => fanOut(visitors.map(acceptVisitor));
  const shared = start();
  const reusable: Reusable = {
    ...shared,
    // A copy with a method of the user's own may call the shared ones, whose failures must then be those that count.
    [FOR_ONE_READ]: (given) => (METHODS.every((name) => given[name] === shared[name]) ? start() : given),
  };
  return reusable;
}

/** A broadcast for one read at a time. */
function fanOut(all: readonly Listener[]): Listener {
  let listening = all;
  let failures: unknown[] = [];

  function takeFailures(): unknown[] {
    const taken = [...failures, ...all.flatMap((listener) => listener[TAKE_FAILURES]?.() ?? [])];
    [listening, failures] = [all, []];
    return taken;
  }

  function drop(listener: Listener, error: unknown): void {
    failures.push(error);
    listening = listening.filter((other) => other !== listener);
  }

  function tell(call: (listener: Listener) => unknown, isLast: boolean): unknown {
    let pending: PromiseLike<unknown>[] | undefined;
    for (const listener of listening) {
      try {
        const result = call(listener);
        if (isPromise(result)) (pending ??= []).push(result.then(undefined, (error) => drop(listener, error)));
      } catch (error) {
        drop(listener, error);
      }
    }
    const conclude = (): void => {
      const errors = isLast || listening.length === 0 ? takeFailures() : [];
      if (errors.length > 0) throw aggregate(errors);
    };
    return pending ? Promise.all(pending).then(conclude) : conclude();
  }

  // It has only the methods that a listener has, so that an error which nobody listens for is still thrown.
  const visitor: Listener = { end: (summary) => tell((l) => l.end?.(summary), true), [TAKE_FAILURES]: takeFailures };
  const has = (method: keyof Visitor): boolean => all.some((listener) => listener[method] !== undefined);
  if (has('node')) visitor.node = (event, context) => tell((l) => l.node?.(event, context), false);
  if (has('diagnostic')) visitor.diagnostic = (event, context) => tell((l) => l.diagnostic?.(event, context), false);
  if (has('rejected')) visitor.rejected = (event, context) => tell((l) => l.rejected?.(event, context), false);
  if (has('progress')) visitor.progress = (event, context) => tell((l) => l.progress?.(event, context), false);
  return visitor;
}
