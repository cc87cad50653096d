import { equal } from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { events } from '../../dist/index.js';
import { modelFor } from '../runners/model.js';
import { createFeed } from './feed.js';

function sourceOf({ layout, blocks, last }, kind) {
  const parts = [Buffer.from(layout.head), ...blocks, Buffer.from(last + layout.tail)];
  const bytes = Buffer.concat(parts);
  return kind === 'string' ? bytes.toString() : bytes;
}

/** How far resident memory grows beyond the source itself, while its events are pulled one by one. */
export async function run(format, kind) {
  const feed = createFeed(format, 500e6);
  const source = sourceOf(feed, kind);
  globalThis.gc();
  globalThis.gc();
  // Freed pages go back to the system on another thread.
  await setTimeout(500);
  const before = process.memoryUsage.rss();
  let most = before;
  let count = 0;
  for await (const event of events(source, modelFor(feed.layout), { format })) {
    if (event.kind === 'node' && count++ % 1000 === 0) most = Math.max(most, process.memoryUsage.rss());
  }
  equal(count, feed.count);
  return most - before;
}
