/** The paths that the input has, outside the records or down to them, for hints and for inference. */
import type { Location } from '../events.js';
import { intern } from '../input/strings.js';

/** Past so many different children, the names are taken to be data, and the rest are counted as one. */
const MOST_CHILDREN = 200;
const MOST_PATHS = 5000;
const LONGEST_NAME = 200;

/** Stands for the items of an array, and for the children that have no room under their own name. */
export const ITEMS = 0;
export const OTHERS = 1;

export type OutlineKey = string | typeof ITEMS | typeof OTHERS;

/** One path. The tree of them is bounded in size. Without a parent it is the input, whose children are the roots. */
export interface Outline {
  readonly key: OutlineKey;
  readonly parent: Outline | undefined;
  readonly children: Map<OutlineKey, Outline>;
  /** Where it first occurs. */
  readonly location: Location;
  /** How often it occurs. */
  count: number;
  /** Whether records were found at or below it. */
  holdsRecords: boolean;
  /** What all paths of the tree share: how many more it has room for, and who listens. */
  readonly tree: { room: number; listener: PathListener | undefined };
}

/** Is told of each occurrence when it has been counted. It is for a read with no types: most records pass it by. */
export type PathListener = (path: Outline, position: number) => void;

interface Locating {
  locate(position: number): Location;
}

export function createOutline(location: Location, key: OutlineKey = '', parent?: Outline): Outline {
  const tree = parent ? parent.tree : { room: MOST_PATHS, listener: undefined };
  return { key, parent, children: new Map(), location, count: 0, holdsRecords: false, tree };
}

export function addChild(parent: Outline, key: OutlineKey, location: Location): Outline {
  const child = createOutline(location, typeof key === 'string' ? intern(key) : key, parent);
  parent.tree.room--;
  parent.children.set(child.key, child);
  return child;
}

/** The path of a child, which is located only if it is new. Gives undefined where the outline has no more room. */
export function findChild(parent: Outline, key: OutlineKey, position: number, locator: Locating): Outline | undefined {
  const child = parent.children.get(key);
  if (child) return child;
  if (typeof key === 'string' && (parent.children.size >= MOST_CHILDREN || key.length > LONGEST_NAME))
    return findChild(parent, OTHERS, position, locator);
  return parent.tree.room > 0 ? addChild(parent, key, locator.locate(position)) : undefined;
}

/** As `findChild`, and counts it. */
export function countChild(parent: Outline, key: OutlineKey, position: number, locator: Locating): Outline | undefined {
  const child = findChild(parent, key, position, locator);
  if (!child) return undefined;
  child.count++;
  child.tree.listener?.(child, position);
  return child;
}

export function markRecord(outline: Outline | undefined): void {
  for (let at = outline; at && !at.holdsRecords; at = at.parent) at.holdsRecords = true;
}

/** Whether a path occurs more than once within one parent. */
export function repeats({ count, parent }: Outline): boolean {
  return count > Math.max(parent?.count ?? 0, 1);
}

export function pathOf({ parent, key }: Outline): OutlineKey[] {
  return parent ? [...pathOf(parent), key] : [];
}

/** All paths below one, the shallow ones first. */
export function descendantsOf(outline: Outline): Outline[] {
  const all = [...outline.children.values()];
  for (const { children } of all) all.push(...children.values());
  return all;
}
