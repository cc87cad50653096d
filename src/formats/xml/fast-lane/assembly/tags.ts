/** Reads start and end tags, and keeps the stack of the elements that were opened in this scan. */
import { byteAt, commonLength, GREATER, skipSpace, SLASH } from '../../../kernel/assembly/bytes';
import { lookUp } from '../../../kernel/assembly/names';
import { noteLeafEnd } from '../../../kernel/assembly/runs';
import {
  addToken,
  fail,
  FAILED,
  field,
  setField,
  tapeEnd,
  textLength,
  TOKEN_BYTES,
} from '../../../kernel/assembly/scan';
import { FRAME_BYTES, INPUT, MOST_FRAMES, STACK } from '../../../kernel/memory-map';
import { CLOSE, HAS_NAMESPACES, HAS_RULES, HAS_TEXT, LEAF, NAME_SHIFT, OFFSET, OPEN } from '../../../token';
import { IS_UNPAIRED, LEFT_OPEN, SPAN, TEXT, TEXT_END } from '../../../token';
import { readAttributes } from './attributes';
import { applyRules } from './host';
import { nameEnd } from './name-end';

// A frame has the address of the element's token, and the length of its name.
const ELEMENT = 0;
const NAME_LENGTH = 4;

/** The frame of the innermost element. The first stands for all that were opened before the scan. */
let frame = STACK;
let openBefore = 0;
/** How many more elements may be opened. */
let room = 0;

export function beginTags(depth: i32, deepest: i32): void {
  frame = STACK;
  // What is noted of that frame's element goes to a spare place in the frame itself.
  store<i32>(STACK, STACK + 8, ELEMENT);
  openBefore = depth;
  room = min(deepest - depth, MOST_FRAMES);
}

export function isInRoot(): bool {
  return frame > STACK || openBefore > 0;
}

function flagInnermost(flags: i32): void {
  const element = load<i32>(frame, ELEMENT);
  store<i32>(element, load<i32>(element) | flags);
}

export function noteText(): void {
  flagInnermost(HAS_TEXT);
}

/** An element with no other token in it becomes a leaf, and needs no `CLOSE`. */
function closeElement(element: i32, at: i32, end: i32): void {
  if (tapeEnd === element + TOKEN_BYTES) {
    store<i32>(element, load<i32>(element) | LEAF);
    setField(element, TEXT_END, textLength());
    noteLeafEnd(element, end - INPUT);
  } else {
    const name = (load<i32>(element) >> NAME_SHIFT) << NAME_SHIFT;
    setField(element, SPAN, (addToken(name | CLOSE, at, textLength(), end - INPUT) - element) >> 2);
  }
  flagInnermost(load<i32>(element) & HAS_NAMESPACES);
}

export function readStartTag(at: i32): i32 {
  const name = at + 1;
  const afterName = nameEnd(name);
  if (byteAt(afterName) === 0) return fail(afterName);
  const head = inline.always(lookUp(name, afterName - name));
  if (head === 0 || room <= 0) return fail(at);
  const element = addToken(head | OPEN, at, 0, 0);
  const closer = byteAt(afterName) === GREATER ? afterName : readAttributes(afterName, element);
  if (closer === FAILED) return FAILED;
  const isEmpty = byteAt(closer) === SLASH;
  if (isEmpty && byteAt(closer + 1) !== GREATER) return fail(closer + 1);
  const end = closer + (isEmpty ? 2 : 1);
  if ((head & HAS_RULES) !== 0 && !applyRules(element, tapeEnd, end)) return fail(at);
  setField(element, TEXT, textLength());
  if (isEmpty) {
    closeElement(element, end, end);
  } else {
    frame += FRAME_BYTES;
    room--;
    store<i32>(frame, element, ELEMENT);
    store<i32>(frame, afterName - name, NAME_LENGTH);
  }
  return end;
}

/** The host knows what was opened before the scan, so it gets the name to compare. `flags` go into the token. */
export function readOuterEndTag(at: i32, flags: i32): i32 {
  const afterName = nameEnd(at + 2);
  const closer = skipSpace(afterName);
  if (byteAt(closer) !== GREATER) return fail(closer);
  const head = lookUp(at + 2, afterName - at - 2);
  if (head === 0 || openBefore === 0) return fail(at);
  addToken(head | CLOSE | flags, at, textLength(), closer + 1 - INPUT);
  if (flags === 0) {
    openBefore--;
    room = min(room + 1, MOST_FRAMES);
  }
  return closer + 1;
}

/** What an end tag of another name means is for the host to judge. So all that is open is left to it, and stays open here. */
function readUnpairedEndTag(at: i32): i32 {
  openBefore += (frame - STACK) / FRAME_BYTES;
  const next = readOuterEndTag(at, IS_UNPAIRED);
  for (; next !== FAILED && frame > STACK; frame -= FRAME_BYTES) setField(load<i32>(frame, ELEMENT), SPAN, LEFT_OPEN);
  return next;
}

export function readEndTag(at: i32): i32 {
  if (frame === STACK) return readOuterEndTag(at, 0);
  const element = load<i32>(frame, ELEMENT);
  const length = load<i32>(frame, NAME_LENGTH);
  const same = commonLength(INPUT + field(element, OFFSET) + 1, at + 2, length);
  const closer = skipSpace(at + 2 + same);
  if (same < length || byteAt(closer) !== GREATER) return readUnpairedEndTag(at);
  frame -= FRAME_BYTES;
  room++;
  closeElement(element, at, closer + 1);
  return closer + 1;
}
