/** The JSON kernel. It writes the tape for all whole, clean members of the window, and knows nothing of selectors. */
import { byteAt, CLOSE_BRACE, CLOSE_BRACKET, COLON, COMMA, CR, LF, OPEN_BRACE } from '../../../kernel/assembly/bytes';
import { OPEN_BRACKET, QUOTE, skipSpace, SPACE, TAB } from '../../../kernel/assembly/bytes';
import { lookUp, renewStamps } from '../../../kernel/assembly/names';
import { addToken, begin, commit, fail, FAILED, finish, isTapeFull, textLength } from '../../../kernel/assembly/scan';
import { INPUT } from '../../../kernel/memory-map';
import { LEAF } from '../../../token';
import { A_MEMBER, A_VALUE, FIRST_MEMBER, NEXT_MEMBER } from '../expectations';
import { beginContainers, close, closingBracket, isInContainer, mayBeDuplicate, open } from './containers';
import { keyEnd, readString } from './strings';
import { readWord } from './words';

export { countLines } from '../../../kernel/assembly/lines';
export { forgetNames } from '../../../kernel/assembly/names';
export { listRun } from '../../../kernel/assembly/runs';

let isLines = false;
let expecting = A_VALUE;

/** In NDJSON, a line end is no white space. */
function skipInsideValue(from: i32): i32 {
  if (!isLines) return skipSpace(from);
  let at = from;
  while (byteAt(at) === SPACE || byteAt(at) === TAB) at++;
  return at;
}

function readScalar(at: i32, head: i32, member: i32): i32 {
  let end: i32;
  if (byteAt(at) === QUOTE) {
    const textStart = textLength();
    end = readString(at + 1);
    addToken(head | LEAF, member, textStart, textLength());
  } else {
    end = readWord(at, head, member);
  }
  if (end === FAILED || (isLines && !isInContainer())) return end;
  // Only what follows shows that a number is whole, and that a string is no key.
  const next = skipInsideValue(end);
  const byte = byteAt(next);
  return byte === COMMA || byte === CLOSE_BRACE || byte === CLOSE_BRACKET ? next : fail(next);
}

/** Reads a key, if one is due, and then a scalar or an opening bracket. */
function readMember(member: i32, hasKey: bool): i32 {
  let at = member;
  let head = 0;
  if (hasKey) {
    if (byteAt(at) !== QUOTE) return fail(at);
    const end = keyEnd(at + 1);
    if (byteAt(end) !== QUOTE) return fail(end);
    head = inline.always(lookUp(at + 1, end - at - 1));
    if (head === 0 || mayBeDuplicate(head)) return fail(at);
    const colon = skipInsideValue(end + 1);
    if (byteAt(colon) !== COLON) return fail(colon);
    at = skipInsideValue(colon + 1);
  }
  const byte = byteAt(at);
  const isContainer = byte === OPEN_BRACE || byte === OPEN_BRACKET;
  expecting = isContainer ? FIRST_MEMBER : NEXT_MEMBER;
  if (!isContainer) return readScalar(at, head, member);
  return open(head, member, byte === OPEN_BRACKET) ? at + 1 : fail(at);
}

/** Reads what makes one token. */
function readToken(from: i32): i32 {
  let at = skipInsideValue(from);
  if (expecting !== A_VALUE && expecting !== A_MEMBER && byteAt(at) === closingBracket()) {
    close(at);
    expecting = NEXT_MEMBER;
    return at + 1;
  }
  if (expecting === NEXT_MEMBER) {
    if (byteAt(at) !== COMMA) return fail(at);
    at = skipInsideValue(at + 1);
  }
  return readMember(at, expecting !== A_VALUE && closingBracket() === CLOSE_BRACE);
}

/** Reads until no container is open. In NDJSON, only whole lines are committed. */
function readTokens(from: i32): i32 {
  let at = from;
  do {
    at = isTapeFull() ? FAILED : readToken(at);
    if (at !== FAILED && !isLines) commit(at);
  } while (at !== FAILED && isInContainer());
  return at;
}

/** Scans `length` bytes of JSON, and tells why it ended. `beginContainers` explains the last three. */
export function scan(length: i32, first: i32, outer: i32, arrays: i32, room: i32): i32 {
  begin(length);
  beginContainers(outer, arrays, room);
  renewStamps();
  isLines = false;
  expecting = first;
  readTokens(INPUT);
  return finish();
}

/** Scans `length` bytes of NDJSON from the start of a line, and tells why it ended. */
export function scanLines(length: i32, room: i32): i32 {
  begin(length);
  beginContainers(0, 0, room);
  renewStamps();
  isLines = true;
  for (let at = INPUT; at !== FAILED;) {
    expecting = A_VALUE;
    at = readTokens(skipSpace(at));
    if (at === FAILED) break;
    at = skipInsideValue(at);
    if (byteAt(at) === LF || byteAt(at) === CR) commit(++at);
    else at = fail(at);
  }
  return finish();
}
