/** CSV as RFC 4180 has it, with any delimiter. csv-stringify, which is made for any options, takes three times as long. */
import { parseNumber } from '../../model/scalars.js';
import { isFormula } from '../../report/formula.js';
import { type ColumnType, type CsvLayout, ONLY_COLUMN } from '../tables/layout.js';
import type { Encoding } from './encoding.js';
import { lineEncoder } from './lines.js';
import { Members } from './members.js';
import { type Current, Place } from './place.js';

const BYTE_ORDER_MARK = '\ufeff';

class Cells {
  readonly layout: CsvLayout;
  private readonly needsQuotes: RegExp;
  /** Text that does not match is a cell as it is. Most is, at the cost of this one search. */
  private readonly needsCare: RegExp;
  private readonly splitsWords: boolean;

  constructor(layout: CsvLayout) {
    const quoted = String.raw`"\r\n\u${layout.delimiter.charCodeAt(0).toString(16).padStart(4, '0')}`;
    this.layout = layout;
    this.needsQuotes = new RegExp(`[${quoted}]`);
    this.needsCare = new RegExp(String.raw`^\W|\s$|[${quoted}\ud800-\udfff]`);
    this.splitsWords = /[\w.+:-]/.test(layout.delimiter);
  }

  cell(value: unknown, isDecimal: boolean, place: Place): string {
    if (typeof value === 'string') return this.needsCare.test(value) ? this.text(value, isDecimal, place) : value;
    if (value === null || value === undefined) return '';
    if (typeof value === 'number' || typeof value === 'boolean' || typeof value === 'bigint')
      return this.word(`${value}`);
    if (!(value instanceof Date)) return this.json(place.jsonOf(value), place);
    if (!Number.isNaN(value.getTime())) return this.word(value.toISOString());
    place.reportMisfit('a valid date', value);
    return '';
  }

  /** Up to its line feed. Readers pass over an empty line. */
  line(cells: string): string {
    return (cells || '""') + (this.layout.excel ? '\r' : '');
  }

  private text(text: string, isDecimal: boolean, place: Place): string {
    place.checkText(text);
    if (isDecimal && parseNumber(text.trim()) !== undefined) return this.word(text.trim());
    return this.quoted(this.layout.escapeFormulas && isFormula(text) ? `'${text}` : text);
  }

  /** An object may stand for a string, as a URL or a library's decimal does. */
  private json(json: string, place: Place): string {
    return json.startsWith('"') ? this.cell(JSON.parse(json), true, place) : this.quoted(json);
  }

  private word(word: string): string {
    return this.splitsWords ? this.quoted(word) : word;
  }

  private quoted(text: string): string {
    return this.needsQuotes.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  }
}

/** Gives a function from a value to its cells, joined. */
function cellsOf(cells: Cells, type: ColumnType, place: Place): (value: unknown) => string {
  const isDecimal = type.kind === 'decimal';
  if (type.kind !== 'struct') return (value) => cells.cell(value, isDecimal, place);
  const { delimiter } = cells.layout;
  const members = new Members(type, place);
  const columns = type.columns.map((column) => cellsOf(cells, column.type, place.inner(column.name)));
  return (value) => {
    members.take(value);
    let text = '';
    for (let i = 0; i < columns.length; i++) text += (i > 0 ? delimiter : '') + columns[i](members.values[i]);
    return text;
  };
}

function dottedNames(type: ColumnType, path: readonly string[]): string[] {
  if (type.kind !== 'struct') return [path.length > 0 ? path.join('.') : ONLY_COLUMN];
  return type.columns.flatMap((column) => dottedNames(column.type, [...path, column.name]));
}

/** The key `a.b` and the field `b` of `a` have one name, and a reader would keep only one of them. */
function distinct(names: readonly string[]): string[] {
  const taken = new Set(names);
  const seen = new Set<string>();
  return names.map((name) => {
    let free = name;
    for (let n = 2; seen.has(name) && taken.has(free); n++) free = `${name}_${n}`;
    seen.add(name);
    taken.add(free);
    return free;
  });
}

/** Where no record has shown a column, there is no header. */
function headOf(cells: Cells): string {
  const { record, delimiter, excel } = cells.layout;
  const names = distinct(dottedNames(record, [])).map((name) => cells.cell(name, false, new Place({})));
  return (excel ? BYTE_ORDER_MARK : '') + (names.length > 0 ? `${cells.line(names.join(delimiter))}\n` : '');
}

export function csvEncoding(layout: CsvLayout): Encoding {
  const cells = new Cells(layout);
  return {
    encoder() {
      const current: Current = {};
      const row = cellsOf(cells, layout.record, new Place(current));
      return lineEncoder((node, context) => {
        current.node = node;
        current.context = context;
        return cells.line(row(node.value));
      });
    },
    joiner: () => ({ head: new TextEncoder().encode(headOf(cells)) }),
  };
}
