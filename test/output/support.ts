import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type DuckDBConnection, DuckDBInstance } from '@duckdb/node-api';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { broadcast, defineModel, type Diagnostic, type Model, read, type ReadOptions } from '../../src/index.js';
import type { ByteSink, Writer } from '../../src/output/index.js';

export function memorySink() {
  const chunks: Uint8Array[] = [];
  return { chunks, write: (bytes: Uint8Array) => void chunks.push(bytes), bytes: () => Buffer.concat(chunks) };
}

type Open = (sink: ByteSink, model: Model) => Writer;

/** What a writer makes of an input, and the warnings and errors of that, each as "severity code path". */
export async function written(open: Open, input: string, schema?: StandardSchemaV1, options?: ReadOptions) {
  const model = defineModel({ item: { schema } });
  const sink = memorySink();
  const diagnostics: Diagnostic[] = [];
  const listener = { diagnostic: (diagnostic: Diagnostic) => void diagnostics.push(diagnostic) };
  await read(input, model, broadcast(open(sink, model), listener), { level: 'warning', ...options });
  const faults = diagnostics.map(({ severity, code, path }) => `${severity} ${code} ${path}`);
  return { bytes: sink.bytes(), text: String(sink.bytes()), faults, diagnostics };
}

/** Writes these values, whatever they are, under a schema that says `shape` of them. */
export function writtenValues(open: Open, shape: object, values: readonly unknown[]) {
  let next = 0;
  const jsonSchema = { input: () => ({}), output: () => shape };
  const standard = { version: 1, vendor: 'test', validate: () => ({ value: values[next++] }), jsonSchema } as const;
  return written(open, JSON.stringify(values.map(() => 0)), { '~standard': standard });
}

export const object = (properties: object) => ({ type: 'object', properties });
export const list = (items: object) => ({ type: 'array', items });

let connection: Promise<DuckDBConnection> | undefined;

export async function query(sql: string) {
  const settings = { threads: '1', autoinstall_known_extensions: 'false' };
  connection ??= DuckDBInstance.create(':memory:', settings).then((instance) => instance.connect());
  return (await (await connection).runAndReadAll(sql)).getRowsJS();
}

/** Has DuckDB read some bytes as a file. `FILE` in each query stands for its path. */
export async function queryBytes(bytes: Uint8Array, name: string, ...queries: string[]) {
  const folder = fs.mkdtempSync(join(tmpdir(), 'millrace-'));
  try {
    fs.writeFileSync(join(folder, name), bytes);
    const answers = [];
    for (const sql of queries) answers.push(await query(sql.replaceAll('FILE', `'${join(folder, name)}'`)));
    return answers;
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
