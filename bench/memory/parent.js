import { deepEqual } from 'node:assert/strict';
import { defineModel, read } from '../../dist/index.js';
import { peakMemory } from '../usage.js';
import { chunksOf, createFeed } from './feed.js';

const AROUND = {
  xml: ['<shop><feed><name>A</name>', '<end>Z</end></feed></shop>'],
  json: ['{"feed":{"name":"A","items":[', '],"end":"Z"}}'],
};

const model = defineModel({
  feed: { select: { xml: '/shop/feed', json: '$.feed' } },
  item: { select: { xml: '/shop/feed/item', json: '$.feed.items[*]' }, within: 'feed', outer: { feed: '../name' } },
});

/** Peak memory while one parent holds all the records. */
export async function run(format) {
  const { blocks, last, count } = createFeed(format, 1e9);
  const [before, after] = AROUND[format];
  const seen = { items: 0, end: undefined };
  const node = ({ type, value }) => (type === 'feed' ? (seen.end = value.end) : (seen.items += value.feed === 'A'));
  await read(chunksOf(before, blocks, last, after), model, { node }, { format });
  deepEqual(seen, { items: count, end: 'Z' });
  return peakMemory();
}
