/** Reads the files of a job in turn, and tells how that went. */
import { fstatSync } from 'node:fs';
import { read, ReadError, type ReadOptions, type Source, type Summary, type Visitor } from '../index.js';
import { fromFile } from '../node/index.js';
import { LinkedReads } from '../api/linked-reads.js';
import type { ProgressBar, Reporter } from '../report/index.js';
import { EXIT, type ExitCode, exitCodeOf, worse } from './exit.js';
import { type Job, STANDARD_INPUT } from './job.js';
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

type Read = (source: Source, visitor: Visitor, options: ReadOptions) => Promise<Summary>;

/** A stream does not tell its size, but after `< file` the system does. */
function progressOf(file: string, { bar, reporter }: Listeners): Visitor['progress'] {
  const stats = file === STANDARD_INPUT ? fstatSync(0) : undefined;
  const totalBytes = stats?.isFile() ? stats.size : undefined;
  return (event) => {
    const progress = { totalBytes, ...event };
    bar?.progress(progress);
    return reporter.progress?.(progress);
  };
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
      await (this.#job.files.length === 1 ? this.#readAlone() : this.#readSeries());
    } catch (error) {
      if (!isClosedPipe(error)) throw error;
      this.#result.isWhole = false;
    } finally {
      await this.#listeners.reporter.close();
    }
    return this.#result;
  }

  async #readAlone(): Promise<void> {
    const { files, model } = this.#job;
    await this.#readFile(files[0], (source, visitor, options) => read(source, model, visitor, options));
  }

  /** The files share their keys, so that references hold across them. */
  async #readSeries(): Promise<void> {
    const series = new LinkedReads(this.#job.model);
    for (const file of this.#job.files) {
      const { stopped } = await this.#readFile(file, series.read.bind(series));
      // What a reference points at may be in the part that was not read.
      if (stopped) return;
    }
    await this.#count(series.finish(this.#visitor()));
  }

  #readFile(file: string, read: Read): Promise<Summary> {
    const { signal } = this.#listeners;
    const name = file === STANDARD_INPUT ? this.#job.standardInputName : file;
    const source = file === STANDARD_INPUT ? process.stdin : fromFile(file);
    const visitor = { ...this.#visitor(), progress: progressOf(file, this.#listeners) };
    return this.#count(read(source, visitor, { ...this.#job.options, name, signal }));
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
