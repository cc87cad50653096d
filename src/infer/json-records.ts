/** Chooses the JSON values that are records. */
import { ITEMS } from '../formats/outline.js';
import { memberStep } from '../model/selectors/jsonpath.js';
import { type Candidate, hasDataKeys, NO_NAME, SECTION_SIZE } from './candidate.js';
import { childrenOf, type PathTree, totalOf } from './path-tree.js';

interface Collection extends Candidate {
  /** Whether its values are scalars, which are records only for want of better. */
  readonly isFlat: boolean;
}

/** So many members that look alike are the values of a map. */
const FEWEST_ALIKE = 10;

/** Where there is no array or map of objects, the top value is the record, or its items are. */
export function jsonRecords(tree: PathTree): Candidate[] {
  const [top] = childrenOf(tree);
  const found = top ? collections(top, '$', NO_NAME) : [];
  const nested = found.filter(({ isFlat }) => !isFlat);
  if (nested.length > 0) return nested;
  const long = found.filter(({ count, selector }) => count >= SECTION_SIZE || selector === '$[*]');
  return long.length > 0 ? long : [{ name: NO_NAME, selector: '$', count: 1 }];
}

function collections(value: PathTree, selector: string, name: string): Collection[] {
  const members = childrenOf(value);
  const isArray = value.children.has(ITEMS);
  if (isArray || hasDataKeys(value) || areAlike(members)) {
    const isFlat = members.every(({ children }) => children.size === 0);
    return [{ name, selector: selector + (isArray ? '[*]' : '.*'), count: totalOf(members), isFlat }];
  }
  return members.flatMap((it) =>
    typeof it.key === 'string' ? collections(it, selector + memberStep(it.key), it.key) : [],
  );
}

/** Whether they are many objects, and nine in ten have some key in common. */
function areAlike(members: readonly PathTree[]): boolean {
  if (members.length < FEWEST_ALIKE) return false;
  const isCommon = (key: unknown): boolean =>
    typeof key === 'string' && members.filter(({ children }) => children.has(key)).length >= members.length * 0.9;
  return [...members[0].children.keys()].some(isCommon);
}
