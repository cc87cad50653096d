/** One source on its way through a run: where it is cut, and which of its splits have become jobs. */
import type { Checkpoint } from '../../events.js';
import type { JobData } from '../jobs.js';

/** A job, and what is known of it. */
export interface Task {
  readonly job: JobData;
  readonly track: Track;
  /** Whether this process has seen it unfinished, so that its outcome is not one of an earlier try at the run. */
  isOurs: boolean;
  isDone: boolean;
  /** How many bytes of its range it has read, and how many lines of its log have been taken. */
  bytes: number;
  logged: number;
}

export class Track {
  /** The splits that have been handed out, and have yet to be reported. */
  readonly splits: Task[] = [];
  /** The job that reads the source whole. */
  readonly whole: JobData;
  plan: Task | undefined;
  isPlanned = false;
  /** Whether the last split has been handed out. */
  isExhausted = false;
  readonly #cuts: Checkpoint[] = [];
  #lastCut: Checkpoint | null = null;
  #nextFrom: Checkpoint | null = null;

  constructor(whole: JobData) {
    this.whole = whole;
  }

  /** Any checkpoints in rising order are a sound plan, so a plan that runs twice does no harm. It gives those it took. */
  cut(cuts: readonly Checkpoint[]): Checkpoint[] {
    return cuts.filter((cut) => {
      if (cut.location.offset <= (this.#lastCut?.location.offset ?? 0)) return false;
      this.#cuts.push((this.#lastCut = cut));
      return true;
    });
  }

  startPlan(): Task {
    return (this.plan = this.#task({ kind: 'plan', from: this.#lastCut }));
  }

  /** Undefined while the next cut is not known, and after the last split. */
  nextSplit(): Task | undefined {
    const until = this.#cuts.shift() ?? null;
    if (this.isExhausted || (!until && !this.isPlanned)) return undefined;
    const split = this.#task({ from: this.#nextFrom, until });
    this.splits.push(split);
    [this.#nextFrom, this.isExhausted] = [until, !until];
    return split;
  }

  #task(own: Partial<JobData>): Task {
    return { job: { ...this.whole, ...own }, track: this, isOurs: false, isDone: false, bytes: 0, logged: 0 };
  }
}
