/** Gets `read` ready to write its records: the layout of each file, and the model whose values fit those. */
import type { Model, Visitor } from '../../events.js';
import { loadEncoding } from '../../output/encoders/load-encoding.js';
import { eachDiagnostic } from '../../report/reporter.js';
import type { ReadFlags } from '../flags.js';
import type { Job } from '../job.js';
import { runJob } from '../run-job.js';
import type { Streams } from '../standard-streams.js';
import type { Choices } from './choices.js';
import type { OutputFile } from './output-file.js';
import { limited, RecordWriter } from './record-writer.js';
import type { Table, TableRequest } from './tables.js';

export interface Records {
  readonly model: Model;
  readonly node: Visitor['node'];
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

/** `files` are those of `choices`, opened. */
export async function prepareRecords(
  job: Job,
  flags: ReadFlags,
  choices: Choices,
  files: readonly OutputFile[],
  streams: Streams,
): Promise<Records> {
  const { format } = choices;
  const types = choices.files.flatMap((file) => file.types);
  let { model } = job;
  let tables: readonly Pick<Table, 'layout' | 'omissions'>[];
  if (format === 'ndjson') {
    tables = files.map(() => ({ layout: { format, nodes: flags.nodes ?? false } }));
  } else {
    if (format === 'parquet' && files.some(({ isTTY }) => isTTY)) throw new Error('Parquet is not text; give --out');
    const { chooseTables, modelFor } = await import('./tables.js');
    const { notation } = job.options;
    const readAhead = firstPass(job, types, flags, streams);
    const chosen = await chooseTables({ format, options: flags, model, notation, types, inputs: job.files, readAhead });
    [tables, model] = [chosen, modelFor(chosen, model)];
  }
  const routes = tables.map(async ({ layout, omissions }, i) => ({
    types: choices.files[i].types,
    file: files[i],
    encoding: await loadEncoding(layout),
    isJson: format === 'ndjson',
    omissions,
  }));
  const writer = new RecordWriter(await Promise.all(routes));
  return { model, node: limited(types, writer.node, flags.limit), finish: () => writer.finish() };
}
