/** `read` and `check` with `--queue`: the workers read, and the command reports. It is loaded on demand. */
import type { Out } from '../../bullmq/folder/tables.js';
import { runOnQueue } from '../../bullmq/run/run.js';
import { complaint, EXIT, type ExitCode, exitCodeOf, worse } from '../exit.js';
import type { CheckFlags, ReadFlags } from '../flags.js';
import type { Job } from '../job.js';
import type { OutputSink } from '../output/output.js';
import type { JobResult, Listeners } from '../run-job.js';
import { modelDigest } from './model-digest.js';

export interface Submission extends Pick<Listeners, 'reporter' | 'rejected' | 'bar'> {
  readonly flags: CheckFlags & Pick<ReadFlags, 'rejects'> & { readonly queue: string };
  readonly version: string;
  readonly out?: Out;
  /** Is told when Redis or the workers are away. */
  readonly notices?: OutputSink;
}

const inMilliseconds = (seconds: number | undefined): number | undefined => seconds && seconds * 1000;

/** As `runJob`. */
export async function submitJob({ places, model, options }: Job, submission: Submission): Promise<JobResult> {
  const { flags, version, out, rejected, reporter, bar, notices } = submission;
  let exitCode: ExitCode = EXIT.ok;
  try {
    const { ok, nodes, counts } = await runOnQueue({
      ...{ url: flags.queue, queue: modelDigest(flags, version), places, model, options, out },
      splitSize: flags.splitSize,
      wait: inMilliseconds(flags.wait),
      stallTimeout: inMilliseconds(flags.stallTimeout),
      notice: (message) => notices?.write(complaint(message)),
      progress: bar?.progress,
      listener: {
        rejected,
        diagnostic(diagnostic) {
          exitCode = worse(exitCode, exitCodeOf(diagnostic));
          return reporter.diagnostic(diagnostic);
        },
        progress: reporter.progress,
        end: reporter.end,
      },
    });
    return { exitCode: worse(exitCode, ok ? EXIT.ok : EXIT.faults), nodes, isWhole: counts.fatal === 0 };
  } finally {
    await reporter.close();
  }
}
