import { counted } from '../report/phrases.js';
import { EXIT, type ExitCode } from './exit.js';
import type { CheckFlags } from './flags.js';
import { prepareJob } from './job.js';
import { openReports, type Reports } from './open-reporter.js';
import { outputTarget } from './output/output-target.js';
import { refuseOutputAsInput, refuseOverwrite } from './output/refuse-overwrite.js';
import { runJob } from './run-job.js';
import { openStreams } from './standard-streams.js';
import { threadedReadings } from './threaded.js';

/** `millrace check`: strict unless told otherwise, with no records, and the report on standard output. */
export async function checkCommand(files: readonly string[], flags: CheckFlags): Promise<ExitCode> {
  const job = await prepareJob(files, { ...flags, strict: flags.strict ?? true });
  refuseOutputAsInput(job.files, flags);
  const reportTarget = flags.reportFile === undefined ? undefined : outputTarget(flags.reportFile);
  refuseOverwrite(job.files, flags, { '--report-file': reportTarget });
  const streams = openStreams(flags);
  const { stdout, bar } = streams;
  const verdict = new AbortController();
  let reports: Reports | undefined;
  try {
    reports = await openReports(flags.report, reportTarget, stdout, streams);
    const { signal } = verdict;
    const readings = await threadedReadings(
      { job, tables: [], signal },
      flags,
      flags.quiet ? undefined : streams.stderr,
    );
    const listeners = {
      // With nobody left to read the report, the exit code still has to be true. One rejected record decides it.
      rejected: () => !reportTarget && stdout.output.broken.aborted && verdict.abort(stdout.output.broken.reason),
      reporter: reports.reporter,
      bar,
      signal,
    };
    const { exitCode, nodes } = await runJob(job, listeners, readings);
    await reports.commit();
    if (exitCode === EXIT.ok && reports.isPretty && !flags.quiet) {
      stdout.write(`ok: ${counted(nodes, 'record')}\n`);
    }
    return exitCode;
  } finally {
    reports?.discard();
    await streams.finish();
  }
}
