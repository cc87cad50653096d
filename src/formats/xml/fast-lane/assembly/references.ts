/** Reads what starts with `&`. */
import { AMPERSAND, APOSTROPHE, byteAt, CR, GREATER, HASH, hexDigit } from '../../../kernel/assembly/bytes';
import { LESS, LF, QUOTE, SEMICOLON, SPACE, TAB } from '../../../kernel/assembly/bytes';
import { lookUp } from '../../../kernel/assembly/names';
import { fail } from '../../../kernel/assembly/scan';
import { addCodePoint, addUnit } from '../../../kernel/assembly/text';
import { expandEntity } from './host';
import { nameEnd } from './name-end';

const HEX_MARK = 0x78;
const LAST_CODE_POINT = 0x10ffff;

function isLegal(code: i32): bool {
  if (code < SPACE) return code === TAB || code === LF || code === CR;
  return code < 0xd800 || (code > 0xdfff && code >> 1 !== 0x7fff && code <= LAST_CODE_POINT);
}

function readNumbered(from: i32): i32 {
  const radix = byteAt(from) === HEX_MARK ? 16 : 10;
  let at = radix === 16 ? from + 1 : from;
  let code = 0;
  for (; (hexDigit(byteAt(at)) as u32) < (radix as u32) && code <= LAST_CODE_POINT; at++) {
    code = code * radix + hexDigit(byteAt(at));
  }
  if (byteAt(at) !== SEMICOLON || !isLegal(code)) return fail(at);
  addCodePoint(code);
  return at + 1;
}

/** The character that one of XML's own five names stands for, or 0. The numbers are their bytes, last first. */
function predefined(name: i32, length: i32): i32 {
  const bytes = load<i32>(name);
  if (length === 2) return (bytes & 0xffff) === 0x746c ? LESS : (bytes & 0xffff) === 0x7467 ? GREATER : 0;
  if (length === 3) return (bytes & 0xffffff) === 0x706d61 ? AMPERSAND : 0;
  return length !== 4 ? 0 : bytes === 0x746f7571 ? QUOTE : bytes === 0x736f7061 ? APOSTROPHE : 0;
}

export function readReference(at: i32, inAttribute: bool): i32 {
  const name = at + 1;
  if (byteAt(name) === HASH) return readNumbered(name + 1);
  const end = nameEnd(name);
  if (byteAt(end) !== SEMICOLON) return fail(end);
  const character = predefined(name, end - name);
  if (character !== 0) {
    addUnit(character);
    return end + 1;
  }
  const head = lookUp(name, end - name);
  return head !== 0 && expandEntity(head, at, inAttribute) ? end + 1 : fail(at);
}
