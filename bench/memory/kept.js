import { equal } from 'node:assert/strict';
import { read } from '../../dist/index.js';
import { modelFor } from '../runners/model.js';
import { liveBytes } from '../usage.js';
import { createFeed } from './feed.js';

/** The bytes that each kept field holds alive. Names are long enough for V8 to make them slices of their chunk. */
export async function run(format, lane) {
  const feed = createFeed(format, 100e6);
  const kept = [];
  const node = ({ index, value }) => void (index % 1000 === 500 && kept.push(value.name));
  const summary = await read(feed.chunks(), modelFor(feed.layout), { node }, { format, fastLane: lane === 'fast' });
  equal(summary.nodes, feed.count);
  // Until they are steady, collections also free code and caches, which would be counted as kept.
  for (let round = 0; round < 5; round++) liveBytes();
  const withFields = liveBytes();
  const count = kept.length;
  kept.fill(undefined);
  return Math.max(0, withFields - liveBytes()) / count;
}
