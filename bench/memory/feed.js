/** A product feed of any size that is never on disk: one block of records, over and over. */
import { LAYOUTS } from '../data/layouts.js';
import { products } from '../data/records.js';

const BLOCK_RECORDS = 1000;
const CHUNK = 64 * 1024;

/** Each chunk is a new buffer, as from a file, so a reader that keeps chunks pays for them. */
export function* chunksOf(...parts) {
  for (const part of parts) {
    for (const bytes of typeof part === 'string' ? [Buffer.from(part)] : part) {
      for (let at = 0; at < bytes.length; at += CHUNK) yield Buffer.from(bytes.subarray(at, at + CHUNK));
    }
  }
}

/** `blocks` hold `bytes` or a little more, and end with a separator. `last` is a record to put after them. */
export function createFeed(format, bytes) {
  const layout = LAYOUTS[format];
  const records = products();
  const next = () => layout.write(records.next().value);
  const text = Array.from({ length: BLOCK_RECORDS }, () => next() + layout.separator).join('');
  const block = Buffer.from(text);
  const blocks = Array(Math.ceil(bytes / block.length)).fill(block);
  const last = next();
  return {
    layout,
    blocks,
    last,
    count: blocks.length * BLOCK_RECORDS + 1,
    chunks: () => chunksOf(layout.head, blocks, last, layout.tail),
  };
}
