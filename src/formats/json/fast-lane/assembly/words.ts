/** Reads numbers, `true`, `false` and `null`. Each function adds a token with a head and the place of its member. */
import { byteAt, DASH, DOT, isDigit, LOWER_CASE, PLUS, ZERO } from '../../../kernel/assembly/bytes';
import { addToken, fail, textLength } from '../../../kernel/assembly/scan';
import { addUnit } from '../../../kernel/assembly/text';
import { FALSE, NULL, NUMBER, NUMBER_TEXT, TEXT, TRUE } from '../../../token';
import { keptQuotient } from './long-fractions';

const E = 0x65;
/** So many digits fit a double, and so does that power of ten. One division then rounds as a full conversion would. */
const EXACT_DIGITS = 15;
/** So many digits and a point fit a 64-bit integer. Without the point, the number is too large for a double anyway. */
const LONG_DIGITS = 19;
/** Up to here, and with two digits of exponent, a number is finite. Any other needs a diagnostic. */
const MOST_DIGITS = 200;

// The bytes of each word as one number, last first.
const TRUE_BYTES: u64 = 0x65757274;
const FALSE_BYTES: u64 = 0x65736c6166;
const NULL_BYTES: u64 = 0x6c6c756e;

function skipDigits(from: i32): i32 {
  let at = from;
  while (isDigit(byteAt(at))) at++;
  return at;
}

function addAsText(from: i32, end: i32, head: i32, member: i32): i32 {
  const textStart = textLength();
  for (let at = from; at < end; at++) addUnit(byteAt(at));
  addToken(head | NUMBER_TEXT, member, textStart, textLength());
  return end;
}

function readNumber(from: i32, head: i32, member: i32): i32 {
  const first = byteAt(from) === DASH ? from + 1 : from;
  let at = first;
  let digits: i64 = 0;
  let scale: f64 = 1;
  for (; isDigit(byteAt(at)); at++) digits = digits * 10 + (byteAt(at) - ZERO);
  if (at === first || (byteAt(first) === ZERO && at > first + 1)) return fail(first);
  if (byteAt(at) === DOT) {
    if (!isDigit(byteAt(++at))) return fail(at);
    for (; isDigit(byteAt(at)); at++, scale *= 10) digits = digits * 10 + (byteAt(at) - ZERO);
  }
  if (at - first > MOST_DIGITS) return fail(first);
  if ((byteAt(at) | LOWER_CASE) === E) {
    const exponent = byteAt(at + 1) === PLUS || byteAt(at + 1) === DASH ? at + 2 : at + 1;
    const end = skipDigits(exponent);
    return end === exponent || end - exponent > 2 ? fail(exponent) : addAsText(from, end, head, member);
  }
  const length = at - first;
  const value =
    length <= EXACT_DIGITS ? (digits as f64) / scale : length <= LONG_DIGITS ? keptQuotient(digits, scale) : NaN;
  if (isNaN(value)) return addAsText(from, at, head, member);
  store<f64>(addToken(head | NUMBER, member, 0, 0) + TEXT * 4, first > from ? -value : value);
  return at;
}

function readLiteral(at: i32, bytes: u64, length: i32, head: i32, member: i32): i32 {
  const same = (ctz(load<u64>(at) ^ bytes) as i32) >> 3;
  if (same < length) return fail(at + same);
  addToken(head, member, 0, 0);
  return at + length;
}

export function readWord(at: i32, head: i32, member: i32): i32 {
  const first = byteAt(at) as u64;
  if (first === (TRUE_BYTES & 0xff)) return readLiteral(at, TRUE_BYTES, 4, head | TRUE, member);
  if (first === (FALSE_BYTES & 0xff)) return readLiteral(at, FALSE_BYTES, 5, head | FALSE, member);
  if (first === (NULL_BYTES & 0xff)) return readLiteral(at, NULL_BYTES, 4, head | NULL, member);
  return readNumber(at, head, member);
}
