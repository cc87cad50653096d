/**
 * The rows of the table. On each of its data sets, a row compares `runner` with the fastest of `against`, which reads
 * the same data unless `baseline` names other data. The figure is how many times as fast `runner` is, and must reach
 * `atLeast`. With `cost` it is how many times the time or memory `runner` takes, and must keep to `atMost`.
 */

const XML = ['feed.xml', 'feed.min.xml', 'feed.rich.xml', 'text.xml', 'deep.min.xml', 'kanjidic.xml', 'iso.xml'];
const XML_FOR_OTHER_PEERS = ['feed.xml', 'kanjidic.xml'];
const JSON_SETS = ['feed.json', 'feed.min.json', 'text.json', 'deep.min.json', 'iso.json'];
const NDJSON = ['feed.ndjson', 'text.ndjson', 'deep.ndjson'];
const ORDERS = ['orders.xml', 'orders.json'];
const FOR_OUTPUT = ['feed.json', 'tenfold.json'];
const JSON_PEERS = ['@streamparser/json', 'stream-json', 'JSONStream'];

const inEachFormat = (stem) => ['xml', 'json', 'ndjson'].map((format) => `${stem}.${format}`);
const FEEDS = inEachFormat('feed');

const versus = (runner, against, sets, atLeast) => ({ runner, against: [against].flat(), sets, atLeast });

/** One runner on a variant of the feed, against itself on the feed. */
const variant = (runner, stem, target) => ({
  ...versus(runner, runner, inEachFormat(stem)),
  baseline: (set) => set.replace(stem, 'feed'),
  ...target,
});

export const ROWS = {
  'xml-sax': { title: 'XML against sax with hand-written building', ...versus('read', 'sax', XML, 3) },
  'xml-selector': {
    title: 'XML with the selector //reading against sax',
    ...versus('read', 'sax', ['readings.xml'], 3),
  },
  xmlwf: { title: 'XML against xmlwf (expat, which builds nothing)', ...versus('read', 'xmlwf', XML, 0.9) },
  'xml-zod': {
    title: 'XML with zod against sax, hand-written conversion and zod',
    ...versus('read+zod', 'sax+zod', ['feed.xml', 'feed.min.xml'], 1.8),
  },
  'json-parse': { title: 'JSON against JSON.parse of the whole file', ...versus('read', 'JSON.parse', JSON_SETS, 2.5) },
  ndjson: { title: 'NDJSON against readline with JSON.parse', ...versus('read', 'readline', NDJSON, 2) },
  'bad-syntax': {
    title: 'One record in a hundred malformed, against clean input',
    ...variant('read', 'bad-syntax', { atLeast: 0.6 }),
  },
  'bad-value': {
    title: 'One record in a hundred failing its zod schema, against clean input',
    ...variant('read+zod', 'bad-value', { atLeast: 0.6 }),
  },
  'start-up': {
    title: 'The command on a small file against node -e 0: time',
    ...versus('start-up', 'node', ['small.xml']),
    cost: 'seconds',
    atMost: 1.7,
  },
  'scale-memory': {
    title: 'Ten times the input: peak memory',
    ...variant('read', 'tenfold', { cost: 'peak', atMost: 1.25 }),
  },
  nested: {
    title: 'Orders and their lines, with outer and within, against the lines read flat',
    ...versus('nested', 'flat lines', ORDERS, 0.7),
  },
  'nested-whole': { title: 'The same against whole orders', ...versus('nested', 'whole orders', ORDERS, 0.7) },
  checkpoints: {
    title: 'A checkpoint for each 8 MiB, against none: time',
    ...versus('checkpoints', 'read', inEachFormat('tenfold')),
    cost: 'seconds',
    atMost: 1.03,
  },
  'checkpoints-dense': {
    title: 'The same for each MiB',
    ...versus('dense checkpoints', 'read', inEachFormat('tenfold')),
    cost: 'seconds',
  },
  skim: {
    title: 'Skimming for splits against a read with zod',
    ...versus('skim', 'read+zod', [...FEEDS, ...inEachFormat('tenfold')], 2.5),
  },
  resume: {
    title: 'Resuming at 99% of 1 GB, against the whole read: time',
    ...versus('resume', 'read', inEachFormat('gigabyte')),
    cost: 'seconds',
    atMost: 0.1,
  },
  'jobs-halves': {
    title: 'Two jobs with a schema, against two commands on a half each',
    ...versus('two jobs', 'two halves', inEachFormat('tenfold'), 0.75),
  },
  'jobs-one': { title: 'The same against one job', ...versus('two jobs', 'one job', inEachFormat('tenfold'), 1) },

  'careful-sax': {
    title: 'The careful lane against sax with hand-written building',
    ...versus('careful', 'sax', XML, 0.6),
  },
  'careful-json': { title: 'The careful lane against JSON.parse', ...versus('careful', 'JSON.parse', JSON_SETS, 0.3) },
  'careful-ndjson': { title: 'The careful lane against readline', ...versus('careful', 'readline', NDJSON, 0.3) },
  'lanes-xml': { title: 'XML: the fast lane against the careful lane', ...versus('read', 'careful', XML, 1.5) },
  'lanes-json': { title: 'JSON: the fast lane against the careful lane', ...versus('read', 'careful', JSON_SETS, 1.5) },
  'lanes-ndjson': {
    title: 'NDJSON: the fast lane against the careful lane',
    ...versus('read', 'careful', NDJSON, 1.5),
  },

  gzip: { title: 'gzipped XML against node:zlib and sax', ...versus('read', 'sax', ['feed.xml.gz']) },
  stream: { title: 'A default read stream against fromFile', ...versus('stream', 'read', FEEDS) },
  observe: { title: 'observe against read', ...versus('observe', 'read', FEEDS) },
  transform: { title: 'The Transform against read, both on a read stream', ...versus('parseStream', 'stream', FEEDS) },
  'xml-saxes': {
    title: 'XML against saxes with hand-written building',
    ...versus('read', 'saxes', XML_FOR_OTHER_PEERS),
  },
  'xml-fxp': { title: 'XML against fast-xml-parser', ...versus('read', 'fast-xml-parser', XML_FOR_OTHER_PEERS) },
  'json-peers': {
    title: 'JSON against the fastest streaming peer',
    ...versus('read', JSON_PEERS, ['feed.json', 'text.json']),
  },
  jq: { title: 'The command beside jq -c', ...versus('command', 'jq', ['iso.json', 'feed.ndjson']) },

  'out-ndjson': { title: 'JSON to NDJSON against jq -c', ...versus('command', 'jq', FOR_OUTPUT, 3) },
  'out-csv': {
    title: 'CSV against NDJSON, both with a schema',
    ...versus('csv+schema', 'command+schema', FOR_OUTPUT, 0.7),
  },
  'out-parquet': {
    title: 'Parquet against NDJSON, both with a schema',
    ...versus('parquet+schema', 'command+schema', FOR_OUTPUT, 0.3),
  },
  'out-csv-infer': { title: 'CSV with a first pass to infer, against NDJSON', ...versus('csv', 'command', FOR_OUTPUT) },
  'out-parquet-infer': {
    title: 'Parquet with a first pass to infer, against NDJSON',
    ...versus('parquet', 'command', FOR_OUTPUT),
  },
  'out-duckdb': {
    title: "NDJSON to Parquet with a schema, beside DuckDB's own on one thread",
    ...versus('parquet+schema', 'duckdb', ['feed.ndjson', 'tenfold.ndjson']),
  },
};
