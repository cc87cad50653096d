/** The paths of one or more inputs, from which the records are chosen. */
import type { Outline, OutlineKey } from '../formats/outline.js';
import { parseXPath } from '../model/selectors/xpath.js';

export interface PathTree {
  readonly key: OutlineKey;
  readonly count: number;
  /** Whether it outnumbers its parent in some input. */
  readonly repeats: boolean;
  /** XML: whether text was seen beside its children. */
  hasText: boolean;
  readonly children: ReadonlyMap<OutlineKey, PathTree>;
}

export function treeOf({ key, count, children }: Outline, parentCount = 1): PathTree {
  // The input as a whole has no count.
  const own = Math.max(count, 1);
  const inner = [...children].map(([name, child]) => [name, treeOf(child, own)] as const);
  return { key, count: own, repeats: own > parentCount, hasText: false, children: new Map(inner) };
}

export function mergeTrees(a: PathTree, b: PathTree): PathTree {
  const children = new Map(a.children);
  for (const [key, child] of b.children) {
    const known = children.get(key);
    children.set(key, known ? mergeTrees(known, child) : child);
  }
  return {
    key: a.key,
    count: a.count + b.count,
    repeats: a.repeats || b.repeats,
    hasText: a.hasText || b.hasText,
    children,
  };
}

export function childrenOf({ children }: PathTree): PathTree[] {
  return [...children.values()];
}

export function totalOf(trees: readonly PathTree[]): number {
  return trees.reduce((total, { count }) => total + count, 0);
}

/** An element's name in a selector. XML allows a few characters in names that a selector does not; those are `*`. */
export function elementStep({ key }: PathTree): string {
  try {
    return typeof key === 'string' && parseXPath(`/${key}`).length > 0 ? key : '*';
  } catch {
    return '*';
  }
}
