/** Counts lines and columns in the input window, for the locator. */
import { COLUMN_UNITS, INPUT } from '../memory-map';
import { CR, LF, matches } from './bytes';

/** A bit for each of the next sixteen bytes that lies before `end`. */
function before(at: i32, end: i32): i32 {
  return (1 << min(end - at, 16)) - 1;
}

/** Every byte that starts a character is one UTF-16 unit, and one that starts four bytes is two. */
function countUnits(from: i32, end: i32): i32 {
  let units = 0;
  for (let at = from; at < end; at += 16) {
    const bytes = v128.load(at);
    const starts = i8x16.bitmask(i8x16.gt_s(bytes, i8x16.splat(-65)));
    const pairs = i8x16.bitmask(i8x16.ge_u(bytes, i8x16.splat(-16)));
    units += popcnt(starts & before(at, end)) + popcnt(pairs & before(at, end));
  }
  return units;
}

/** Whether 64 bytes are all ASCII, and have no line end. As signed numbers, the bytes of wide characters are low too. */
function arePlain(at: i32): bool {
  const first = i8x16.min_s(v128.load(at), v128.load(at, 16));
  const second = i8x16.min_s(v128.load(at, 32), v128.load(at, 48));
  return !v128.any_true(i8x16.le_s(i8x16.min_s(first, second), i8x16.splat(CR as i8)));
}

/** How many lines end between two offsets. The units after the last of them go to `COLUMN_UNITS`. */
export function countLines(from: i32, to: i32): i32 {
  const end = INPUT + to;
  let lines = 0;
  let lineStart = INPUT + from;
  let wide = 0;
  for (let at = lineStart; at < end;) {
    const blockEnd = min(at + 64, end);
    if (arePlain(at)) at = blockEnd;
    for (; at < blockEnd; at += 16) {
      const bytes = v128.load(at);
      const feeds = matches(bytes, LF);
      const breaks = i8x16.bitmask(v128.or(feeds, matches(bytes, CR))) & before(at, end);
      const secondHalves = i8x16.bitmask(v128.and(feeds, matches(v128.load(at - 1), CR)));
      lines += popcnt(breaks & ~secondHalves);
      lineStart = select(at + 32 - clz(breaks), lineStart, breaks !== 0);
      wide |= i8x16.bitmask(bytes);
    }
  }
  store<i32>(COLUMN_UNITS, wide === 0 ? end - lineStart : countUnits(lineStart, end));
  return lines;
}
