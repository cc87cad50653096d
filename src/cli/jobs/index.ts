/**
 * `--jobs`. The main thread reads, unpacks and skims the inputs, some splits ahead of the one that it joins. The
 * jobs read those. It is loaded on demand.
 */
import { availableParallelism } from 'node:os';
import { AsyncQueue } from '../../api/adapters/async-queue.js';
import type { CheckFlags } from '../flags.js';
import { Joins, type Stepping } from '../joins.js';
import { itemsOf, type Reading, remarking } from '../readings.js';
import { HeldText } from './held-text.js';
import { SharedBytes } from './shared-bytes.js';
import { type Sharing, SplitInput } from './split-input.js';
import { stretchStart } from './text-source.js';
import { Threads } from './threads.js';

export interface JobsSetup {
  readonly count: number;
  /** In bytes. */
  readonly splitSize: number;
  readonly flags: CheckFlags;
}

/** In the build, as here, it lies beside this module. */
const SCRIPT = new URL('./thread.js', import.meta.url);

/** Entities and ancestors can make a split's output far longer than its input. */
const mostOutputOf = (splitSize: number): number => Math.min(8 * splitSize + 2 ** 24, 2 ** 31);

/**
 * With no core to spare, one thread more would only add a start-up and a compilation. Small splits keep the main thread
 * busy enough with their checkpoints.
 */
const isMainAJob = ({ count, splitSize }: JobsSetup): boolean =>
  count >= availableParallelism() && splitSize >= 2 ** 20;

class Planner {
  readonly readings = new AsyncQueue<Reading>();
  readonly #stepping: Stepping;
  readonly #sharing: Sharing;
  readonly #bytes = new SharedBytes();
  readonly #over = new AbortController();
  #current: SplitInput | undefined;

  constructor(stepping: Stepping, sharing: Sharing) {
    this.#stepping = stepping;
    this.#sharing = sharing;
  }

  async run(): Promise<void> {
    try {
      await this.#planAll();
      this.readings.close();
    } catch (error) {
      this.readings.close({ error });
    }
  }

  stop(error: unknown): void {
    this.#over.abort(error);
    this.#current?.abandon({ error });
    this.readings.discard({ error });
  }

  async #planAll(): Promise<void> {
    const [{ job, signal }, { joins }] = [this.#stepping, this.#sharing];
    for await (const { item, index, isAlone } of itemsOf(job, this.#over.signal)) {
      this.#over.signal.throwIfAborted();
      if (joins.isDone(index)) continue;
      if ('remark' in item) {
        this.readings.push(remarking(item, job, signal));
        continue;
      }
      const from = joins.startOf(index);
      const text = new HeldText(item.source, this.#bytes, stretchStart(from));
      const input = (this.#current = new SplitInput(text, from, isAlone, this.#sharing));
      const reading = joins.reading(index, item.source.name, (join, reach) => input.join(join, reach));
      this.readings.push((visitor) => reading({ ...visitor, progress: (it) => visitor.progress(input.inSource(it)) }));
      await input.plan();
    }
  }
}

export async function* readingsOnThreads(stepping: Stepping, setup: JobsSetup): AsyncGenerator<Reading> {
  const [{ job, tables, signal }, { count, splitSize: size, flags }] = [stepping, setup];
  const forThreads = { flags, options: job.options, tables, mostOutput: mostOutputOf(size) };
  const threads = new Threads(SCRIPT, count, forThreads, isMainAJob(setup) ? job.model : undefined);
  const planner = new Planner(stepping, { joins: new Joins(stepping), threads, size });
  const abort = (): void => planner.stop(signal.reason);
  signal.addEventListener('abort', abort);
  void planner.run();
  try {
    for (let next; !(next = await planner.readings.next()).done;) yield next.value;
  } finally {
    signal.removeEventListener('abort', abort);
    planner.stop(new Error('the run has ended'));
    await threads.close();
  }
}
