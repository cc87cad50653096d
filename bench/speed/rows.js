/**
 * The rows of the table. On each of its data sets, a row compares `runner` with the fastest of `against`, which reads
 * the same data unless `baseline` names other data. The figure is how many times as fast `runner` is, and must reach
 * `atLeast`. With `cost` it is how many times the time or memory `runner` takes, and must keep to `atMost`.
 */

const XML = ['feed.xml', 'feed.min.xml', 'text.xml', 'deep.min.xml', 'kanjidic.xml', 'iso.xml'];
const XML_FOR_SLOW_PEERS = ['feed.xml', 'text.xml', 'kanjidic.xml', 'iso.xml'];
const JSON_SETS = ['feed.json', 'feed.min.json', 'text.json', 'deep.min.json', 'iso.json'];
const NDJSON = ['feed.ndjson', 'text.ndjson', 'deep.ndjson'];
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
  'xml-sax': {
    title: 'XML against sax with hand-written building',
    ...versus('read', 'sax', [...XML, 'tenfold.xml'], 1.3),
  },
  'xml-saxes': { title: 'XML against saxes with hand-written building', ...versus('read', 'saxes', XML, 1.8) },
  'xml-fxp': { title: 'XML against fast-xml-parser', ...versus('read', 'fast-xml-parser', XML_FOR_SLOW_PEERS, 5) },
  'xml-zod': {
    title: 'XML with zod against sax, hand-written conversion and zod',
    ...versus('read+zod', 'sax+zod', ['feed.xml', 'feed.min.xml', 'tenfold.xml'], 1.2),
  },
  'json-peers': { title: 'JSON against the fastest streaming peer', ...versus('read', JSON_PEERS, JSON_SETS, 2) },
  'json-parse': {
    title: 'JSON against JSON.parse of the whole file',
    ...versus('read', 'JSON.parse', JSON_SETS, 0.65),
  },
  ndjson: { title: 'NDJSON against readline with JSON.parse', ...versus('read', 'readline', NDJSON, 0.8) },
  'bad-syntax': {
    title: 'One record in a hundred malformed, against clean input',
    ...variant('read', 'bad-syntax', { atLeast: 0.8 }),
  },
  'bad-value': {
    title: 'One record in a hundred failing its zod schema, against clean input',
    ...variant('read+zod', 'bad-value', { atLeast: 0.8 }),
  },
  observe: { title: 'observe against read', ...versus('observe', 'read', FEEDS, 0.8) },
  transform: { title: 'The Transform against read', ...versus('parseStream', 'read', FEEDS, 0.8) },
  'from-file': { title: 'fromFile against a read stream', ...versus('fromFile', 'read', FEEDS) },
  'scale-time': { title: 'Ten times the input: time', ...variant('read', 'tenfold', { cost: 'seconds', atMost: 11 }) },
  'scale-memory': {
    title: 'Ten times the input: peak memory',
    ...variant('read', 'tenfold', { cost: 'peak', atMost: 1.25 }),
  },
  'careful-sax': {
    title: 'The careful lane against sax with hand-written building',
    ...versus('careful', 'sax', XML, 0.6),
  },
  'lanes-xml': { title: 'XML: the fast lane against the careful lane', ...versus('read', 'careful', XML, 1.5) },
  'lanes-json': { title: 'JSON: the fast lane against the careful lane', ...versus('read', 'careful', JSON_SETS, 1.5) },
  'lanes-ndjson': {
    title: 'NDJSON: the fast lane against the careful lane',
    ...versus('read', 'careful', NDJSON, 1.5),
  },
  xmlwf: { title: 'XML beside xmlwf (expat, which builds nothing)', ...versus('read', 'xmlwf', XML) },
  jq: { title: 'The command beside jq -c', ...versus('command', 'jq', ['feed.json', 'iso.json', 'feed.ndjson']) },
};
