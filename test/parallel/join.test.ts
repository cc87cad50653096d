import fc from 'fast-check';
import { deepStrictEqual, rejects } from 'node:assert';
import { z } from 'zod';
import { defineModel, read, ReadError, splits } from '../../src/index.js';
import { loadEncoding } from '../../src/output/encoders/load-encoding.js';
import { FileWriter } from '../../src/output/file-writer.js';
import { columnsOfSchema } from '../../src/output/tables/columns.js';
import { csvLayout } from '../../src/output/tables/layout.js';
import { readSplit } from '../../src/parallel/read-split.js';
import { SplitJoin } from '../../src/parallel/split-join.js';
import { holdsAsync } from '../properties/documents.js';

const place = z.object({ city: z.string() });
const schema = z.looseObject({ n: z.number(), home: place.optional(), work: place.optional() });
const model = defineModel({ item: { schema } });
const LAYOUTS = [{ format: 'ndjson', nodes: true }, csvLayout('csv', columnsOfSchema(schema), {})];

const LINES = [
  '{"n":1}',
  '{"n":"x"}',
  '{"n":}',
  '{"n":0.12345678901234567891}',
  '{"n":2,"extra":1}',
  '{"n":3,"home":{"city":"\\ud800","zip":1}}',
  '{"n":"y","work":{"city":"a","zip":1}}',
];

/** Lines are noted one by one, as pieces may be cut anywhere. */
function recorder() {
  const events = [];
  const note = (event) => void events.push(event);
  const write = (bytes) => void events.push(...Buffer.from(bytes).toString().split('\n').slice(0, -1));
  return { events, write, listener: { diagnostic: note, rejected: note } };
}

async function whole(source, options, layout) {
  const { events, write, listener } = recorder();
  const writer = new FileWriter(await loadEncoding(layout), write, true);
  const node = (found, context) => writer.add(found, context) ?? writer.flush();
  const summary = await read(source, model, { ...listener, node }, options).catch((error) => {
    if (error instanceof ReadError) return error.summary;
    throw error;
  });
  return { events, summary: { ...summary, bytes: 0 } };
}

async function joined(source, options, layout, size, readsAgain) {
  const { events, write, listener } = recorder();
  const open = (state?) => new SplitJoin({ ...listener, piece: ({ piece }) => write(piece.bytes) }, options, state);
  let join = open();
  for await (const split of splits(source, model, { ...options, size })) {
    const task = { source, model, options: { ...options, ...split }, tables: [{ types: ['item'], layout }] };
    const steps = structuredClone(await readSplit(task));
    join = open(JSON.parse(JSON.stringify(join.state)));
    await (readsAgain && join.hasLastError(steps) ? join.read(task) : join.add(steps));
  }
  return { events, summary: { ...join.summary, bytes: 0 } };
}

describe('splits that are read apart and joined', () => {
  it('give the lines, diagnostics, rejects and summary of a whole read, under any policy', () => {
    const maybe = <T>(...values: T[]) => fc.constantFrom(undefined, ...values);
    const policy = fc.record({
      level: maybe('verbose', 'error', 'fatal'),
      strict: maybe(true),
      maxErrors: maybe(undefined, 1, 3, 6),
      rules: maybe({ 'model/unknown-field': 'warning' }, { 'model/rounded': 'error' }, { 'model/type': 'fatal' }),
    });
    const lines = fc.array(fc.constantFrom(...LINES), { minLength: 6, maxLength: 14 });
    const [layout, size] = [fc.constantFrom(...LAYOUTS), fc.integer({ min: 1, max: 90 })];
    return holdsAsync(30, lines, policy, layout, size, fc.boolean(), async (lines, policy, layout, size, again) => {
      const [source, options] = [`${lines.join('\n')}\n`, { ...policy, format: 'ndjson' }];
      deepStrictEqual(await joined(source, options, layout, size, again), await whole(source, options, layout));
    });
  });

  it('throw what a schema has thrown, after its diagnostic', async () => {
    const throwing = defineModel({ item: { schema: z.any().refine(() => JSON.parse('{')) } });
    const steps = await readSplit({ source: '1\n2\n', model: throwing, options: { format: 'ndjson' }, tables: [] });
    const { events, listener } = recorder();
    await rejects(new SplitJoin(listener, {}).add(steps), /JSON/);
    deepStrictEqual(
      events.map(({ code }) => code),
      ['model/schema-threw'],
    );
  });
});
