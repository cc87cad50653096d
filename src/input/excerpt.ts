import type { Place, Span } from '../diagnostics/fault.js';
import { detach } from './strings.js';
import type { TextBuffer } from './text-buffer.js';

/** How far an excerpt looks back. The buffer keeps this much, and one more, before whatever may yet be blamed. */
export const LOOK_BACK = 60;
const LONGEST_CULPRIT = 60;
const LOOK_AHEAD = 40;

/** A window of the line around a span, which reaches no further than `limit`. */
export function excerpt(buffer: TextBuffer, { start, end }: Span, limit: number): Omit<Place, 'location'> {
  let before = buffer.slice(Math.max(0, start - LOOK_BACK - 1), start);
  before = before.slice(Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1);
  if (before.length > LOOK_BACK) before = `…${before.slice(1).replace(/^[\udc00-\udfff]/, '')}`;

  const culprit = Math.min(end - start, LONGEST_CULPRIT);
  const room = culprit + LOOK_AHEAD;
  const [line] = buffer.slice(start, Math.min(start + room + 1, limit, buffer.end)).split(/[\r\n]/, 1);
  const rest = line.length > room ? `${line.slice(0, room).replace(/[\ud800-\udbff]$/, '')}…` : line;

  if (before === '' && rest === '') return {};
  const highlight = { start: before.length, end: before.length + Math.min(culprit, rest.length) };
  return { excerpt: detach(before + rest), highlight };
}
