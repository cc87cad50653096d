import fc from 'fast-check';
import { deepStrictEqual, ok } from 'node:assert';
import { gzipSync } from 'node:zlib';
import { defineModel } from '../../src/index.js';
import { FOR_EVERY_RECORD, splitsOf, trace } from '../support/checkpoints.js';
import { cut } from '../support/reading.js';
import { anyDocument, chunkSizes, damage, damaged, holdsAsync } from './documents.js';
import { tangledCase, withSchemas } from './tangled.js';

const oneOf = fc.constantFrom;

/** Bytes can seek, chunks cannot, and gzip seems to. */
const SOURCES = {
  bytes: (bytes) => bytes,
  chunks: (bytes, sizes, padding) => [bytes.subarray(0, padding), ...cut(bytes.subarray(padding), sizes)],
  gzip: (bytes) => gzipSync(bytes),
};

/** How the input is skimmed and read. Each has its own lane and kind of source. */
const access = fc.record({
  source: oneOf('bytes', 'bytes', 'chunks', 'gzip'),
  sizes: chunkSizes,
  fastLane: fc.boolean(),
});
const plan = fc.record({
  size: fc.oneof(fc.integer({ min: 1, max: 60 }), fc.integer({ min: 1, max: 400 })),
  level: oneOf('info', 'verbose'),
  padding: oneOf(0, 3900, 4500),
  skim: access,
  read: access,
});

/** A read jumps only to a place that lies past the head of the input. */
function padded(bytes, padding) {
  return bytes[0] < 0x80 ? Buffer.concat([Buffer.alloc(padding, ' \r\n'), bytes]) : bytes;
}

async function joinUp(unpadded, model, given, { size, level, padding, skim, read }) {
  const bytes = padded(unpadded, padding);
  const options = { ...given, level, rules: FOR_EVERY_RECORD };
  const open = ({ source, sizes }) => SOURCES[source](bytes, sizes, padding);
  const whole = await trace(bytes, model, { ...options, checkpointEvery: size });
  const splits = await splitsOf(open(skim), model, { ...options, size, fastLane: skim.fastLane });
  deepStrictEqual(
    splits.map(({ until }) => until),
    [...whole.checkpoints.map(({ checkpoint }) => checkpoint), undefined],
  );
  const events = [];
  for (const split of splits) {
    const part = await trace(open(read), model, { ...options, ...split, fastLane: read.fastLane });
    ok(!split.until || part.summary?.stopped === false, 'a split that is not the last has no clean end');
    events.push(...part.events);
  }
  deepStrictEqual(events, whole.events);
}

const ENCODE = {
  'utf-8': (text) => Buffer.from(text),
  'utf-16be': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'utf-32le': (text) => Buffer.from(Uint32Array.from(`\ufeff${text}`, (one) => one.codePointAt(0)).buffer),
  latin1: (text) => Buffer.from(text, 'latin1'),
};

const LAYOUTS = {
  xml: (records) => `<r>${records.map(({ id, to }) => `<i><id>${id}</id><to>${to}</to></i>`).join('\n')}</r>`,
  json: (records) => JSON.stringify(records, null, 1),
  ndjson: (records) => records.map((record) => JSON.stringify(record)).join('\r\n'),
};

describe('the splits, read in turn, give the events of a whole read', () => {
  it('for damaged documents in any encoding, whether or not an option names it', () => {
    const encoding = oneOf('utf-8', ...Object.keys(ENCODE));
    const label = oneOf(undefined, undefined, undefined, 'utf-8', 'shift_jis');
    return holdsAsync(
      50,
      anyDocument,
      encoding,
      label,
      fc.option(damage),
      plan,
      (document, name, label, edits, plan) => {
        const { text, format, select } = document;
        const bytes = damaged(ENCODE[name](text), edits ?? []);
        return joinUp(bytes, defineModel({ item: { select } }), { format, encoding: label }, plan);
      },
    );
  });

  it('with any document type, selector, schema and limit', () =>
    holdsAsync(70, tangledCase, plan, ({ bytes, types, options }, plan) =>
      joinUp(bytes, defineModel(withSchemas(types)), options, plan),
    ));

  it('with keys that repeat and references that dangle', () => {
    const model = defineModel({ item: { key: 'id', references: { to: 'item' } } });
    const records = fc.array(fc.record({ id: fc.nat(9), to: fc.nat(12) }), { minLength: 3, maxLength: 10 });
    return holdsAsync(
      25,
      records,
      oneOf(...Object.keys(LAYOUTS)),
      fc.option(damage, { freq: 2 }),
      plan,
      (records, format, edits, plan) => joinUp(damaged(LAYOUTS[format](records), edits ?? []), model, { format }, plan),
    );
  });

  it('for input that is longer than a window of the fast lane, with faults far apart', () => {
    const record = fc.record({ id: fc.nat(), to: fc.string({ unit: oneOf('a', 'é', '😀'), maxLength: 90 }) });
    const large = plan.map((one) => ({ ...one, size: 20_000 + 150 * one.size }));
    const records = fc
      .array(record, { minLength: 1, maxLength: 9 })
      .map((some) => Array.from({ length: 2000 }, (_, i) => some[i % some.length]));
    return holdsAsync(
      3,
      records,
      oneOf(...Object.keys(LAYOUTS)),
      damage,
      large,
      (records, format, edits, { skim, read, ...plan }) => {
        const inChunks = (one) => ({ ...one, sizes: one.sizes.map((size) => 997 * size) });
        const bytes = damaged(LAYOUTS[format](records), edits);
        return joinUp(
          bytes,
          defineModel({ item: {} }),
          { format },
          { ...plan, skim: inChunks(skim), read: inChunks(read) },
        );
      },
    );
  });
});
