import { equal } from 'node:assert/strict';
import { createParser } from '../../dist/index.js';
import { modelFor } from '../runners/model.js';
import { peakMemory } from '../usage.js';
import { createFeed } from './feed.js';

const READERS = 20_000;

/** Peak memory while every reader has had one record and half of the next, as on a server with many uploads. */
export function run(format) {
  const { layout, last } = createFeed(format, 0);
  const model = modelFor(layout);
  const half = last.length >> 1;
  let count = 0;
  const parsers = Array.from({ length: READERS }, () => createParser(model, { node: () => void count++ }, { format }));
  for (const parser of parsers) parser.write(layout.head + last + layout.separator + last.slice(0, half));
  for (const parser of parsers) parser.write(last.slice(half) + layout.tail);
  for (const parser of parsers) parser.end();
  equal(count, 2 * READERS);
  return peakMemory();
}
