/** Runs the readings of a job in turn, and tells how that went. */
import type { ProgressBar, Reporter } from '../report/index.js';
import { EXIT, type ExitCode, exitCodeOf, worse } from './exit.js';
import type { Job } from './job.js';
import { isClosedPipe } from './output/output.js';
import { type InputVisitor, plainReadings, type Reading } from './readings.js';

/** Where a job's events go. */
export interface Listeners {
  readonly node?: InputVisitor['node'];
  readonly rejected?: InputVisitor['rejected'];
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

/** The exit code is kept up as events pass, since a closed pipe leaves no summary. */
function visitorOf({ node, rejected, reporter, bar }: Listeners, raise: (exitCode: ExitCode) => void): InputVisitor {
  return {
    node,
    diagnostic(diagnostic) {
      raise(exitCodeOf(diagnostic));
      return reporter.diagnostic(diagnostic);
    },
    rejected(record) {
      raise(EXIT.faults);
      return rejected?.(record);
    },
    progress(event) {
      bar?.progress(event);
      return reporter.progress?.(event);
    },
  };
}

/** Throws only for what is no fault of the input: an output that fails, or a schema that throws. */
export async function runJob(
  job: Job,
  listeners: Listeners,
  readings: AsyncIterable<Reading> = plainReadings(job, listeners.signal),
): Promise<JobResult> {
  const result: JobResult = { exitCode: EXIT.ok, nodes: 0, isWhole: true };
  const raise = (exitCode: ExitCode): void => void (result.exitCode = worse(result.exitCode, exitCode));
  try {
    for await (const reading of readings) {
      const summary = await reading(visitorOf(listeners, raise));
      result.nodes += summary.nodes;
      if (summary.counts.fatal > 0) result.isWhole = false;
      if (!summary.ok) raise(EXIT.faults);
      await listeners.reporter.end(summary);
      // What a reference points at may be in the part that was not read.
      if (summary.stopped) break;
    }
  } catch (error) {
    if (!isClosedPipe(error)) throw error;
    result.isWhole = false;
  } finally {
    await listeners.reporter.close();
  }
  return result;
}
