/** What a checkpoint holds of an open level in any format. Its depth, path and selector states are derived again. */
import type { Ancestor } from '../../events.js';
import { depthOf, type Cursor, type Level } from '../../formats/cursor.js';
import { findChild, ITEMS } from '../../formats/outline.js';
import type { Waiting } from '../../formats/selection.js';
import { NO_WATCHES } from '../../formats/surroundings/holdings.js';
import { count, location, objectOf, orNull, text, type Of } from '../shape.js';

/** What levels of all formats have. The place is that of the start tag or bracket, which is blamed if it is never closed. */
export const LEVEL_FIELDS = {
  location,
  end: count,
  excerpt: orNull(objectOf({ text, start: count, end: count })),
};

type StoredLevel = { [Name in keyof typeof LEVEL_FIELDS]: Of<(typeof LEVEL_FIELDS)[Name]> };

/** Outermost first. */
export function levelsOf<Syntax>(cursor: Cursor<unknown, Syntax>): Level<Syntax>[] {
  const levels: Level<Syntax>[] = [];
  for (let { level } = cursor; level; level = level.parent) levels.push(level);
  return levels.reverse();
}

export function saveLevel({ location, end, place }: Level): StoredLevel {
  const excerpt = place?.excerpt !== undefined && place.highlight ? { text: place.excerpt, ...place.highlight } : null;
  return { location: { ...location }, end, excerpt };
}

/** Opens a level in the cursor's innermost. */
export function restoreLevel<Syntax>(
  cursor: Cursor<unknown, Syntax>,
  { location, end, excerpt }: StoredLevel,
  { name, attributes }: Ancestor,
  waiting: Waiting,
  syntax: Syntax,
): Level<Syntax> {
  const parent = cursor.level;
  const outerPath = parent ? parent.outline : cursor.outline;
  const key = typeof name === 'number' ? ITEMS : name;
  const shown = excerpt && { excerpt: excerpt.text, highlight: { start: excerpt.start, end: excerpt.end } };
  return (cursor.level = {
    name,
    attributes,
    start: location.offset,
    end,
    parent,
    depth: depthOf(cursor) + 1,
    outline: outerPath && findChild(outerPath, key, location.offset, { locate: () => location }),
    location,
    waiting,
    syntax,
    place: { location, ...shown },
    ancestor: undefined,
    ancestors: undefined,
    holdings: undefined,
    watches: NO_WATCHES,
  } satisfies Required<Level<Syntax>>);
}
