import { equal } from 'node:assert/strict';
import { read } from '../../dist/index.js';
import { modelFor } from '../runners/model.js';
import { peakMemory } from '../usage.js';
import { chunksOf, createFeed } from './feed.js';

const WRAPPERS = {
  xml: ['<feed><archive>', '</archive>', '</feed>'],
  json: ['{"archive":{"old":[', ']},"items":[', ']}'],
};

/** Peak memory while one record is read from behind a huge subtree. */
export async function run(format) {
  const { layout, blocks, last } = createFeed(format, 300e6);
  const [before, between, after] = WRAPPERS[format];
  const summary = await read(chunksOf(before, blocks, last, between, last, after), modelFor(layout), {}, { format });
  equal(summary.nodes, 1);
  return peakMemory();
}
