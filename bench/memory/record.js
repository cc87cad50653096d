import { deepEqual, equal } from 'node:assert/strict';
import { z } from 'zod';
import { read } from '../../dist/index.js';
import { LAYOUTS } from '../data/layouts.js';
import { modelFor } from '../runners/model.js';
import { liveBytes, peakMemory } from '../usage.js';
import { chunksOf } from './feed.js';

const BLOCK_ELEMENTS = 10_000;
const RECORDS = {
  'five million elements': { element: '<a>1</a>', count: 5e6 },
  '500,000 schema faults': { element: '<a>one</a>', count: 5e5, schema: z.object({ a: z.array(z.number()) }) },
};

function chunksFor({ element, count }) {
  const blocks = Array(count / BLOCK_ELEMENTS).fill(Buffer.from(element.repeat(BLOCK_ELEMENTS)));
  return chunksOf('<feed><item>', blocks, '</item></feed>');
}

/** What the record's value holds alive, when it is read with no schema. */
async function sizeOfValue(record) {
  const kept = [];
  await read(chunksFor(record), modelFor(LAYOUTS.xml), { node: ({ value }) => void kept.push(value) });
  equal(kept[0].a.length, record.count);
  const withValue = liveBytes();
  kept.pop();
  return withValue - liveBytes();
}

/** How far one record raises the peak. */
export async function run(name) {
  const record = RECORDS[name];
  const before = peakMemory();
  const visitor = { node() {}, diagnostic() {}, rejected() {} };
  const { nodes, rejected } = await read(chunksFor(record), modelFor(LAYOUTS.xml, record.schema), visitor);
  const bytes = peakMemory() - before;
  deepEqual([nodes, rejected], record.schema ? [0, 1] : [1, 0]);
  // zod's own 500,000 issues take 280 MiB, so there the only target is to fit the heap.
  if (record.schema) return bytes;
  return { bytes, most: 2 * ((await sizeOfValue(record)) + record.element.length * record.count) };
}
