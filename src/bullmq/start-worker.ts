import { acceptVisitor } from '../api/visitor.js';
import { isAtLeast } from '../diagnostics/severity.js';
import { isPromise } from '../engine/task.js';
import type { Model, Severity, Visitor } from '../events.js';
import { checkKeys } from '../model/model.js';
import { refuseKeys } from './jobs.js';
import { addressOf } from './redis/address.js';
import { checkCounts, queueNameOf } from './shared-options.js';
import { boundsOf } from './worker/guards.js';
import { perform, type Performer, type WorkerSplit } from './worker/perform.js';
import { DEFAULT_LOCK, type QueueWorker, serve } from './worker/serve.js';

export interface WorkerOptions {
  /** A `redis://` or `rediss://` URL. */
  readonly queue: string | URL;
  /** As given to `submit`. */
  readonly name: string;
  /** The folders under which it may read, with links resolved. By default there are none. */
  readonly roots?: readonly string[];
  /** Those that it may fetch from or be redirected to, such as `https://data.example.com`. By default there are none. */
  readonly origins?: readonly string[];
  /** How many splits it reads at once, all on this thread. Default: 1. */
  readonly concurrency?: number;
  /** After so many milliseconds with no sign of life, its splits go to other workers. Default: 10,000. */
  readonly lock?: number;
  /** Hears that a job has failed, and that Redis is away or back. */
  readonly notice?: (message: string) => unknown;
}

const OPTIONS = ['queue', 'name', 'roots', 'origins', 'concurrency', 'lock', 'notice'];

/** In milliseconds. */
const LONGEST_RUN = 50;

/** Gives a promise only if there is one to wait for. */
function both(first: unknown, second: unknown): unknown {
  if (!isPromise(first)) return second;
  return isPromise(second) ? Promise.all([first, second]) : first;
}

/** The lock is renewed by a timer, so a visitor that computes for long must let go of the thread between its records. */
function turnTaker(): () => Promise<unknown> | undefined {
  let dueAt = performance.now() + LONGEST_RUN;
  const pause = async (): Promise<void> => {
    await new Promise((resolve) => setImmediate(resolve));
    dueAt = performance.now() + LONGEST_RUN;
  };
  return () => (performance.now() < dueAt ? undefined : pause());
}

/** `ours` hears of more than `level` asks for, as it must count it. */
function together(ours: Visitor, theirs: Visitor, level: Severity = 'info'): Visitor {
  const takeTurns = turnTaker();
  return {
    node: (node, context) => both(both(ours.node?.(node, context), theirs.node?.(node, context)), takeTurns()),
    diagnostic: (event, context) =>
      both(ours.diagnostic?.(event, context), isAtLeast(event.severity, level) && theirs.diagnostic?.(event, context)),
    rejected: (record, context) => both(ours.rejected?.(record, context), theirs.rejected?.(record, context)),
    progress: (event, context) => both(ours.progress?.(event, context), theirs.progress?.(event, context)),
    end: (summary) => theirs.end?.(summary),
  };
}

/**
 * Takes the splits that `submit` gives, and reads each with the visitor that `visit` makes for it. **A visitor may see a
 * split twice,** whole or in part, and on two workers at once: after a throw, a crash, or a lock that was lost.
 */
export async function startWorker<M extends Model>(
  model: M,
  visit: (split: WorkerSplit) => Visitor<NoInfer<M>> | Promise<Visitor<NoInfer<M>>>,
  options: WorkerOptions,
): Promise<QueueWorker> {
  if (typeof visit !== 'function') throw new TypeError('startWorker takes a function that gives a visitor for a split');
  checkKeys(options, OPTIONS, 'option');
  const { roots = [], origins = [], concurrency = 1, lock = DEFAULT_LOCK, notice = () => undefined } = options;
  checkCounts({ concurrency, lock });
  refuseKeys(model);
  const performer: Performer = {
    model,
    bounds: boundsOf(roots, origins),
    async visit(split, job) {
      const theirs = acceptVisitor(await visit(split));
      return (ours) => together(ours, theirs, job.options.level);
    },
  };
  const [address, name] = [addressOf(options.queue), queueNameOf(model, options.name)];
  return serve((data, tell, signal) => perform(data, performer, tell, signal), {
    address,
    name,
    concurrency,
    lock,
    notice,
  });
}
