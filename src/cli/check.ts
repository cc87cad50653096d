import { counted } from '../report/phrases.js';
import { EXIT, type ExitCode } from './exit.js';
import type { CheckFlags } from './flags.js';
import { prepareJob } from './job.js';
import { openReporter } from './open-reporter.js';
import { refuseOutputAsInput } from './output/refuse-overwrite.js';
import { runJob } from './run-job.js';
import { openStreams } from './standard-streams.js';

/** `millrace check`: strict unless told otherwise, with no records, and the report on standard output. */
export async function checkCommand(files: readonly string[], flags: CheckFlags): Promise<ExitCode> {
  const job = await prepareJob(files, { ...flags, strict: flags.strict ?? true });
  refuseOutputAsInput(job.files, flags);
  const streams = openStreams(flags);
  const { stdout, bar } = streams;
  const verdict = new AbortController();
  try {
    const { exitCode, nodes } = await runJob(job, {
      // With nobody left to read the report, the exit code still has to be true. One rejected record decides it.
      rejected: () => stdout.output.broken.aborted && verdict.abort(stdout.output.broken.reason),
      reporter: openReporter(flags.report, stdout, streams),
      bar,
      signal: verdict.signal,
    });
    if (exitCode === EXIT.ok && flags.report === 'pretty' && !flags.quiet) {
      stdout.write(`ok: ${counted(nodes, 'record')}\n`);
    }
    return exitCode;
  } finally {
    await streams.finish();
  }
}
