import type { Place, Span } from '../diagnostics/fault.js';
import type { ByteBuffer } from './byte-buffer.js';
import { detach } from './strings.js';

// In UTF-16 units.
const LOOK_BACK = 60;
const LONGEST_CULPRIT = 60;
const LOOK_AHEAD = 40;

/** Bytes enough for so many units, and for one more to show that the line goes on. */
const bytesFor = (units: number): number => 3 * (units + 2);

/** The buffer keeps this much before whatever may yet be blamed. */
export const LOOK_BACK_BYTES = bytesFor(LOOK_BACK);

/** A window of the line around a span, which reaches no further than `limit`, nor back past a `gap` in the buffer. */
export function excerpt(buffer: ByteBuffer, { start, end }: Span, limit: number, gap = -1): Omit<Place, 'location'> {
  const upTo = (last: number, units: number): string =>
    buffer.text(start, buffer.boundary(Math.min(last, buffer.end, start + bytesFor(units))));

  let before = buffer.text(Math.max(buffer.start, gap, start - LOOK_BACK_BYTES), start);
  before = (gap >= 0 ? `…${before}` : before).slice(-LOOK_BACK - 1);
  before = before.slice(Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1);
  if (before.length > LOOK_BACK) before = `…${before.slice(1).replace(/^[\udc00-\udfff]/, '')}`;

  const culprit = Math.min(upTo(end, LONGEST_CULPRIT).length, LONGEST_CULPRIT);
  const room = culprit + LOOK_AHEAD;
  const [line] = upTo(limit, room).split(/[\r\n]/, 1);
  const rest = line.length > room ? `${line.slice(0, room).replace(/[\ud800-\udbff]$/, '')}…` : line;

  if (before === '' && rest === '') return {};
  const highlight = { start: before.length, end: before.length + Math.min(culprit, rest.length) };
  return { excerpt: detach(before + rest), highlight };
}
