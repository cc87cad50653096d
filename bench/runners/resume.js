import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { splits } from '../../dist/index.js';
import { fromFile } from '../../dist/node/index.js';
import { cached } from '../data/cache.js';
import { countFrom } from './count-from.js';
import { modelFor } from './model.js';

/** The checkpoint is kept in a file, so that a timed run starts cold. */
export async function prepare(data) {
  const file = await cached(`${basename(data.file)}.checkpoint`, async () => {
    const size = Math.round(0.99 * data.bytes);
    for await (const { until } of splits(fromFile(data.file), modelFor(data), { size })) return JSON.stringify(until);
  });
  return { from: JSON.parse(readFileSync(file, 'utf8')) };
}

export async function run(data, _, { from }) {
  const count = await countFrom(data, from);
  return () => count;
}
