import type { Visitor } from '../events.js';
import { escapeLine } from '../report/escape.js';
import { stringifier } from '../report/stringify.js';
import { complaint, type ExitCode } from './exit.js';
import type { ReadFlags } from './flags.js';
import { prepareJob } from './job.js';
import { openPlain, openWhole, type OutputFile } from './output-file.js';
import { refuseOverwrite } from './refuse-overwrite.js';
import { openReporter } from './open-reporter.js';
import { runJob } from './run-job.js';
import { type StandardStream, openStreams } from './standard-streams.js';

type Destination = Pick<StandardStream, 'write' | 'isTTY'>;

function recordWriter(destination: Destination, limit = Infinity): Visitor['node'] {
  const stringify = stringifier();
  const { isTTY } = destination;
  let written = 0;
  return ({ value }, context) => {
    if (++written >= limit) context.stop();
    // JSON leaves some controls bare. That matters only on a screen, so a pipe does not pay for the search.
    return destination.write(`${isTTY ? escapeLine(stringify(value)) : stringify(value)}\n`);
  };
}

function rejectWriter(destination: Destination): Visitor['rejected'] {
  const stringify = stringifier();
  return (record) => destination.write(`${escapeLine(stringify(record))}\n`);
}

/** `millrace read`: records to standard output or `--out`, and diagnostics to standard error. */
export async function readCommand(files: readonly string[], flags: ReadFlags): Promise<ExitCode> {
  const job = await prepareJob(files, flags);
  refuseOverwrite(job.files, flags);
  const streams = openStreams(flags);
  let out: OutputFile | undefined;
  try {
    out = flags.out === undefined || flags.out === '-' ? undefined : openWhole(flags.out);
    const rejects = flags.rejects === undefined ? undefined : openPlain(flags.rejects);
    const { exitCode, isWhole } = await runJob(job, {
      node: recordWriter(out?.output ?? streams.stdout, flags.limit),
      rejected: rejects && rejectWriter(rejects.output),
      reporter: openReporter(flags.report, streams.stderr, streams),
      bar: streams.bar,
      signal: AbortSignal.any([(out ?? streams.stdout).output.broken, ...(rejects ? [rejects.output.broken] : [])]),
    });
    await rejects?.commit();
    if (isWhole || !out?.isAtomic) await out?.commit();
    else if (flags.report === 'pretty') streams.stderr.write(complaint(`${flags.out} was not written`));
    return exitCode;
  } finally {
    out?.discard();
    await streams.finish();
  }
}
