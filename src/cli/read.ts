import { escapeLine } from '../report/escape.js';
import { stringifier } from '../report/stringify.js';
import { complaint, type ExitCode } from './exit.js';
import type { ReadFlags } from './flags.js';
import { type Job, prepareJob } from './job.js';
import { cautionsFor, type Choices, chooseFiles } from './output/choices.js';
import { isClosedPipe, type OutputSink } from './output/output.js';
import { openGrowing, type OutputFile } from './output/output-file.js';
import { outputTarget, type Targets } from './output/output-target.js';
import { RecordFiles } from './output/record-files.js';
import { type FileTable, modelOfTables, openRecords, tablesOf } from './output/records.js';
import { refuseOverwrite, refuseSharedStream } from './output/refuse-overwrite.js';
import { openReports, type Reports } from './open-reporter.js';
import type { Resumption } from './resume/index.js';
import { type JobResult, type Listeners, runJob } from './run-job.js';
import { openStreams, type Streams } from './standard-streams.js';
import { type Threaded, threadedReadings } from './threaded.js';

export function rejectWriter(destination: OutputSink): Listeners['rejected'] {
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

/** Finds what the outputs' names stand for. Throws if one is an input, or two would spoil each other. */
function findTargets(job: Job, flags: ReadFlags, choices: Choices, files: RecordFiles): Targets {
  const out = files.find(choices);
  const rejects = flags.rejects === undefined ? undefined : outputTarget(flags.rejects);
  const report = flags.reportFile === undefined ? undefined : outputTarget(flags.reportFile);
  const others = { '--rejects': rejects, '--report-file': report };
  refuseOverwrite(job.files, flags, { '--out': out, ...others });
  if (choices.format !== 'ndjson') refuseSharedStream(out, others);
  return { out, rejects, report };
}

/** All that the command has open. */
interface Opened {
  readonly streams: Streams;
  readonly out: RecordFiles;
  readonly rejects: OutputFile | undefined;
  readonly reports: Reports;
  readonly resumption: Resumption | undefined;
}

/** Where to tell a person more, if anywhere. A program that parses the report must find nothing else in it. */
function noticesOf({ quiet, report }: ReadFlags, { isPretty }: Reports, { stderr }: Streams): OutputSink | undefined {
  return !quiet && (isPretty || report === 'short') ? stderr : undefined;
}

async function writeRecords(
  job: Job,
  flags: ReadFlags,
  tables: readonly FileTable[],
  opened: Opened,
): Promise<JobResult> {
  const { streams, out, rejects, reports, resumption } = opened;
  const { node, piece, finish } = await openRecords(tables, out.opened, flags.limit);
  const signal = stopSignal(out.opened, rejects);
  const rejected = rejects && rejectWriter(rejects);
  const notices = noticesOf(flags, reports, streams);
  const threaded: Threaded = (stepping) => threadedReadings(stepping, flags, notices);
  const stepping = { job, tables, piece, limit: flags.limit, signal };
  const readings = resumption?.readings(stepping, threaded, notices) ?? (await threaded(stepping));
  const result = await runJob(job, { node, rejected, reporter: reports.reporter, bar: streams.bar, signal }, readings);
  await finish();
  return result;
}

async function commit(isWhole: boolean, flags: ReadFlags, opened: Opened): Promise<void> {
  const { streams, out, rejects, reports, resumption } = opened;
  await rejects?.commit();
  await reports.commit();
  await resumption?.noteEnd(isWhole);
  if (isWhole || !out.isAtomic) {
    await out.commit();
    resumption?.noteCommit();
  } else if (reports.isPretty) {
    const advice = resumption?.canResume ? '; run the same command to go on' : '';
    streams.stderr.write(complaint(`${flags.out} was not written${advice}`));
  }
}

/** `millrace read`: records to standard output or `--out`, and diagnostics to standard error. */
export async function readCommand(files: readonly string[], flags: ReadFlags): Promise<ExitCode> {
  const given = await prepareJob(files, flags);
  const choices = chooseFiles(given.model, flags);
  const streams = openStreams(flags);
  const out = new RecordFiles();
  let reports: Reports | undefined;
  let resumption: Resumption | undefined;
  try {
    const targets = findTargets(given, flags, choices, out);
    if (flags.resume)
      resumption = await (await import('./resume/index.js')).resume(files, given, flags, choices, targets);
    out.open(targets.out, streams, resumption?.open);
    reports = await openReports(flags.report, targets.report, streams.stderr, streams, resumption?.open);
    if (choices.format === 'parquet' && out.opened.some(({ isTTY }) => isTTY)) {
      throw new Error('Parquet is not text; give --out');
    }
    for (const caution of cautionsFor(given.model, choices, flags))
      noticesOf(flags, reports, streams)?.write(complaint(caution));
    const tables = resumption?.tables ?? (await tablesOf(given, flags, choices, streams));
    const job = { ...given, model: await modelOfTables(tables, given.model) };
    const rejects = targets.rejects && (resumption?.open ?? openGrowing)(targets.rejects, streams);
    const opened = { streams, out, rejects, reports, resumption };
    const { exitCode, isWhole } = await writeRecords(job, flags, tables, opened);
    await commit(isWhole, flags, opened);
    return exitCode;
  } finally {
    await resumption?.close();
    out.discard();
    reports?.discard();
    await streams.finish();
  }
}
