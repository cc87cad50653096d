import { equal } from 'node:assert/strict';
import { events } from '../../dist/index.js';
import { modelFor } from '../runners/model.js';
import { liveBytes } from '../usage.js';
import { createFeed } from './feed.js';

function sourceOf({ layout, blocks, last }, kind) {
  const parts = [Buffer.from(layout.head), ...blocks, Buffer.from(last + layout.tail)];
  const bytes = Buffer.concat(parts);
  return kind === 'string' ? bytes.toString() : bytes;
}

/**
 * The most that is held alive beyond the source itself, while its events are pulled one by one. Resident memory would
 * not tell: V8 lets garbage pile up in proportion to the heap, which a huge string is part of.
 */
export async function run(format, kind) {
  const feed = createFeed(format, 500e6);
  const source = sourceOf(feed, kind);
  const before = liveBytes();
  let most = before;
  let count = 0;
  for await (const event of events(source, modelFor(feed.layout), { format })) {
    if (event.kind === 'node' && count++ % 100_000 === 0) most = Math.max(most, liveBytes());
  }
  equal(count, feed.count);
  return most - before;
}
