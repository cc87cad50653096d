import type { Visitor } from '../events.js';
import { escapeLine } from '../report/escape.js';
import { stringifier } from '../report/stringify.js';
import { complaint, type ExitCode } from './exit.js';
import type { ReadFlags } from './flags.js';
import { prepareJob } from './job.js';
import { chooseFiles } from './output/choices.js';
import { isClosedPipe, type OutputSink } from './output/output.js';
import { openGrowing } from './output/output-file.js';
import { outputTarget } from './output/output-target.js';
import { RecordFiles } from './output/record-files.js';
import { prepareRecords } from './output/records.js';
import { refuseOverwrite, refuseSharedStream } from './output/refuse-overwrite.js';
import { openReports, type Reports } from './open-reporter.js';
import { runJob } from './run-job.js';
import { openStreams } from './standard-streams.js';

function rejectWriter(destination: OutputSink): Visitor['rejected'] {
  const stringify = stringifier();
  return (record) => destination.write(`${escapeLine(stringify(record))}\n`);
}

/** Aborts when the records have nowhere to go, or the rejects fail. Whoever closes the rejects' pipe still wants the records. */
function stopSignal(out: readonly OutputSink[], rejects: OutputSink | undefined): AbortSignal {
  const stop = new AbortController();
  for (const { output } of out) output.broken.addEventListener('abort', () => stop.abort(output.broken.reason));
  const broken = rejects?.output.broken;
  broken?.addEventListener('abort', () => isClosedPipe(broken.reason) || stop.abort(broken.reason));
  return stop.signal;
}

/** `millrace read`: records to standard output or `--out`, and diagnostics to standard error. */
export async function readCommand(files: readonly string[], flags: ReadFlags): Promise<ExitCode> {
  const job = await prepareJob(files, flags);
  const choices = chooseFiles(job.model, flags);
  const streams = openStreams(flags);
  const out = new RecordFiles();
  let reports: Reports | undefined;
  try {
    const outTargets = out.find(choices);
    const rejectsTarget = flags.rejects === undefined ? undefined : outputTarget(flags.rejects);
    const reportTarget = flags.reportFile === undefined ? undefined : outputTarget(flags.reportFile);
    const others = { '--rejects': rejectsTarget, '--report-file': reportTarget };
    refuseOverwrite(job.files, flags, { '--out': outTargets, ...others });
    if (choices.format !== 'ndjson') refuseSharedStream(outTargets, others);
    out.open(outTargets, streams);
    reports = await openReports(flags.report, reportTarget, streams.stderr, streams);
    const { model, node, finish } = await prepareRecords(job, flags, choices, out.opened, streams);
    const rejects = rejectsTarget && openGrowing(rejectsTarget, streams);
    const listeners = {
      node,
      rejected: rejects && rejectWriter(rejects),
      reporter: reports.reporter,
      bar: streams.bar,
      signal: stopSignal(out.opened, rejects),
    };
    const { exitCode, isWhole } = await runJob({ ...job, model }, listeners);
    await finish();
    await rejects?.commit();
    await reports.commit();
    if (isWhole || !out.isAtomic) await out.commit();
    else if (reports.isPretty) streams.stderr.write(complaint(`${flags.out} was not written`));
    return exitCode;
  } finally {
    out.discard();
    reports?.discard();
    await streams.finish();
  }
}
