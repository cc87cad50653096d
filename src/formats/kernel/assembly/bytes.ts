/** The bytes that have a meaning, and ways to find them sixteen at a time. */

export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;
export const BANG = 0x21;
export const QUOTE = 0x22;
export const HASH = 0x23;
export const AMPERSAND = 0x26;
export const APOSTROPHE = 0x27;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const DASH = 0x2d;
export const DOT = 0x2e;
export const SLASH = 0x2f;
export const ZERO = 0x30;
export const COLON = 0x3a;
export const SEMICOLON = 0x3b;
export const LESS = 0x3c;
export const EQUALS = 0x3d;
export const GREATER = 0x3e;
export const QUESTION_MARK = 0x3f;
export const OPEN_BRACKET = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_BRACKET = 0x5d;
export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;
/** Set in a letter, it makes that lower case. */
export const LOWER_CASE = 0x20;

export function byteAt(at: i32): i32 {
  return load<u8>(at);
}

/** Each lane is all ones where the byte is the one sought. */
export function matches(bytes: v128, sought: i32): v128 {
  return i8x16.eq(bytes, i8x16.splat(sought as i8));
}

export function isSpace(byte: i32): bool {
  return byte === SPACE || byte === LF || byte === TAB || byte === CR;
}

export function isDigit(byte: i32): bool {
  return ((byte - ZERO) as u32) < 10;
}

/** Gives -1 for a byte that is none. */
export function hexDigit(byte: i32): i32 {
  if (isDigit(byte)) return byte - ZERO;
  const letter = (byte | LOWER_CASE) - 0x61;
  return (letter as u32) < 6 ? letter + 10 : -1;
}

/** The address of the first byte that is not white space. */
export function skipSpace(from: i32): i32 {
  if (byteAt(from) > SPACE) return from;
  if (byteAt(from) === SPACE && byteAt(from + 1) > SPACE) return from + 1;
  let at = from;
  while (true) {
    const bytes = v128.load(at);
    const blanks = v128.or(matches(bytes, SPACE), matches(bytes, TAB));
    const spaces = i8x16.bitmask(v128.or(blanks, v128.or(matches(bytes, LF), matches(bytes, CR))));
    if (spaces !== 0xffff) return at + ctz(~spaces);
    at += 16;
  }
}

/** How many bytes from two addresses are the same, up to `length`. */
export function commonLength(first: i32, second: i32, length: i32): i32 {
  for (let index = 0; index < length; index += 16) {
    const same = i8x16.bitmask(i8x16.eq(v128.load(first + index), v128.load(second + index)));
    if (same !== 0xffff) return min(index + ctz(~same), length);
  }
  return length;
}
