import type { Diagnostic } from '../events.js';
import { escapeLine } from './escape.js';
import { fieldOf } from './field.js';
import { isFormula } from './formula.js';
import { cut, recordOf } from './phrases.js';
import { closingReporter, type Composer, type Reporter, type ReporterOptions } from './reporter.js';
import type { Sink } from './sink.js';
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

function csvComposer(): Composer {
  const stringify = stringifier();
  const valueCell = (value: unknown): string => {
    if (value === undefined) return '';
    if (typeof value === 'number' || typeof value === 'bigint') return String(value);
    if (value instanceof Date) return value.toJSON() ?? '';
    return textCell(typeof value === 'string' ? value : stringify(value));
  };
  const row = (diagnostic: Diagnostic): string => {
    const { source, location, value, code, message } = diagnostic;
    const [label, field] = [recordOf(diagnostic)?.label ?? '', fieldOf(diagnostic)].map(textCell);
    const place = `${textCell(source)},${location.line},${location.column}`;
    return `${place},${label},${field},${valueCell(value)},${textCell(code)},${textCell(message)}\n`;
  };
  let header = HEADER;
  const afterHeader = (text: string): string => {
    const before = header;
    header = '';
    return before + text;
  };
  return { add: (diagnostic) => afterHeader(row(diagnostic)), ending: () => afterHeader('') };
}

/** Writes a table with one row for each diagnostic. For a clean input it writes the header alone, when it closes. */
export function csv(sink: Sink, options: ReporterOptions = {}): Reporter {
  return closingReporter(sink, csvComposer, options);
}
