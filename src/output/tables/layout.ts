/** The first step of writing: all that is chosen about a file before its first record. It is plain JSON, for any thread. */

/**
 * `decimal` is a number kept as text. `day`, `instant` and `local-time` are dates: with no time, with a zone, and with
 * perhaps none. `json` is whatever has no one type.
 */
export type LeafKind =
  'string' | 'decimal' | 'integer' | 'number' | 'boolean' | 'day' | 'instant' | 'local-time' | 'json';

export interface Column {
  readonly name: string;
  readonly type: ColumnType;
}

export interface Struct {
  readonly kind: 'struct';
  readonly columns: readonly Column[];
}

/** Each may be null. */
export type ColumnType = { readonly kind: LeafKind } | { readonly kind: 'list'; readonly item: ColumnType } | Struct;

/** The one column of records that have no fields. */
export const ONLY_COLUMN = 'value';

export interface NdjsonLayout {
  readonly format: 'ndjson';
  /** Whether whole nodes are written, in place of their values. */
  readonly nodes: boolean;
}

export interface CsvLayout {
  readonly format: 'csv';
  readonly record: ColumnType;
  readonly delimiter: string;
  readonly excel: boolean;
  readonly escapeFormulas: boolean;
}

export interface ParquetLayout {
  readonly format: 'parquet';
  readonly record: ColumnType;
  /** How many files are written side by side. They share the memory for row groups. */
  readonly files: number;
}

export type TableLayout = NdjsonLayout | CsvLayout | ParquetLayout;

export interface CsvOptions {
  /** The one character between cells. A comma by default, and a tab for `tsv`. */
  readonly delimiter?: string;
  /** Adds a byte-order mark, and ends lines with CRLF. `false` by default. */
  readonly excel?: boolean;
  /** Puts `'` before text that a spreadsheet would run as a formula. `true` by default. */
  readonly escapeFormulas?: boolean;
}

export function isDelimiter(text: unknown): boolean {
  return typeof text === 'string' && /^[^"\r\n\ud800-\udfff]$/.test(text);
}

export function csvLayout(format: 'csv' | 'tsv', record: ColumnType, options: CsvOptions): CsvLayout {
  const { delimiter = format === 'csv' ? ',' : '\t', excel = false, escapeFormulas = true } = options;
  if (!isDelimiter(delimiter)) throw new TypeError('delimiter must be one character, and no quote or line break');
  return { format: 'csv', record, delimiter, excel, escapeFormulas };
}
