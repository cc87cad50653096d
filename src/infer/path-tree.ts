/** The paths of one or more inputs, from which the records are chosen. */
import type { Outline, OutlineKey } from '../formats/outline.js';
import type { FormatName } from '../model/model.js';
import { parseXPath } from '../model/selectors/xpath.js';
import { addMeasures, type Measurer, type Measures } from './measures.js';

export interface PathTree extends Readonly<Measures> {
  readonly key: OutlineKey;
  readonly count: number;
  /** Whether some parent has more than one. */
  readonly repeats: boolean;
  /** XML: whether text was seen beside its children. */
  hasText: boolean;
  readonly children: ReadonlyMap<OutlineKey, PathTree>;
}

export type Trees = { [Format in FormatName]?: PathTree };

export function treeOf(outline: Outline, measurer: Measurer): PathTree {
  const { key, count, children } = outline;
  const measures = measurer.measuresOf(outline);
  return {
    ...measures,
    key,
    // The input as a whole has no count.
    count: Math.max(count, 1),
    repeats: count > measures.holders,
    hasText: false,
    children: new Map([...children].map(([name, child]) => [name, treeOf(child, measurer)])),
  };
}

export function mergeTrees(a: PathTree, b: PathTree): PathTree {
  const children = new Map(a.children);
  for (const [key, child] of b.children) {
    const known = children.get(key);
    children.set(key, known ? mergeTrees(known, child) : child);
  }
  return {
    ...addMeasures(a, b),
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

export function isLeaf({ children }: PathTree): boolean {
  return children.size === 0;
}

export function holdsRepeats(tree: PathTree): boolean {
  return childrenOf(tree).some((child) => child.repeats || holdsRepeats(child));
}

export function localName(name: string): string {
  return name.replace(/^.*:/, '');
}

/** XML allows a few characters in names that a selector does not. */
export function isXmlName(name: string): boolean {
  try {
    return parseXPath(`/${name}`).length > 0;
  } catch {
    return false;
  }
}

/** An element's name in a selector, or else `*`. */
export function elementStep({ key }: PathTree): string {
  return typeof key === 'string' && isXmlName(key) ? key : '*';
}
