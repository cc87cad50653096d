/** Tells the sections of a file, which are too large for records, and the values that stand beside their rows. */
import { DEFAULT_LIMITS } from '../formats/limits.js';
import { ITEMS, OTHERS } from '../formats/outline.js';
import { childrenOf, holdsRepeats, isLeaf, type PathTree } from './path-tree.js';

/** A value of more bytes is not copied into every row. */
const LARGEST_VALUE = 16 * 1024;

type IsRow = (tree: PathTree) => boolean;

function crowdedIn(tree: PathTree, isRow: IsRow): number {
  const bytesOf = (child: PathTree): number => Math.max(isRow(child) ? child.crowded : 0, crowdedIn(child, isRow));
  return childrenOf(tree).reduce((bytes, child) => bytes + bytesOf(child), 0);
}

export function isPastLimit({ largest }: PathTree): boolean {
  return largest > DEFAULT_LIMITS.recordSize;
}

/** One is past the size limit, or most of what they all hold is rows in crowds. A rare long list does not make it so. */
export function isSection(tree: PathTree, isRow: IsRow = () => true): boolean {
  return (isPastLimit(tree) && holdsRepeats(tree)) || crowdedIn(tree, isRow) * 2 > tree.bytes;
}

/** Whether the rows beside it can take it whole: it is small, and nothing repeats in it but the scalars of an array. */
export function isValue(tree: PathTree): boolean {
  const isPart = (part: PathTree): boolean => (part.key === ITEMS ? isLeaf(part) : isValue(part));
  return !tree.repeats && tree.key !== OTHERS && tree.largest <= LARGEST_VALUE && childrenOf(tree).every(isPart);
}
