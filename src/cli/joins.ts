/** What `--jobs` and `--resume` share: they read in steps, and each input has a join that makes one read of those. */
import type { LinkedReads } from '../api/linked-reads.js';
import type { ReadOptions } from '../api/options.js';
import type { Checkpoint, Model, Progress } from '../events.js';
import type { Source } from '../input/source.js';
import type { SplitTask } from '../parallel/read-split.js';
import { type JoinState, SplitJoin, stateForNextInput } from '../parallel/split-join.js';
import type { PieceStep } from '../parallel/steps.js';
import type { Job } from './job.js';
import type { FileTable } from './output/records.js';
import type { Reading } from './readings.js';

/** A place in a job, with all that it takes to go on from there. It is plain JSON. */
export interface Position {
  /** The index of the input among the job's items, and its name. */
  readonly input: number;
  readonly name: string;
  /** Undefined at the start of the input. */
  readonly from?: Checkpoint;
  readonly state: JoinState;
}

export interface Stepping {
  readonly job: Job;
  readonly tables: readonly FileTable[];
  readonly piece?: (step: PieceStep) => unknown;
  readonly limit?: number;
  readonly signal: AbortSignal;
  readonly start?: Position;
  /** Is told of each place where all before has been delivered, and nothing after. It may ask for it, at once. */
  readonly reach?: (position: () => Position) => Promise<void> | undefined;
}

type Work = (join: SplitJoin, reach: (checkpoint: Checkpoint) => unknown) => Promise<void>;

export class Joins {
  readonly model: Model;
  readonly options: ReadOptions;
  readonly limit: number;
  readonly signal: AbortSignal;
  readonly #stepping: Stepping;
  /** What the next join starts with. */
  #state: JoinState | undefined;

  constructor(stepping: Stepping) {
    ({ model: this.model, options: this.options } = stepping.job);
    this.limit = stepping.limit ?? Infinity;
    this.signal = stepping.signal;
    this.#stepping = stepping;
    this.#state = stepping.start?.state;
  }

  /** Whether an earlier run has finished this item. */
  isDone(index: number): boolean {
    return index < (this.#stepping.start?.input ?? 0);
  }

  startOf(index: number): Checkpoint | undefined {
    const { start } = this.#stepping;
    return start?.input === index ? start.from : undefined;
  }

  /** For `join.read`. */
  task(join: SplitJoin, source: Source, own: ReadOptions, series: LinkedReads | undefined): SplitTask {
    const options = { ...this.options, ...own, signal: this.signal };
    const { tables } = this.#stepping;
    return { source, model: this.model, options, tables, limit: this.limit - join.written, series };
  }

  /** `work` gives the input's splits to the join. */
  reading(input: number, name: string, work: Work): Reading {
    return async (visitor) => {
      const reach = (from: Checkpoint | undefined): Promise<void> | undefined =>
        this.#stepping.reach?.(() => ({ input, name, from, state: join.state }));
      const progress = (event: Progress): unknown => {
        const result = visitor.progress(event);
        const pause = event.checkpoint && reach(event.checkpoint);
        return pause ? Promise.all([result, pause]) : result;
      };
      const join = new SplitJoin({ ...visitor, piece: this.#stepping.piece, progress }, this.options, this.#state);
      await reach(this.startOf(input));
      await work(join, reach);
      this.#state = stateForNextInput(join.state);
      return join.summary;
    };
  }
}
