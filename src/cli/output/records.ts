/** Gets `read` ready to write its records: the layout of each file, and the model whose values fit those. */
import type { Model, Visitor } from '../../events.js';
import { loadEncoding } from '../../output/encoders/load-encoding.js';
import { limited } from '../../output/node-writers.js';
import type { SplitTable } from '../../parallel/steps.js';
import { eachDiagnostic } from '../../report/reporter.js';
import type { ReadFlags } from '../flags.js';
import type { Job } from '../job.js';
import { runJob } from '../run-job.js';
import type { Streams } from '../standard-streams.js';
import type { Choices } from './choices.js';
import type { OutputFile } from './output-file.js';
import { RecordWriter } from './record-writer.js';
import type { Table, TableRequest } from './tables.js';

/** All that is chosen about one file of records. It is plain JSON. */
export type FileTable = Table & SplitTable;

export interface Records {
  readonly node: Visitor['node'];
  readonly piece: RecordWriter['piece'];
  /** Writes what the files still lack. */
  readonly finish: () => Promise<void>;
}

/** The faults of this pass are told by the next. It only needs to hear which numbers lose digits. */
function firstPass(job: Job, types: readonly string[], flags: ReadFlags, { bar }: Streams): TableRequest['readAhead'] {
  const options = { ...job.options, level: 'info', rules: { ...job.options.rules, 'model/rounded': 'info' } } as const;
  const { signal } = new AbortController();
  return ({ node, diagnostic }) =>
    runJob(
      { ...job, options },
      { node: limited(types, node, flags.limit), reporter: eachDiagnostic(diagnostic), bar, signal },
    );
}

/** For the files of `choices`. It may take a first pass over the inputs. */
export async function tablesOf(job: Job, flags: ReadFlags, choices: Choices, streams: Streams): Promise<FileTable[]> {
  const { format, files } = choices;
  if (format === 'ndjson') {
    return files.map(({ types }) => ({ type: types[0], types, layout: { format, nodes: flags.nodes ?? false } }));
  }
  const { chooseTables } = await import('./tables.js');
  const [{ model }, { notation }, types] = [job, job.options, files.flatMap((file) => file.types)];
  const readAhead = firstPass(job, types, flags, streams);
  const tables = await chooseTables({ format, options: flags, model, notation, types, inputs: job.files, readAhead });
  return tables.map((table) => ({ ...table, types: [table.type] }));
}

/** The model whose values fit the tables. */
export async function modelOfTables(tables: readonly FileTable[], model: Model): Promise<Model> {
  return tables.some(({ inferred }) => inferred) ? (await import('./tables.js')).modelFor(tables, model) : model;
}

/** There is a file for each table. */
export async function openRecords(
  tables: readonly FileTable[],
  files: readonly OutputFile[],
  limit: number | undefined,
): Promise<Records> {
  const routes = tables.map(async ({ types, layout, omissions }, i) => ({
    types,
    file: files[i],
    encoding: await loadEncoding(layout),
    isJson: layout.format === 'ndjson',
    omissions,
  }));
  const writer = new RecordWriter(await Promise.all(routes));
  const types = tables.flatMap((table) => table.types);
  return { node: limited(types, writer.node, limit), piece: writer.piece, finish: () => writer.finish() };
}
