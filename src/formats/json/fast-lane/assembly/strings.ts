/** Reads strings and keys. */
import { BACKSLASH, byteAt, CR, hexDigit, LF, matches, QUOTE, SLASH, SPACE, TAB } from '../../../kernel/assembly/bytes';
import { fail, FAILED } from '../../../kernel/assembly/scan';
import { addUnit, copyText } from '../../../kernel/assembly/text';

const U = 0x75;

/** The character that a letter after a backslash stands for, or 0. */
function escapedBy(letter: i32): i32 {
  if (letter === QUOTE || letter === BACKSLASH || letter === SLASH) return letter;
  if (letter === 0x6e) return LF;
  if (letter === 0x74) return TAB;
  if (letter === 0x72) return CR;
  return letter === 0x62 ? 0x08 : letter === 0x66 ? 0x0c : 0;
}

/** The unit that `\uXXXX` stands for. If the escape is none, this fails and gives -1. */
function unitAt(at: i32): i32 {
  let unit = 0;
  for (let index = 0; index < 6; index++) {
    const byte = byteAt(at + index);
    if (index === 0 ? byte !== BACKSLASH : index === 1 ? byte !== U : hexDigit(byte) < 0) return fail(at + index) - 1;
    if (index > 1) unit = (unit << 4) | hexDigit(byte);
  }
  return unit;
}

function readEscape(at: i32): i32 {
  const character = escapedBy(byteAt(at + 1));
  const unit = character !== 0 ? character : unitAt(at);
  if (unit < 0) return FAILED;
  addUnit(unit);
  if (character !== 0) return at + 2;
  if (unit >> 11 !== 0x1b) return at + 6;
  // Half a pair is for the careful lane, as a browser's decoder would change it.
  if (unit >= 0xdc00) return fail(at);
  const second = unitAt(at + 6);
  if (second < 0) return FAILED;
  addUnit(second);
  return second >> 10 === 0x37 ? at + 12 : fail(at);
}

/** Reads from after the opening quote. */
export function readString(from: i32): i32 {
  let at = from;
  do {
    at = copyText(at, QUOTE, BACKSLASH, BACKSLASH, SPACE);
    const byte = byteAt(at);
    if (byte === QUOTE) return at + 1;
    at = byte === BACKSLASH ? readEscape(at) : fail(at);
  } while (at !== FAILED);
  return FAILED;
}

/** The closing quote of a key, or a control character before it. Its escapes are for the host to read. */
export function keyEnd(from: i32): i32 {
  let at = from;
  while (true) {
    const bytes = v128.load(at);
    const controls = i8x16.lt_u(bytes, i8x16.splat(SPACE as i8));
    const stops = i8x16.bitmask(v128.or(controls, v128.or(matches(bytes, QUOTE), matches(bytes, BACKSLASH))));
    if (stops === 0) {
      at += 16;
      continue;
    }
    at += ctz(stops);
    if (byteAt(at) !== BACKSLASH) return at;
    at += 2;
  }
}
