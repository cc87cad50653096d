import type { Diagnostic, Severity } from '../events.js';
import { escapeLine } from './escape.js';
import { lineReporter, type Reporter } from './reporter.js';
import { shortLine } from './short.js';
import type { Sink } from './sink.js';
import { endColumn, labelledMessage, place } from './phrases.js';

const COMMANDS: Readonly<Record<Exclude<Severity, 'verbose'>, string>> = {
  info: 'notice',
  warning: 'warning',
  error: 'error',
  fatal: 'error',
};

function data(text: string): string {
  return escapeLine(text).replaceAll('%', '%25');
}

function property(text: string): string {
  return data(text).replaceAll(':', '%3A').replaceAll(',', '%2C');
}

function properties(diagnostic: Diagnostic): string {
  const { source, location, code } = diagnostic;
  const end = endColumn(diagnostic);
  const columns = `col=${location.column}${end === undefined ? '' : `,endColumn=${end - 1}`}`;
  return `file=${property(source)},line=${location.line},${columns},title=${property(code)}`;
}

function annotation(diagnostic: Diagnostic): string {
  const { severity, related = [], hint } = diagnostic;
  if (severity === 'verbose') return `::debug::${data(shortLine(diagnostic))}`;
  const lines = [labelledMessage(diagnostic), ...related.map((other) => `note: ${other.message} (${place(other)})`)];
  if (hint !== undefined) lines.push(`hint: ${hint}`);
  return `::${COMMANDS[severity]} ${properties(diagnostic)}::${lines.map(data).join('%0A')}`;
}

/** Writes each diagnostic as an annotation for GitHub Actions. */
export function github(sink: Sink): Reporter {
  return lineReporter(sink, annotation);
}
