import type { Diagnostic } from '../events.js';
import { escapeLine } from './escape.js';
import { fieldOf } from './field.js';
import { isFormula } from './formula.js';
import { cut, recordOf } from './phrases.js';
import type { Reporter } from './reporter.js';
import { type Sink, writerFor } from './sink.js';
import { stringifier } from './stringify.js';

const HEADER = 'file,line,column,label,field,value,code,message\n';
/** In UTF-16 units. Even if all of them are escaped, that fits the 32,767 of a cell in Excel. */
const LONGEST_CELL = 4000;

function textCell(text: string): string {
  const line = escapeLine(cut(text, LONGEST_CELL));
  const safe = isFormula(line) ? `'${line}` : line;
  // Where the comma is the decimal mark, spreadsheets split at a semicolon.
  return /[",;]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function valueCell(value: unknown, stringify: (value: unknown) => string): string {
  if (value === undefined) return '';
  if (typeof value === 'number' || typeof value === 'bigint') return String(value);
  if (value instanceof Date) return value.toJSON() ?? '';
  return textCell(typeof value === 'string' ? value : stringify(value));
}

function row(diagnostic: Diagnostic, stringify: (value: unknown) => string): string {
  const { source, location, value, code, message } = diagnostic;
  const place = `${textCell(source)},${location.line},${location.column}`;
  const subject = `${textCell(recordOf(diagnostic)?.label ?? '')},${textCell(fieldOf(diagnostic))}`;
  return `${place},${subject},${valueCell(value, stringify)},${textCell(code)},${textCell(message)}\n`;
}

/** Writes a table with one row for each diagnostic. It has one header, however many reads it serves. */
export function csv(sink: Sink): Reporter {
  const [write, stringify] = [writerFor(sink), stringifier()];
  let header = HEADER;
  const afterHeader = (text: string): unknown => {
    const whole = header + text;
    header = '';
    return write(whole);
  };
  const close = (): unknown => afterHeader('');
  return { diagnostic: (diagnostic) => afterHeader(row(diagnostic, stringify)), end: close, close };
}
