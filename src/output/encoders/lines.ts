/** What NDJSON and CSV share: a piece is whole lines. */
import type { Context, Node } from '../../events.js';
import type { Encoder } from './encoding.js';
import { OutputBuffer } from './output-buffer.js';

/** In bytes. It is what a pipe holds. */
const PIECE = 65536;
const LINE_FEED = 0x0a;

/**
 * `lineOf` leaves out the line feed. Each line is encoded at once: joined as strings, one wide character would make a whole
 * piece ten times as dear.
 */
export function lineEncoder(lineOf: (node: Node, context: Context) => string): Encoder {
  const buffer = new OutputBuffer();
  return {
    add(node, context) {
      buffer.text(lineOf(node, context));
      buffer.byte(LINE_FEED);
    },
    isFull: () => buffer.length >= PIECE,
    take: () => (buffer.length > 0 ? { bytes: buffer.take() } : undefined),
  };
}
