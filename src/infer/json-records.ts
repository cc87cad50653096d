/** Chooses the JSON values that are records. */
import { ITEMS } from '../formats/outline.js';
import { memberStep } from '../model/selectors/jsonpath.js';
import { type Candidate, hasDataKeys, NO_NAME } from './candidate.js';
import { CROWD } from './measures.js';
import { childrenOf, isLeaf, mergeTrees, type PathTree, totalOf } from './path-tree.js';
import { isPastLimit, isSection, isValue } from './sections.js';

interface Collection extends Candidate {
  /** Whether its values are scalars, which are records only for want of better. */
  readonly isFlat: boolean;
}

/** So many members that look alike are the values of a map. */
const FEWEST_ALIKE = 10;

/** Where there is no array or map of objects, the top value is the record, or its items are. */
export function jsonRecords(tree: PathTree): Candidate[] {
  const [top] = childrenOf(tree);
  const found = top ? collections(top, '$', NO_NAME, false) : [];
  const nested = found.filter(({ isFlat }) => !isFlat);
  if (nested.length > 0) return nested;
  const long = found.filter(({ count, selector }) => count >= CROWD || selector === '$[*]' || isPastLimit(top));
  return long.length > 0 ? long : [{ name: NO_NAME, selector: '$', count: 1 }];
}

/** In a section, a value is an outer field of the rows, and holds no records. */
function collections(value: PathTree, selector: string, name: string, isInSection: boolean): Collection[] {
  const members = childrenOf(value);
  const isArray = value.children.has(ITEMS);
  if (isArray || hasDataKeys(value) || areAlike(members)) {
    const each = selector + (isArray ? '[*]' : '.*');
    const rows = rowsIn(members.reduce(mergeTrees), each, name);
    return rows.length > 0 ? rows : [{ name, selector: each, count: totalOf(members), isFlat: members.every(isLeaf) }];
  }
  return members.flatMap((it) =>
    typeof it.key === 'string' && !(isInSection && isValue(it))
      ? collections(it, selector + memberStep(it.key), it.key, isInSection)
      : [],
  );
}

/** The records a level further in, if the values are sections. Coordinates and vectors are no rows, however many. */
export function rowsIn(value: PathTree, selector: string, name: string): Collection[] {
  if (!isSection(value, (row) => !isLeaf(row) && !row.children.has(ITEMS))) return [];
  const found = collections(value, selector, name, true);
  const nested = found.filter(({ isFlat }) => !isFlat);
  return nested.length > 0 ? nested : found.map((it) => ({ ...it, isFlat: false }));
}

/** Whether they are many objects, and nine in ten have some key in common. */
function areAlike(members: readonly PathTree[]): boolean {
  if (members.length < FEWEST_ALIKE) return false;
  const isCommon = (key: unknown): boolean =>
    typeof key === 'string' && members.filter(({ children }) => children.has(key)).length >= members.length * 0.9;
  return [...members[0].children.keys()].some(isCommon);
}
