/** The main thread's side of the worker threads, and the bound on how much they may have under way. */
import { deserialize } from 'node:v8';
import { Piscina } from 'piscina';
import { messageOf } from '../../input/source-error.js';
import type { Step } from '../../parallel/steps.js';
import type { ThreadResult, ThreadSetup, ThreadTask } from './thread.js';

type Pool = Piscina<ThreadTask, ThreadResult | undefined>;

/** About the main thread's, so that the same nesting is too deep for both. */
const STACK_IN_MB = 1.15;

/** The least that counts as under way for one task, in splits. It bounds the number of small files. */
const LEAST_SHARE = 1 / 32;

function stepsOf({ steps, pieces }: ThreadResult): Step[] | undefined {
  let next = 0;
  try {
    // They are what the thread has serialized.
    return (deserialize(steps) as Step[]).map((step) =>
      step.kind === 'piece' ? { ...step, piece: { ...step.piece, bytes: pieces[next++] } } : step,
    );
  } catch {
    // A value is too deep for the stack.
    return undefined;
  }
}

/** A split that has been given to a thread. */
export interface Sent {
  /** They are good until `done`. Undefined if the split is to be read on the main thread. It throws if a thread has died. */
  steps(): Promise<Step[] | undefined>;
  /** Lets another split start. Call it once, whether or not the steps were asked for. */
  done(): void;
}

export class Threads {
  readonly #script: URL;
  readonly #count: number;
  readonly #setup: ThreadSetup;
  #pool: Pool | undefined;
  /** How many more splits may be under way. Some more than there are threads keep those busy during a join. */
  #free: number;
  readonly #waiting: (() => void)[] = [];
  /** Memory for a split's records. Only what is written to is real, and new memory each time would double the cost. */
  readonly #rooms: Uint8Array[] = [];
  #failure: { readonly cause: unknown } | undefined;

  constructor(script: URL, count: number, setup: ThreadSetup) {
    this.#script = script;
    this.#count = count;
    this.#setup = setup;
    this.#free = Math.ceil(1.5 * count) + 1;
  }

  /** They take a while to load the model. */
  start(): Pool {
    return (this.#pool ??= new Piscina<ThreadTask, ThreadResult | undefined>({
      filename: this.#script.href,
      minThreads: this.#count,
      maxThreads: this.#count,
      workerData: this.#setup,
      // Otherwise an idle thread blocks, with what its model has logged still unsent.
      atomics: 'disabled',
      recordTiming: false,
      resourceLimits: { stackSizeMb: STACK_IN_MB },
    }).on('error', (cause) => (this.#failure ??= { cause })));
  }

  async waitUntilFree(): Promise<void> {
    while (this.#free <= 0) await new Promise<void>((resolve) => this.#waiting.push(resolve));
  }

  /** `length` is in splits. */
  send(task: ThreadTask, length: number): Sent {
    const share = Math.max(length, LEAST_SHARE);
    const room = share > 1 / 2 && this.#setup.tables.length > 0 ? this.#takeRoom() : undefined;
    const running = this.start().run({ ...task, room });
    const ending = running.catch((cause: unknown) => void (this.#failure ??= { cause }));
    this.#free -= share;
    return {
      steps: async () => {
        const result = await ending;
        if (!this.#failure) return result && stepsOf(result);
        throw new Error(`a worker thread has failed: ${messageOf(this.#failure.cause)}`, this.#failure);
      },
      done: () => void ending.then(() => this.#giveBack(share, room)),
    };
  }

  async close(): Promise<void> {
    await this.#pool?.destroy();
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
