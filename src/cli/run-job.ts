/** Reads the inputs of a job in turn, and tells how that went. */
import { read, ReadError, type Summary, type Visitor } from '../index.js';
import { LinkedReads, mention } from '../api/linked-reads.js';
import type { Remark } from '../input/listing.js';
import { type Found, isWholePlace } from '../node/inputs/input.js';
import { listInputs } from '../node/inputs/list-inputs.js';
import type { ProgressBar, Reporter } from '../report/index.js';
import { EXIT, type ExitCode, exitCodeOf, worse } from './exit.js';
import type { Job } from './job.js';
import { isClosedPipe } from './output/output.js';

/** Where a job's events go. */
export interface Listeners {
  readonly node?: Visitor['node'];
  readonly rejected?: Visitor['rejected'];
  readonly reporter: Reporter;
  readonly bar?: ProgressBar;
  /** Aborts when there is no point in reading on, with the reason of the output that broke. */
  readonly signal: AbortSignal;
}

export interface JobResult {
  exitCode: ExitCode;
  nodes: number;
  /** No fatal fault, and no closed pipe, cut a file short. */
  isWhole: boolean;
}

class Run {
  readonly #job: Job;
  readonly #listeners: Listeners;
  readonly #result: JobResult = { exitCode: EXIT.ok, nodes: 0, isWhole: true };

  constructor(job: Job, listeners: Listeners) {
    this.#job = job;
    this.#listeners = listeners;
  }

  async toEnd(): Promise<JobResult> {
    try {
      await this.#readInTurn();
    } catch (error) {
      if (!isClosedPipe(error)) throw error;
      this.#result.isWhole = false;
    } finally {
      await this.#listeners.reporter.close();
    }
    return this.#result;
  }

  /** The inputs share their keys, so that references hold across them. */
  async #readInTurn(): Promise<void> {
    const series = new LinkedReads(this.#job.model);
    for (const place of this.#job.places) {
      for await (const item of listInputs(place, this.#listeners.signal)) {
        const isAlone = this.#job.places.length === 1 && 'input' in item && isWholePlace(item.input, place);
        const { stopped } = await this.#count(this.#read(item, isAlone ? undefined : series));
        // What a reference points at may be in the part that was not read.
        if (stopped || isAlone) return;
      }
    }
    await this.#count(series.finish(this.#visitor()));
  }

  #read(item: Found | Remark, series: LinkedReads | undefined): Promise<Summary> {
    const { bar, reporter, signal } = this.#listeners;
    const options = { ...this.#job.options, signal };
    const visitor: Visitor = {
      ...this.#visitor(),
      progress(event) {
        bar?.progress(event);
        return reporter.progress?.(event);
      },
    };
    if ('remark' in item) return mention(item, this.#job.model, visitor, options);
    return series ? series.read(item.source, visitor, options) : read(item.source, this.#job.model, visitor, options);
  }

  /** Waits for a read, and counts it. A fatal fault has been reported like any other, and ends only its own file. */
  async #count(reading: Promise<Summary>): Promise<Summary> {
    const summary = await reading.catch((error: unknown) => {
      if (!(error instanceof ReadError)) throw error;
      this.#result.isWhole = false;
      return error.summary;
    });
    this.#result.nodes += summary.nodes;
    if (!summary.ok) this.#raise(EXIT.faults);
    await this.#listeners.reporter.end(summary);
    return summary;
  }

  /** The exit code is kept up as events pass, since a closed pipe leaves no summary. */
  #visitor(): Visitor {
    const { node, rejected, reporter } = this.#listeners;
    return {
      node,
      diagnostic: (diagnostic) => {
        this.#raise(exitCodeOf(diagnostic));
        return reporter.diagnostic(diagnostic);
      },
      rejected: (record, context) => {
        this.#raise(EXIT.faults);
        return rejected?.(record, context);
      },
    };
  }

  #raise(exitCode: ExitCode): void {
    this.#result.exitCode = worse(this.#result.exitCode, exitCode);
  }
}

/** Throws only for what is no fault of the input: an output that fails, or a schema that throws. */
export function runJob(job: Job, listeners: Listeners): Promise<JobResult> {
  return new Run(job, listeners).toEnd();
}
