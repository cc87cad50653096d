import { type Diagnostic, ReadError } from '../index.js';
import { infer } from '../infer/infer.js';
import { escapeLine } from '../report/escape.js';
import { complaint, EXIT, type ExitCode, exitCodeOf, worse } from './exit.js';
import type { InferFlags } from './flags.js';
import { filesAt, inputOptionsFrom, placesOf } from './job.js';
import { openReporter } from './open-reporter.js';
import { refuseOutputAsInput } from './output/refuse-overwrite.js';
import { openStreams } from './standard-streams.js';

/** `millrace infer`: the model to standard output; diagnostics, and what the model leaves out, to standard error. */
export async function inferCommand(files: readonly string[], flags: InferFlags): Promise<ExitCode> {
  const places = await placesOf(files, flags);
  refuseOutputAsInput(filesAt(places), flags);
  const options = { ...inputOptionsFrom(flags), select: flags.select, as: flags.as };
  const streams = openStreams(flags);
  const reporter = await openReporter('pretty', streams.stderr, streams);
  let exitCode: ExitCode = EXIT.ok;
  const report = (diagnostic: Diagnostic): void => {
    exitCode = worse(exitCode, exitCodeOf(diagnostic));
    reporter.diagnostic(diagnostic);
  };
  try {
    const { text, omissions, hints } = await infer(places, options, report, streams.bar?.progress);
    streams.stdout.write(text);
    reporter.close();
    for (const { heading, paths } of [...omissions.list(), ...hints]) {
      streams.stderr.write(complaint([heading, ...paths.map(escapeLine)].join('\n')));
    }
    return exitCode;
  } catch (error) {
    if (error instanceof ReadError) return exitCodeOf(error.diagnostic);
    throw error;
  } finally {
    reporter.close();
    await streams.finish();
  }
}
