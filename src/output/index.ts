export { csv, ndjson, parquet, tsv } from './writers.js';

export type { CsvOptions } from './tables/layout.js';
export type { ByteSink, Writer, WriterOptions } from './writers.js';
