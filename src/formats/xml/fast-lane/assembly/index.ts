/** The XML kernel. It writes the tape for all whole, clean tokens of the window, and knows nothing of selectors. */
import { BANG, byteAt, LESS, QUESTION_MARK, skipSpace, SLASH } from '../../../kernel/assembly/bytes';
import { renewStamps } from '../../../kernel/assembly/names';
import { begin, commit, fail, FAILED, field, finish, isTapeFull } from '../../../kernel/assembly/scan';
import { setTextEnd, textEnd, textLength } from '../../../kernel/assembly/scan';
import { INPUT } from '../../../kernel/memory-map';
import { OFFSET } from '../../../token';
import { addAttribute } from './attributes';
import { isBlank, readIndentation, readInstruction, readSection, readText } from './content';
import { beginTags, isInRoot, noteText, readEndTag, readStartTag } from './tags';

export { countLines } from '../../../kernel/assembly/lines';
export { forgetNames } from '../../../kernel/assembly/names';
export { listRun } from '../../../kernel/assembly/runs';

// The host calls none of these. To export a rare path keeps it out of `scan`, which V8 then compiles in half the time.
export { readInstruction, readSection } from './content';
export { readReference } from './references';
export { readOuterEndTag } from './tags';

function readTextOrSpace(at: i32): i32 {
  if (!isInRoot()) {
    const next = skipSpace(at);
    return byteAt(next) === LESS ? next : fail(next);
  }
  const afterIndentation = readIndentation(at);
  if (afterIndentation !== at) return afterIndentation;
  const out = textEnd;
  const next = readText(at);
  if (next !== FAILED && !isBlank(out)) noteText();
  return next;
}

function readMarkup(at: i32): i32 {
  const second = byteAt(at + 1);
  if (second === SLASH) return readEndTag(at);
  if (second === QUESTION_MARK) return readInstruction(at);
  if (second !== BANG) return readStartTag(at);
  const out = textEnd;
  const next = readSection(at, isInRoot());
  if (next !== FAILED && !isBlank(out)) noteText();
  return next;
}

/** Scans `length` bytes that start inside `depth` elements, and tells why it ended. */
export function scan(length: i32, depth: i32, deepest: i32): i32 {
  begin(length);
  beginTags(depth, deepest);
  renewStamps();
  for (let at = INPUT; !isTapeFull(); commit(at)) {
    at = byteAt(at) === LESS ? readMarkup(at) : readTextOrSpace(at);
    if (at === FAILED) break;
  }
  return finish();
}

/** For the host: makes room for so many UTF-16 units, and gives the address to write them to. */
export function addText(length: i32): i32 {
  setTextEnd(textEnd + 2 * length);
  return textEnd - 2 * length;
}

/** For the host: gives an element an attribute, whose value is the last `length` units. Tells whether there was room. */
export function addDefault(element: i32, head: i32, length: i32): bool {
  if (isTapeFull()) return false;
  addAttribute(element, head, INPUT + field(element, OFFSET), textLength() - length);
  return true;
}
