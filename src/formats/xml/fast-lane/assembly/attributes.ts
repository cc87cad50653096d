/** Reads the attributes of a start tag. */
import { AMPERSAND, APOSTROPHE, byteAt, CR, EQUALS, GREATER, isSpace, LESS, LF } from '../../../kernel/assembly/bytes';
import { QUOTE, skipSpace, SLASH, SPACE } from '../../../kernel/assembly/bytes';
import { lookUp, newStamp, swapStamp } from '../../../kernel/assembly/names';
import { addToken, fail, FAILED, isTapeFull, textLength } from '../../../kernel/assembly/scan';
import { addUnit, copyText } from '../../../kernel/assembly/text';
import { ATTRIBUTE, HAS_NAMESPACES } from '../../../token';
import { nameEnd } from './name-end';
import { readReference } from './references';

/** Reads from after the opening quote. */
function readValue(from: i32, quote: i32): i32 {
  let at = from;
  do {
    at = copyText(at, quote, AMPERSAND, LESS, SPACE);
    const byte = byteAt(at);
    if (byte === quote) return at + 1;
    if (byte === AMPERSAND) {
      at = readReference(at, true);
    } else {
      if (!isSpace(byte)) return fail(at);
      addUnit(SPACE);
      at += byte === CR && byteAt(at + 1) === LF ? 2 : 1;
    }
  } while (at !== FAILED);
  return FAILED;
}

/** Tells the element whether an attribute has a prefix. */
export function addAttribute(element: i32, head: i32, at: i32, textStart: i32): void {
  addToken(head | ATTRIBUTE, at, textStart, textLength());
  store<i32>(element, load<i32>(element) | (head & HAS_NAMESPACES));
}

function readAttribute(at: i32, element: i32, stamp: i32): i32 {
  const end = nameEnd(at);
  const equals = skipSpace(end);
  if (byteAt(equals) !== EQUALS) return fail(equals);
  const opener = skipSpace(equals + 1);
  const quote = byteAt(opener);
  if (quote !== QUOTE && quote !== APOSTROPHE) return fail(opener);
  const head = inline.always(lookUp(at, end - at));
  if (head === 0 || swapStamp(head, stamp) === stamp || isTapeFull()) return fail(at);
  const textStart = textLength();
  const next = readValue(opener + 1, quote);
  addAttribute(element, head, at, textStart);
  return next;
}

/** Reads from after the name, up to the `/` or `>` that ends the tag. */
export function readAttributes(from: i32, element: i32): i32 {
  const stamp = newStamp();
  let at = from;
  do {
    const next = skipSpace(at);
    const byte = byteAt(next);
    if (byte === GREATER || byte === SLASH) return next;
    if (next === at) return fail(at);
    at = readAttribute(next, element, stamp);
  } while (at !== FAILED);
  return FAILED;
}
