/** Makes the tape of a parent or an outer value from one that holds more. */
import type { KeptBytes } from '../../surroundings/kept-bytes.js';
import type { TapeWriter } from '../../tape-writer.js';
import { after, kindOf, type Tokens } from '../../tape.js';
import { CLOSE, LEAF, OFFSET, TEXT, TEXT_END, TOKEN } from '../../token.js';
import type { JsonTape } from '../json-tape.js';

/** A kernel's scan, or a record. */
export interface Uncut extends Tokens<string> {
  slice(from: number, to: number): string;
}

/** Copies the tokens of a value that lie in the pieces of its bytes. It leaves the value's key behind. */
export function carve(source: Uncut, root: number, bytes: KeptBytes, writer: TapeWriter): JsonTape {
  const { tokens, origin } = source;
  const { starts } = bytes;
  const last = after(tokens, root);
  writer.begin(bytes.start);
  for (let piece = 0, from = root; piece < starts.length; piece++) {
    const shift = (writer.shift = bytes.shiftOf(piece));
    const first = starts[piece] + shift - origin;
    const end = bytes.endOf(piece) + shift - origin;
    while (piece > 0 && from < last && tokens[from + OFFSET] < first) from = after(tokens, from);
    let to = from;
    let textStart = -1;
    let textEnd = -1;
    for (; to < last && tokens[to + OFFSET] < end; to += TOKEN) {
      const kind = kindOf(tokens, to);
      if (kind > CLOSE && kind < LEAF) continue;
      if (textStart < 0) textStart = tokens[to + TEXT];
      textEnd = tokens[to + (kind >= LEAF ? TEXT_END : TEXT)];
    }
    writer.copy(source, from, to, textStart < textEnd ? source.slice(textStart, textEnd) : '', textStart);
    from = to;
  }
  writer.set(0, 0, kindOf(tokens, root));
  writer.set(0, OFFSET, 0);
  if (starts.length > 1) writer.pairOpeners();
  return writer.finish(source.names);
}
