/** Lists records that follow each other on the tape, with all that the host needs to know of each. */
import { ATTRIBUTE, CLOSE, END, KIND, LEAF, OFFSET, OPEN, SPAN, TEXT, TEXT_END } from '../../token';
import { COLUMN_UNITS, LEAF_ENDS, LONGEST_RUN, ROW, ROW_END, ROW_LINES, ROW_START, ROW_TEXT } from '../memory-map';
import { ROW_TEXT_END, ROW_TOKEN, ROW_UNITS, RUN, TAPE, TAPE_DONE } from '../memory-map';
import { countLines } from './lines';
import { field, setField, TOKEN_BYTES } from './scan';

function leafEndAt(token: i32): i32 {
  return LEAF_ENDS + ((token - TAPE) >> 2);
}

/** A leaf's token has no room for the offset after it. */
export function noteLeafEnd(token: i32, end: i32): void {
  store<i32>(leafEndAt(token), end);
}

/**
 * Writes a row for each whole element or container from a token on, for as long as it has the bits of `head` that are in
 * `mask`, and ends before the offset `until`. Gives the number of rows.
 */
export function listRun(first: i32, head: i32, mask: i32, until: i32): i32 {
  const tapeEnd = load<i32>(TAPE_DONE);
  let token = TAPE + 4 * first;
  let from = field(token, OFFSET);
  let count = 0;
  for (; count < LONGEST_RUN && token < tapeEnd && ((load<i32>(token) ^ head) & mask) === 0; count++) {
    const kind = load<i32>(token) & KIND;
    const isLeaf = kind === LEAF;
    if (!isLeaf && (kind >= CLOSE || field(token, SPAN) <= 0)) break;
    const last = isLeaf ? token : token + 4 * field(token, SPAN);
    const end = isLeaf ? load<i32>(leafEndAt(token)) : field(last, END);
    if (end >= until) break;
    const hasAttributes = kind === OPEN && (load<i32>(token + TOKEN_BYTES) & KIND) === ATTRIBUTE;
    const start = field(token, OFFSET);
    const row = RUN + 4 * ROW * count;
    setField(row, ROW_TOKEN, (token - TAPE) >> 2);
    setField(row, ROW_START, start);
    setField(row, ROW_END, end);
    setField(row, ROW_TEXT, field(hasAttributes ? token + TOKEN_BYTES : token, TEXT));
    setField(row, ROW_TEXT_END, field(last, isLeaf ? TEXT_END : TEXT));
    setField(row, ROW_LINES, countLines(from, start));
    setField(row, ROW_UNITS, load<i32>(COLUMN_UNITS));
    from = start;
    token = last + TOKEN_BYTES;
  }
  return count;
}
