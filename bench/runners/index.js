/**
 * The runners. One with a `module` exports `run(data, emit, settings)`, which calls `emit` with each record. If it
 * passes over records, it returns a function that tells their count. What its `prepare(data)` gives joins the settings.
 * Neither of those is timed. One with a `command` is timed as a whole process, and writes a line for each record unless
 * it `buildsNothing` or writes a `table` of some format. One that `isBrief` is run many times for each figure. millrace
 * reads with `fromFile`; `stream`, `parseStream` and the peers that stream use `createReadStream`, with its default
 * chunks. One that `usesCores` is never pinned to one, and its time is always elapsed time.
 */
import { fileURLToPath } from 'node:url';
import { selector } from './selector.js';

export const COMMAND = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

export const SCHEMA = fileURLToPath(new URL('../data/product.schema.json', import.meta.url));
const HALVES = fileURLToPath(new URL('halves.js', import.meta.url));
const DUCKDB = fileURLToPath(new URL('duckdb-parquet.js', import.meta.url));

const jqFilter = ({ format, path }) => (format === 'json' ? `.["${path[0]}"][]` : '.');

function commandArguments(data) {
  const select = selector(data);
  return [COMMAND, 'read', data.file, ...(select ? ['--select', select] : [])];
}

const writing = (format, ...flags) => ({
  ...(format !== 'ndjson' && { table: format }),
  command: (data) => [process.execPath, ...commandArguments(data), '--to', format, ...flags],
});

export const RUNNERS = {
  read: { module: 'read.js' },
  careful: { module: 'read.js', settings: { fastLane: false } },
  'read+zod': { module: 'read.js', settings: { typed: true } },
  stream: { module: 'read.js', settings: { stream: true } },
  checkpoints: { module: 'read.js', settings: { checkpointEvery: 2 ** 23 } },
  'dense checkpoints': { module: 'read.js', settings: { checkpointEvery: 2 ** 20 } },
  nested: { module: 'orders.js', settings: { way: 'nested' } },
  'flat lines': { module: 'orders.js', settings: { way: 'lines' } },
  'whole orders': { module: 'orders.js', settings: { way: 'whole' } },
  skim: { module: 'skim.js' },
  resume: { module: 'resume.js' },
  observe: { module: 'observe.js' },
  parseStream: { module: 'parse-stream.js' },
  command: { command: (data) => [process.execPath, ...commandArguments(data)] },
  'command+schema': writing('ndjson', '--schema', SCHEMA),
  'one job': { ...writing('ndjson', '--schema', SCHEMA), usesCores: true },
  'two jobs': { ...writing('ndjson', '--schema', SCHEMA, '--jobs', '2'), usesCores: true },
  'two halves': {
    usesCores: true,
    buildsNothing: true,
    command: (data) => [
      process.execPath,
      HALVES,
      data.format,
      ...commandArguments(data).toSpliced(2, 1),
      '--schema',
      SCHEMA,
    ],
  },
  csv: writing('csv'),
  'csv+schema': writing('csv', '--schema', SCHEMA),
  parquet: writing('parquet'),
  'parquet+schema': writing('parquet', '--schema', SCHEMA),
  'start-up': { isBrief: true, command: (data) => [process.execPath, ...commandArguments(data)] },

  sax: { module: 'sax.js' },
  'sax+zod': { module: 'sax-zod.js', settings: { typed: true } },
  saxes: { module: 'saxes.js' },
  'fast-xml-parser': { module: 'fast-xml-parser.js' },
  xmlwf: { requires: 'xmlwf', buildsNothing: true, command: ({ file }) => ['xmlwf', '-r', file] },

  '@streamparser/json': { module: 'streamparser.js' },
  'stream-json': { module: 'stream-json.js' },
  JSONStream: { module: 'jsonstream.js' },
  'JSON.parse': { module: 'json-parse.js' },
  readline: { module: 'readline.js' },
  node: { isBrief: true, buildsNothing: true, command: () => [process.execPath, '-e', '0'] },
  duckdb: { table: 'parquet', command: ({ file }) => [process.execPath, DUCKDB, file] },
  jq: { requires: 'jq', command: (data) => ['jq', '-c', jqFilter(data), data.file] },
};
