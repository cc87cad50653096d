/** The outline in a checkpoint: a list of paths, each after its parent. */
import { addChild, descendantsOf, ITEMS, markRecord, OTHERS, type Outline } from '../../formats/outline.js';
import { count, demand, flag, listOf, location, objectOf, oneOf, text, type Of, type Shape } from '../shape.js';

const unnamed = oneOf(ITEMS, OTHERS);
const key: Shape<Outline['key']> = (value, path) => (typeof value === 'string' ? text : unnamed)(value, path);

/** `parent` counts from 1 in the list, and 0 is the input. */
const paths = listOf(objectOf({ parent: count, key, location, count, holdsRecords: flag }));

export type StoredOutline = Of<typeof paths>;

export const outlineShape: Shape<StoredOutline> = (value, path) => {
  const stored = paths(value, path);
  demand(
    stored.every(({ parent }, index) => parent <= index),
    `${path} has a path before its parent`,
  );
  return stored;
};

export function saveOutline(root: Outline): StoredOutline {
  const all = descendantsOf(root);
  const numbers = new Map<Outline | undefined, number>(all.map((path, index) => [path, index + 1]));
  return all.map(({ parent, key, location, count, holdsRecords }) => ({
    parent: numbers.get(parent) ?? 0,
    key,
    location: { ...location },
    count,
    holdsRecords,
  }));
}

/** Adds the paths to an outline that is empty. */
export function restoreOutline(stored: StoredOutline, root: Outline): void {
  const all = [root];
  for (const { parent, key, location, count, holdsRecords } of stored) {
    const path = addChild(all[parent], key, location);
    path.count = count;
    if (holdsRecords) markRecord(path);
    all.push(path);
  }
}
