/** Turns the input's UTF-8, which has been validated, into the UTF-16 beside the tape. */
import { byteAt, matches, SPACE } from './bytes';
import { setTextEnd, textEnd } from './scan';

export function addUnit(unit: i32): void {
  store<u16>(textEnd, unit);
  setTextEnd(textEnd + 2);
}

/** Gives the address after it. */
function storeCodePoint(out: i32, code: i32): i32 {
  if (code < 0x10000) {
    store<u16>(out, code);
    return out + 2;
  }
  store<u16>(out, 0xd7c0 + (code >> 10));
  store<u16>(out, 0xdc00 | (code & 0x3ff), 2);
  return out + 4;
}

export function addCodePoint(code: i32): void {
  setTextEnd(storeCodePoint(textEnd, code));
}

/** Stores all sixteen as if they were ASCII. The caller moves on past those that are. */
export function widen(out: i32, bytes: v128): void {
  v128.store(out, i16x8.extend_low_i8x16_u(bytes));
  v128.store(out, i16x8.extend_high_i8x16_u(bytes), 16);
}

function trailBits(at: i32): i32 {
  return byteAt(at) & 0x3f;
}

/**
 * Copies characters up to the next that needs thought: one of three bytes, a control character other than `allowed`,
 * U+FFFE or U+FFFF. Gives its address. This is where a kernel spends most of its time.
 */
export function copyText(from: i32, first: i32, second: i32, third: i32, allowed: i32): i32 {
  let at = from;
  let out = textEnd;
  while (true) {
    const bytes = v128.load(at);
    widen(out, bytes);
    // As signed numbers, the bytes of wide characters are below a space too.
    const odd = v128.andnot(i8x16.lt_s(bytes, i8x16.splat(SPACE as i8)), matches(bytes, allowed));
    const sought = v128.or(matches(bytes, first), v128.or(matches(bytes, second), matches(bytes, third)));
    const stops = i8x16.bitmask(v128.or(odd, sought));
    if (stops === 0) {
      at += 16;
      out += 32;
      continue;
    }
    at += ctz(stops);
    out += ctz(stops) << 1;
    let lead = byteAt(at);
    if (lead < 0x80) break;
    // In most scripts one wide character follows another, and a vector would be loaded for each in vain.
    do {
      if (lead < 0xe0) {
        store<u16>(out, ((lead & 0x1f) << 6) | trailBits(at + 1));
        at += 2;
        out += 2;
      } else if (lead < 0xf0) {
        const code = ((lead & 0x0f) << 12) | (trailBits(at + 1) << 6) | trailBits(at + 2);
        if (code >= 0xfffe) break;
        store<u16>(out, code);
        at += 3;
        out += 2;
      } else {
        const high = ((lead & 0x07) << 18) | (trailBits(at + 1) << 12);
        out = storeCodePoint(out, high | (trailBits(at + 2) << 6) | trailBits(at + 3));
        at += 4;
      }
      lead = byteAt(at);
    } while (lead >= 0x80);
    if (lead >= 0x80) break;
  }
  setTextEnd(out);
  return at;
}
