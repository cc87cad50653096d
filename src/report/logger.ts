import type { Diagnostic, Severity } from '../events.js';
import { escapeLine } from './escape.js';
import { eachDiagnostic, type Reporter } from './reporter.js';
import { shortLine } from './short.js';

/** `console`, a logger of pino or winston, or anything else with these methods. */
export interface Logger {
  debug(message: string): unknown;
  info(message: string): unknown;
  warn(message: string): unknown;
  error(message: string): unknown;
}

const LEVELS: Readonly<Record<Severity, keyof Logger>> = {
  verbose: 'debug',
  info: 'info',
  warning: 'warn',
  error: 'error',
  fatal: 'error',
};

/** What is worth searching a log by. The value and the excerpt stay out: they may be large, or private. */
function fields({ code, severity, source, location, record, path, hint }: Diagnostic): object {
  return {
    code,
    severity,
    source: escapeLine(source),
    location,
    record,
    path: path && escapeLine(path),
    hint: hint && escapeLine(hint),
  };
}

/** The libraries disagree on where fields go, and each drops them in silence when they are in the other's place. */
function argumentsFor(log: Logger, diagnostic: Diagnostic): unknown[] {
  const message = shortLine(diagnostic);
  const isPino = 'bindings' in log;
  if (isPino) return [{ diagnostic: fields(diagnostic) }, message];
  // With two arguments, winston would take a %s in the message for a placeholder.
  const isWinston = 'transports' in log;
  return [isWinston ? { message, diagnostic: fields(diagnostic) } : message];
}

/** Logs each diagnostic as one line, at its level. pino and winston also get its fields, under `diagnostic`. */
export function logger(log: Logger): Reporter {
  return eachDiagnostic((diagnostic) => {
    // `Logger` names only the call that all loggers share.
    log[LEVELS[diagnostic.severity]](...(argumentsFor(log, diagnostic) as [string]));
  });
}
