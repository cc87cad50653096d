import type { TableLayout } from '../tables/layout.js';
import type { Encoding } from './encoding.js';
import { ndjsonEncoding } from './ndjson.js';

/** The code for a table is loaded only where one is written. */
export async function loadEncoding(layout: TableLayout): Promise<Encoding> {
  if (layout.format === 'ndjson') return ndjsonEncoding(layout);
  if (layout.format === 'csv') return (await import('./csv.js')).csvEncoding(layout);
  return (await import('./parquet/index.js')).parquetEncoding(layout);
}
