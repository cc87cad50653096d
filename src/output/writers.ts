/** The writers, as visitors. */
import { quote } from '../diagnostics/wording.js';
import type { Context, Model, Node, TypeName } from '../events.js';
import { checkKeys, type RecordType } from '../model/model.js';
import { writerFor } from '../report/sink.js';
import { csvEncoding } from './encoders/csv.js';
import type { Encoding } from './encoders/encoding.js';
import { ndjsonEncoding } from './encoders/ndjson.js';
import { parquetEncoding } from './encoders/parquet/index.js';
import { FileWriter } from './file-writer.js';
import { chosenTypes, namesOf } from './tables/chosen-types.js';
import { columnsOfSchema } from './tables/columns.js';
import { type ColumnType, csvLayout, type CsvOptions } from './tables/layout.js';

/** Where a writer writes: a Node stream, the writer of a web stream, or an object of your own. It is never closed. */
export interface ByteSink {
  /** May keep the bytes. A returned promise holds the reader back, as does a full Node stream. */
  write(bytes: Uint8Array<ArrayBuffer>): unknown;
}

/** A visitor that writes one file. Its methods need no `this`. */
export interface Writer {
  readonly node: (node: Node, context: Context) => unknown;
  /** Passes on the lines that wait, so that they do not lag behind a slow source. */
  readonly progress: () => unknown;
  readonly end: () => unknown;
  /**
   * Writes the rest of the file, if that is not yet done. The end of a read does so by itself. Call it under `keepOpen`,
   * or to keep what was read before a fatal fault.
   */
  readonly close: () => unknown;
}

export interface WriterOptions<M extends Model = Model> {
  /** The one type to write. A table needs it if the model has several. */
  readonly type?: TypeName<M>;
  /** Makes one file of several reads, which only `close()` ends. `false` by default. */
  readonly keepOpen?: boolean;
}

const OPTIONS = ['type', 'keepOpen'];

function writerOf(sink: ByteSink, encoding: Encoding, { type, keepOpen }: WriterOptions): Writer {
  if (typeof sink?.write !== 'function') throw new TypeError('a writer needs a sink: an object with a write method');
  const write = writerFor(sink);
  let file: FileWriter | undefined = new FileWriter(encoding, (bytes) => {
    // A Node stream that has failed takes more without a word.
    if ('errored' in sink && sink.errored instanceof Error) throw sink.errored;
    return write(bytes.slice());
  });
  const close = (): unknown => {
    const open = file;
    file = undefined;
    return open?.finish();
  };
  return {
    node(node, context) {
      if (!file) throw new TypeError('the writer has ended its file; give keepOpen to write several reads');
      return type === undefined || node.type === type ? file.add(node, context) : undefined;
    },
    progress: () => file?.flush(),
    end: () => (keepOpen ? file?.flush() : close()),
    close,
  };
}

function onlyType(model: Model, name: string | undefined): RecordType {
  const types = chosenTypes(model, name);
  if (types.length > 1) throw new TypeError(`a table holds one type; set the option type to ${namesOf(types)}`);
  return types[0];
}

function columnsOf({ name, schema, planAdvice }: RecordType): ColumnType {
  const columns = columnsOfSchema(schema);
  if (columns) return columns;
  const advice = planAdvice ?? 'give it a schema that names its fields, also after any transform';
  throw new TypeError(`type ${quote(name)} does not tell its columns: ${advice}`);
}

/** Writes each value as one line of JSON, or with `nodes` each whole node. A bigint keeps its digits. */
export function ndjson<M extends Model>(
  sink: ByteSink,
  model: M,
  options: WriterOptions<M> & { readonly nodes?: boolean } = {},
): Writer {
  checkKeys(options, [...OPTIONS, 'nodes'], 'option');
  chosenTypes(model, options.type);
  return writerOf(sink, ndjsonEncoding({ format: 'ndjson', nodes: options.nodes ?? false }), options);
}

function delimited(format: 'csv' | 'tsv', sink: ByteSink, model: Model, options: WriterOptions & CsvOptions): Writer {
  checkKeys(options, [...OPTIONS, 'delimiter', 'excel', 'escapeFormulas'], 'option');
  const type = onlyType(model, options.type);
  return writerOf(sink, csvEncoding(csvLayout(format, columnsOf(type), options)), { ...options, type: type.name });
}

/** Writes one type as CSV, with the columns of its schema. Nested objects are dotted columns, and a list is JSON text. */
export function csv<M extends Model>(sink: ByteSink, model: M, options: WriterOptions<M> & CsvOptions = {}): Writer {
  return delimited('csv', sink, model, options);
}

/** `csv`, with tabs between the cells. */
export function tsv<M extends Model>(sink: ByteSink, model: M, options: WriterOptions<M> & CsvOptions = {}): Writer {
  return delimited('tsv', sink, model, options);
}

/** Writes one type as Parquet, with the columns and types of its schema. */
export function parquet<M extends Model>(sink: ByteSink, model: M, options: WriterOptions<M> = {}): Writer {
  checkKeys(options, OPTIONS, 'option');
  const type = onlyType(model, options.type);
  const encoding = parquetEncoding({ format: 'parquet', record: columnsOf(type), files: 1 });
  return writerOf(sink, encoding, { ...options, type: type.name });
}
