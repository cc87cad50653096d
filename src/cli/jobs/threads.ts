/** Shares the splits out among the threads, and bounds how much they have under way. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Piscina } from 'piscina';
import type { Checkpoint, Model } from '../../events.js';
import { messageOf } from '../../input/source-error.js';
import type { Step } from '../../parallel/steps.js';
import { type KeptSteps, readStretch, stepsOf, type StretchTask } from './read-stretch.js';
import type { ThreadSetup } from './thread.js';

type Pool = Piscina<StretchTask, KeptSteps | undefined>;

/** About the main thread's, so that the same nesting is too deep for both. */
const STACK_IN_MB = 1.15;

/** The least that counts as under way for one task, in splits. It bounds the number of small files. */
const LEAST_SHARE = 1 / 32;

/** A split that has been given to a thread. */
export interface Sent {
  /** They are good until `done`. Undefined if the split is to be read in its turn. It throws if a thread has died. */
  steps(): Promise<Step[] | undefined>;
  /** As `KeptSteps` has it. */
  until(): Promise<Checkpoint | undefined>;
  /** Lets another split start. Call it once, whether or not the steps were asked for. */
  done(): void;
}

export class Threads {
  readonly #script: URL;
  readonly #workers: number;
  readonly #setup: ThreadSetup;
  readonly #closing = new AbortController();
  #pool: Pool | undefined;
  readonly #ownModel: Model | undefined;
  #isMainBusy = false;
  /** In splits: what the workers have yet to read, and how much more may be under way. */
  #backlog = 0;
  #free: number;
  readonly #waiting: (() => void)[] = [];
  /** Memory for a split's records. Only what is written to is real, and new memory each time would double the cost. */
  readonly #rooms: Uint8Array[] = [];
  #failure: { readonly cause: unknown } | undefined;

  /** With `ownModel`, the main thread is one of the jobs. It takes a split whenever the workers have enough to do. */
  constructor(script: URL, jobs: number, setup: ThreadSetup, ownModel: Model | undefined) {
    this.#script = script;
    this.#workers = ownModel ? jobs - 1 : jobs;
    this.#setup = setup;
    this.#ownModel = ownModel;
    this.#free = 2 * jobs + 1;
  }

  /** Whether the next split would be read on the main thread. */
  get isMainsTurn(): boolean {
    return !!this.#ownModel && !this.#isMainBusy && this.#backlog > 1.5 * this.#workers;
  }

  /** They take a while to load the model. */
  start(): Pool {
    return (this.#pool ??= new Piscina<StretchTask, KeptSteps | undefined>({
      filename: this.#script.href,
      minThreads: this.#workers,
      maxThreads: this.#workers,
      // The second is at hand when the first ends, though the main thread may be busy then.
      concurrentTasksPerWorker: 2,
      workerData: this.#setup,
      // Otherwise an idle thread blocks, with what its model has logged still unsent.
      atomics: 'disabled',
      recordTiming: false,
      resourceLimits: { stackSizeMb: STACK_IN_MB },
    }).on('error', (cause) => (this.#failure ??= { cause })));
  }

  async waitUntilFree(): Promise<void> {
    // That brings the workers' answers in.
    await nextTurn();
    while (this.#free <= 0) await new Promise<void>((resolve) => this.#waiting.push(resolve));
  }

  /** `length` is in splits. */
  send(task: StretchTask, length: number): Sent {
    const share = Math.max(length, LEAST_SHARE);
    const room = share > 1 / 2 && this.#setup.tables.length > 0 ? this.#takeRoom() : undefined;
    const ending = this.#run({ ...task, room }, share).catch((cause: unknown) => void (this.#failure ??= { cause }));
    this.#free -= share;
    return {
      steps: async () => {
        const kept = await ending;
        if (!this.#failure) return kept && stepsOf(kept);
        throw new Error(`a worker thread has failed: ${messageOf(this.#failure.cause)}`, this.#failure);
      },
      until: async () => (await ending)?.until,
      done: () => void ending.then(() => this.#giveBack(share, room)),
    };
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await this.#pool?.destroy();
  }

  #run(task: StretchTask, share: number): Promise<KeptSteps | undefined> {
    if (this.#ownModel && this.isMainsTurn) {
      const options = { ...this.#setup.options, signal: this.#closing.signal };
      this.#isMainBusy = true;
      return readStretch(task, this.#ownModel, { ...this.#setup, options }).finally(() => (this.#isMainBusy = false));
    }
    this.#backlog += share;
    const running = this.start().run(task);
    return running.finally(() => (this.#backlog -= share));
  }

  #takeRoom(): Uint8Array {
    return this.#rooms.pop() ?? new Uint8Array(new SharedArrayBuffer(this.#setup.mostOutput));
  }

  #giveBack(share: number, room: Uint8Array | undefined): void {
    if (room) this.#rooms.push(room);
    this.#free += share;
    for (const wake of this.#waiting.splice(0)) wake();
  }
}
