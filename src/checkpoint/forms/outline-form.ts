/** The outline in a checkpoint. Where names are data it has thousands of paths, so they are stored only if needed. */
import { addChild, descendantsOf, ITEMS, markRecord, OTHERS, type Outline } from '../../formats/outline.js';
import { count, demand, flag, listOf, location, objectOf, oneOf, orNull, text, type Of, type Shape } from '../shape.js';

const unnamed = oneOf(ITEMS, OTHERS);
const key: Shape<Outline['key']> = (value, path) => (typeof value === 'string' ? text : unnamed)(value, path);

const outlineFields = objectOf({
  /** A hint may name it at any time. */
  firstRoot: orNull(key),
  /** `parent` counts from 1 in the list, and 0 is the input. */
  paths: orNull(listOf(objectOf({ parent: count, key, location, count, holdsRecords: flag }))),
});

type StoredOutline = Of<typeof outlineFields>;

export const outlineShape: Shape<StoredOutline> = (value, path) => {
  const stored = outlineFields(value, path);
  demand(!stored.paths?.some(({ parent }, index) => parent > index), `${path} has a path before its parent`);
  return stored;
};

function savePaths(root: Outline): StoredOutline['paths'] {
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

export function saveOutline(root: Outline, withPaths: boolean): StoredOutline {
  const [firstRoot = null] = root.children.keys();
  return { firstRoot, paths: withPaths ? savePaths(root) : null };
}

/** For an outline that is empty. */
export function restoreOutline({ firstRoot, paths }: StoredOutline, root: Outline): void {
  if (!paths && firstRoot !== null) markRecord(addChild(root, firstRoot, root.location));
  const all = [root];
  for (const { parent, key, location, count, holdsRecords } of paths ?? []) {
    const path = addChild(all[parent], key, location);
    path.count = count;
    if (holdsRecords) markRecord(path);
    all.push(path);
  }
}
