/** `read` and `check` with `--queue`. The reports and the rejects are opened here as for a plain run; the records are not. */
import { join } from 'node:path';
import type { Out } from '../../bullmq/folder/tables.js';
import { counted } from '../../report/phrases.js';
import { complaint, EXIT, type ExitCode } from '../exit.js';
import type { CheckFlags, ReadFlags } from '../flags.js';
import { type Job, prepareJob } from '../job.js';
import { openReports, type Reports } from '../open-reporter.js';
import { chooseFiles } from '../output/choices.js';
import { openGrowing } from '../output/output-file.js';
import { outputTarget } from '../output/output-target.js';
import { RecordFiles } from '../output/record-files.js';
import { refuseOutputAsInput, refuseOverwrite } from '../output/refuse-overwrite.js';
import { rejectWriter } from '../read.js';
import { openStreams } from '../standard-streams.js';
import type { Submission } from './submit.js';

type Flags = Submission['flags'];

function outOf({ model }: Job, flags: ReadFlags): Out {
  if (flags.limit !== undefined) throw new Error('--limit needs one order over all records, so it cannot take --queue');
  const { folder, format } =
    flags.out === undefined ? { folder: undefined, format: undefined } : chooseFiles(model, flags);
  if (folder === undefined) throw new Error('--queue needs --out DIR/, a folder that the workers share');
  const { type = null, nodes = false, delimiter = null, excel = false, escapeFormulas = true } = flags;
  return { folder, format, type, nodes, delimiter, excel, escapeFormulas };
}

/** With no `out` it is a check, which reports on standard output. */
async function submitAndReport(job: Job, flags: Flags, version: string, out?: Out): Promise<ExitCode> {
  const [rejectsTarget, reportTarget] = [flags.rejects, flags.reportFile].map((name) =>
    name === undefined ? undefined : outputTarget(name),
  );
  refuseOverwrite(job.files, flags, { '--rejects': rejectsTarget, '--report-file': reportTarget });
  const { submitJob } = await import('./submit.js');
  const streams = openStreams(flags);
  let reports: Reports | undefined;
  try {
    reports = await openReports(flags.report, reportTarget, out ? streams.stderr : streams.stdout, streams);
    const rejects = rejectsTarget && openGrowing(rejectsTarget, streams);
    // A program that parses the report must find nothing else in it.
    const hasRoom = !out || reports.isPretty || flags.report === 'short';
    const notices = hasRoom && !flags.quiet ? streams.stderr : undefined;
    const rejected = rejects && rejectWriter(rejects);
    const submission = { flags, version, out, notices, bar: streams.bar, reporter: reports.reporter, rejected };
    const { exitCode, nodes, isWhole } = await submitJob(job, submission);
    await rejects?.commit();
    await reports.commit();
    if (!reports.isPretty) return exitCode;
    if (out && !isWhole)
      streams.stderr.write(complaint(`the parts are not complete; see ${join(out.folder, '_manifest.json')}`));
    if (!out && exitCode === EXIT.ok && !flags.quiet) streams.stdout.write(`ok: ${counted(nodes, 'record')}\n`);
    return exitCode;
  } finally {
    reports?.discard();
    await streams.finish();
  }
}

export async function readOnQueue(
  named: readonly string[],
  flags: ReadFlags & Flags,
  version: string,
): Promise<ExitCode> {
  const job = await prepareJob(named, flags);
  const [out, files] = [outOf(job, flags), new RecordFiles()];
  try {
    // The rejects or the report may be meant for the folder too.
    files.find({ ...out, files: [] });
    return await submitAndReport(job, flags, version, out);
  } finally {
    files.discard();
  }
}

export async function checkOnQueue(
  named: readonly string[],
  flags: CheckFlags & Flags,
  version: string,
): Promise<ExitCode> {
  const job = await prepareJob(named, { ...flags, strict: flags.strict ?? true });
  refuseOutputAsInput(job.files, flags);
  return submitAndReport(job, flags, version);
}
