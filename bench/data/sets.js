/**
 * The data sets. Each has a `format`, the `path` to its records (element names, or the key of the JSON array), and
 * `parts()`, which gives its text. One with `requires` is made from that file of a Debian package. One with `clean` is
 * that data set with one record in a hundred damaged, and one with `unpacked` is that data set as gzip. One that
 * `repeats` has the records of another so many times. `select` takes the place of the selector that `path` gives, and
 * `declared` repeats what the DTD says, for sax.
 */
import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { LAYOUTS } from './layouts.js';
import { articles, orders, products, trees } from './records.js';

const SIZE = 30e6;

export const isDamaged = (index) => index % 100 === 50;

const DAMAGE = {
  syntax: (layout, record) => layout.breakSyntax(layout.write(record)),
  value: (layout, record) => layout.write({ ...record, price: '12,50' }),
};

/** The size is counted on undamaged records, so a damaged set has as many records as its clean twin. */
function body(layout, records, { damage, least = SIZE }) {
  const texts = [];
  let size = 0;
  for (const record of records()) {
    const text = layout.write(record);
    texts.push(damage && isDamaged(texts.length) ? damage(layout, record) : text);
    size += Buffer.byteLength(text);
    if (size >= least) return texts.join(layout.separator);
  }
}

function* repeated({ head, separator, tail }, text, times) {
  yield head;
  for (let round = 0; round < times; round++) yield round ? separator + text : text;
  yield tail;
}

function generated(stem, ending, records, { times = 1, ...options } = {}) {
  const layout = LAYOUTS[ending];
  return {
    name: `${stem}.${ending}`,
    format: layout.format,
    path: layout.path,
    declared: layout.declared,
    clean: options.damage && `feed.${ending}`,
    parts: () => repeated(layout, body(layout, records, options), times),
  };
}

/** Repeats what lies between the first `from` and the last `to` of a real file. */
function debian(name, path, requires, { from, to, separator = '' }) {
  function parts() {
    const bytes = readFileSync(requires);
    const whole = (requires.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString();
    const [start, end] = [whole.indexOf(from), whole.lastIndexOf(to)];
    const text = whole.slice(start, end);
    const times = Math.ceil(SIZE / Buffer.byteLength(text));
    return repeated({ head: whole.slice(0, start), separator, tail: whole.slice(end) }, text, times);
  }
  return { name, format: name.split('.').at(-1), path, requires, parts };
}

function packed(set) {
  return { ...set, name: `${set.name}.gz`, unpacked: set.name, parts: () => gzipSync([...set.parts()].join('')) };
}

const KANJIDIC = debian('kanjidic.xml', ['kanjidic2', 'character'], '/usr/share/edict/kanjidic2.xml.gz', {
  from: '<!-- Entry for Kanji',
  to: '</kanjidic2>',
});

const SETS = [
  ...Object.keys(LAYOUTS).map((ending) => generated('feed', ending, products)),
  ...['xml', 'json', 'ndjson'].flatMap((ending) => [
    generated('text', ending, articles),
    generated('deep', ending === 'ndjson' ? ending : `min.${ending}`, trees),
    generated('bad-syntax', ending, products, { damage: DAMAGE.syntax }),
    generated('bad-value', ending, products, { damage: DAMAGE.value }),
    generated('tenfold', ending, products, { times: 10 }),
    { ...generated('gigabyte', ending, products, { times: 34 }), repeats: { set: `feed.${ending}`, times: 34 } },
  ]),
  ...['xml', 'json'].map((ending) => generated('orders', ending, orders)),
  generated('small', 'xml', products, { least: 1000 }),
  packed(generated('feed', 'xml', products)),
  KANJIDIC,
  { ...KANJIDIC, name: 'readings.xml', path: ['reading'], select: '//reading' },
  debian('iso.xml', ['iso_639_3_entries', 'iso_639_3_entry'], '/usr/share/xml/iso-codes/iso_639-3.xml', {
    from: '\t<iso_639_3_entry',
    to: '</iso_639_3_entries>',
  }),
  debian('iso.json', ['639-3'], '/usr/share/iso-codes/json/iso_639-3.json', {
    from: '\n    {',
    to: '\n  ]',
    separator: ',',
  }),
];

export const DATA_SETS = Object.fromEntries(SETS.map((set) => [set.name, set]));
