import { deepEqual } from 'node:assert/strict';
import { read } from '../../dist/index.js';
import { modelFor } from '../runners/model.js';
import { peakMemory } from '../usage.js';
import { chunksOf, createFeed } from './feed.js';

const newlines = (text) => text.split('\n').length - 1;

/** Where the text after `head`, `blocks` and `rest` begins. */
function locationAfter(head, blocks, rest) {
  const block = blocks[0].toString();
  return {
    line: 1 + newlines(head) + blocks.length * newlines(block) + newlines(rest),
    column: (block + rest).split('\n').at(-1).length + 1,
    offset: Buffer.byteLength(head + rest) + blocks.length * blocks[0].length,
  };
}

/** Peak memory on a feed that ends, past 4 GiB, with a broken record and a good one. Their places must be exact. */
export async function run(format) {
  const { layout, blocks, last, count } = createFeed(format, 2 ** 32 + 1e8);
  const broken = layout.breakSyntax(last) + layout.separator;
  const seen = {};
  const visitor = {
    node: ({ location }) => void (seen.last = location),
    rejected: ({ location }) => void (seen.rejected = location),
    end: ({ nodes, bytes }) => void Object.assign(seen, { nodes, bytes }),
  };
  await read(chunksOf(layout.head, blocks, broken, last, layout.tail), modelFor(layout), visitor, { format });
  deepEqual(seen, {
    rejected: locationAfter(layout.head, blocks, ''),
    last: locationAfter(layout.head, blocks, broken),
    nodes: count,
    bytes: locationAfter(layout.head, blocks, broken + last + layout.tail).offset,
  });
  return peakMemory();
}
