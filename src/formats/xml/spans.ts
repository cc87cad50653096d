/** The tape says where a token starts. Where its parts end is found again in the bytes, which are well-formed. */
import type { Span } from '../../diagnostics/fault.js';
import type { ByteBuffer } from '../../input/byte-buffer.js';
import { kindOf, type Tokens } from '../tape.js';
import { END, LEAF, OFFSET, SPAN } from '../token.js';

const [BANG, QUOTE, AMPERSAND, APOSTROPHE, DASH, SLASH] = [33, 34, 38, 39, 45, 47];
const [SEMICOLON, LESS, GREATER, QUESTION_MARK, CLOSE_BRACKET] = [59, 60, 62, 63, 93];

/** The position after a tag. What comes from an entity starts at its reference, and ends with it. */
export function tagEnd(buffer: ByteBuffer, start: number): number {
  if (buffer.byteAt(start) === AMPERSAND) return buffer.find(SEMICOLON, start, buffer.end) + 1;
  let position = start;
  for (let byte; (byte = buffer.byteAt(position)) !== GREATER && byte >= 0; position++) {
    if (byte === QUOTE || byte === APOSTROPHE) position = buffer.find(byte, position + 1, buffer.end);
  }
  // A broken tag may still give an outer field its name. The bytes that are kept of it end where it broke.
  return Math.min(position + 1, buffer.end);
}

/** What stands between an attribute's quotes. For a default, that is the tag; for one from an entity, the reference. */
export function valueSpan(buffer: ByteBuffer, start: number): Span {
  let byte = buffer.byteAt(start);
  if (byte === LESS || byte === AMPERSAND) return { start, end: tagEnd(buffer, start) };
  let opener = start;
  while (byte !== QUOTE && byte !== APOSTROPHE && byte >= 0) byte = buffer.byteAt(++opener);
  return { start: opener + 1, end: buffer.find(byte, opener + 1, buffer.end) };
}

/** The position after a comment, a CDATA section or a processing instruction. */
function sectionEnd(buffer: ByteBuffer, start: number): number {
  const isComment = buffer.byteAt(start + 2) === DASH;
  const mark = buffer.byteAt(start + 1) !== BANG ? QUESTION_MARK : isComment ? DASH : CLOSE_BRACKET;
  let last = start + (mark === DASH ? 5 : 2);
  do last = buffer.find(GREATER, last + 1, buffer.end);
  while (
    last < buffer.end &&
    (buffer.byteAt(last - 1) !== mark || (mark !== QUESTION_MARK && buffer.byteAt(last - 2) !== mark))
  );
  return last + 1;
}

/** Where the end tag of an element with no children starts. `from` is the end of its start tag. */
export function leafContentEnd(buffer: ByteBuffer, start: number, from: number): number {
  if (buffer.byteAt(start) === AMPERSAND || buffer.byteAt(from - 2) === SLASH) return from;
  let position = buffer.find(LESS, from, buffer.end);
  while (position < buffer.end && buffer.byteAt(position + 1) !== SLASH) {
    position = buffer.find(LESS, sectionEnd(buffer, position), buffer.end);
  }
  return position;
}

/** The position after an element in the input that has no children. */
export function leafEnd(buffer: ByteBuffer, start: number): number {
  const from = tagEnd(buffer, start);
  return buffer.byteAt(from - 2) === SLASH ? from : tagEnd(buffer, leafContentEnd(buffer, start, from));
}

/** The position after an element that is whole on a tape. */
export function elementEnd(buffer: ByteBuffer, { tokens, origin }: Tokens<unknown>, element: number): number {
  if (kindOf(tokens, element) === LEAF) return leafEnd(buffer, origin + tokens[element + OFFSET]);
  return origin + tokens[element + tokens[element + SPAN] + END];
}
