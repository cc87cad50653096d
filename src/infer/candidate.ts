/** What the searches for records in XML and in JSON share. */
import { OTHERS } from '../formats/outline.js';
import { areData } from './data-keys.js';
import { childrenOf, type PathTree } from './path-tree.js';

/** A path that may become a type. */
export interface Candidate {
  readonly name: string;
  readonly selector: string;
  readonly count: number;
}

export const NO_NAME = 'record';

export function hasDataKeys(tree: PathTree): boolean {
  const keys = childrenOf(tree).flatMap(({ key, count }) => (typeof key === 'string' ? [{ key, count }] : []));
  return tree.children.has(OTHERS) || areData(keys, tree.count);
}
