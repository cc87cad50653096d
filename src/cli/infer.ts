import { type Diagnostic, ReadError } from '../index.js';
import { EXIT, type ExitCode, exitCodeOf, worse } from './exit.js';
import type { InferFlags } from './flags.js';
import { infer } from '../infer/infer.js';
import { openReporter } from './open-reporter.js';
import { openStreams } from './standard-streams.js';

/** `millrace infer`: the model to standard output, and diagnostics to standard error. */
export async function inferCommand(file: string, flags: InferFlags): Promise<ExitCode> {
  const streams = openStreams({ progress: false });
  const reporter = openReporter('pretty', streams.stderr, streams);
  let exitCode: ExitCode = EXIT.ok;
  const report = (diagnostic: Diagnostic): void => {
    exitCode = worse(exitCode, exitCodeOf(diagnostic));
    reporter.diagnostic(diagnostic);
  };
  try {
    streams.stdout.write(await infer(file, flags, report));
    return exitCode;
  } catch (error) {
    if (error instanceof ReadError) return exitCodeOf(error.diagnostic);
    throw error;
  } finally {
    reporter.close();
    await streams.finish();
  }
}
