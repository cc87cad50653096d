/** Has DuckDB read back the products that a command has written. */
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const QUERIES = {
  ndjson: 'FROM read_ndjson($1)',
  parquet: 'FROM read_parquet($1)',
  csv: `SELECT * EXCLUDE ("size.width", "size.height"), {width: "size.width", height: "size.height"} AS size
    FROM read_csv($1, types = {id: 'VARCHAR', tags: 'JSON'})`,
};

export async function connect() {
  const { DuckDBInstance } = await import('@duckdb/node-api');
  return (await DuckDBInstance.create(':memory:', { threads: '1', autoinstall_known_extensions: 'false' })).connect();
}

/** Calls `use` with the path of a file that is removed afterwards. */
export async function withScratchFile(use) {
  const folder = await mkdtemp(join(tmpdir(), 'millrace-bench-'));
  try {
    return await use(join(folder, 'out'));
  } finally {
    await rm(folder, { recursive: true });
  }
}

export async function countIn(file, format) {
  const reader = await (await connect()).runAndReadAll(`SELECT count(*) FROM (${QUERIES[format]})`, [file]);
  return Number(reader.getRows()[0][0]);
}

export async function emitRecordsIn(file, format, emit) {
  const result = await (await connect()).stream(`SELECT to_json(row) FROM (${QUERIES[format]}) AS row`, [file]);
  for await (const rows of result.yieldRows()) for (const [json] of rows) emit(JSON.parse(json));
}
