import type { Visitor } from '../events.js';
import { escapeLine } from '../report/escape.js';
import { stringifier } from '../report/stringify.js';
import { complaint, type ExitCode } from './exit.js';
import type { ReadFlags } from './flags.js';
import { prepareJob } from './job.js';
import { isClosedPipe, type OutputSink } from './output/output.js';
import { openGrowing, openWhole, type OutputFile } from './output/output-file.js';
import { outputTarget } from './output/output-target.js';
import { refuseOverwrite } from './output/refuse-overwrite.js';
import { openReports, type Reports } from './open-reporter.js';
import { runJob } from './run-job.js';
import { openStreams } from './standard-streams.js';

function recordWriter(destination: OutputSink, limit = Infinity): Visitor['node'] {
  const stringify = stringifier();
  const { isTTY } = destination;
  let written = 0;
  return ({ value }, context) => {
    if (++written >= limit) context.stop();
    // JSON leaves some controls bare. That matters only on a screen, so a pipe does not pay for the search.
    return destination.write(`${isTTY ? escapeLine(stringify(value)) : stringify(value)}\n`);
  };
}

function rejectWriter(destination: OutputSink): Visitor['rejected'] {
  const stringify = stringifier();
  return (record) => destination.write(`${escapeLine(stringify(record))}\n`);
}

/** Aborts when the records have nowhere to go, or the rejects fail. Whoever closes the rejects' pipe still wants the records. */
function stopSignal(out: OutputSink, rejects: OutputSink | undefined): AbortSignal {
  if (!rejects) return out.output.broken;
  const { broken } = rejects.output;
  const failed = new AbortController();
  broken.addEventListener('abort', () => isClosedPipe(broken.reason) || failed.abort(broken.reason));
  return AbortSignal.any([out.output.broken, failed.signal]);
}

/** `millrace read`: records to standard output or `--out`, and diagnostics to standard error. */
export async function readCommand(files: readonly string[], flags: ReadFlags): Promise<ExitCode> {
  const job = await prepareJob(files, flags);
  const outTarget = outputTarget(flags.out ?? '-');
  const rejectsTarget = flags.rejects === undefined ? undefined : outputTarget(flags.rejects);
  const reportTarget = flags.reportFile === undefined ? undefined : outputTarget(flags.reportFile);
  refuseOverwrite(job.files, flags, { '--out': outTarget, '--rejects': rejectsTarget, '--report-file': reportTarget });
  const streams = openStreams(flags);
  let out: OutputFile | undefined;
  let reports: Reports | undefined;
  try {
    out = openWhole(outTarget, streams);
    reports = await openReports(flags.report, reportTarget, streams.stderr, streams);
    const rejects = rejectsTarget && openGrowing(rejectsTarget, streams);
    const { exitCode, isWhole } = await runJob(job, {
      node: recordWriter(out, flags.limit),
      rejected: rejects && rejectWriter(rejects),
      reporter: reports.reporter,
      bar: streams.bar,
      signal: stopSignal(out, rejects),
    });
    await rejects?.commit();
    await reports.commit();
    if (isWhole || !out.isAtomic) await out.commit();
    else if (reports.isPretty) streams.stderr.write(complaint(`${flags.out} was not written`));
    return exitCode;
  } finally {
    out?.discard();
    reports?.discard();
    await streams.finish();
  }
}
