import type { Diagnostic, Severity } from '../events.js';
import { escapeLine } from './escape.js';
import { recordOf } from './phrases.js';
import { eachDiagnostic, type Reporter } from './reporter.js';
import { shortLine } from './short.js';

/** `console`, a logger of pino or winston, or anything else with these methods. */
export interface Logger {
  debug(message: string): unknown;
  info(message: string): unknown;
  warn(message: string): unknown;
  error(message: string): unknown;
}

/** A logger with the levels of syslog, which spells one of them out. */
type SyslogLogger = Omit<Logger, 'warn'> & { warning(message: string): unknown };

const LEVELS: Readonly<Record<Severity, keyof Logger>> = {
  verbose: 'debug',
  info: 'info',
  warning: 'warn',
  error: 'error',
  fatal: 'error',
};

/** What is worth searching a log by. The value and the excerpt stay out: they may be large, or private. */
function fields(diagnostic: Diagnostic): object {
  const { code, severity, source, location, path, hint } = diagnostic;
  const record = recordOf(diagnostic);
  return {
    code,
    severity,
    source: escapeLine(source),
    location,
    record: record?.label ? { ...record, label: escapeLine(record.label) } : record,
    path: path && escapeLine(path),
    hint: hint && escapeLine(hint),
  };
}

/** The libraries disagree on where fields go, and each drops them in silence when they are in the other's place. */
function argumentsFor(log: Logger | SyslogLogger, diagnostic: Diagnostic): unknown[] {
  const message = shortLine(diagnostic);
  const isPino = 'bindings' in log;
  if (isPino) return [{ diagnostic: fields(diagnostic) }, message];
  // With two arguments, winston would take a %s in the message for a placeholder.
  const isWinston = 'transports' in log;
  return [isWinston ? { message, diagnostic: fields(diagnostic) } : message];
}

/** Logs each diagnostic as one line, at its level. pino and winston also get its fields, under `diagnostic`. */
export function logger(log: Logger | SyslogLogger): Reporter {
  return eachDiagnostic((diagnostic) => {
    const level = LEVELS[diagnostic.severity];
    // The types name only the call that all loggers share.
    const given = argumentsFor(log, diagnostic) as [string];
    if (level !== 'warn') log[level](...given);
    else if ('warn' in log) log.warn(...given);
    else log.warning(...given);
  });
}
