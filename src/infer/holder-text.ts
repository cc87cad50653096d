/**
 * An outline shows no text, so a lone paragraph with two bold words looks like a list of two. This reads the small
 * elements that hold something which repeats, and marks those with text of their own.
 */
import { defineModel, read, ReadError, type ReadOptions, type Source, type Visitor } from '../index.js';
import { isObject } from '../model/schemas/subschemas.js';
import { childrenOf, elementStep, holdsRepeats, type PathTree } from './path-tree.js';

/** A holder of more is not read, as it would have to fit into memory. */
const MOST_ELEMENTS = 5000;

interface Holder {
  readonly tree: PathTree;
  readonly select: string;
}

function sizeOf(tree: PathTree): number {
  return childrenOf(tree).reduce((size, child) => size + sizeOf(child), tree.count);
}

function smallHolders(parent: PathTree, selector: string): Holder[] {
  return childrenOf(parent).flatMap((tree) => {
    const step = elementStep(tree);
    if (tree.repeats || step === '*' || !holdsRepeats(tree)) return [];
    const select = `${selector}/${step}`;
    return sizeOf(tree) <= MOST_ELEMENTS ? [{ tree, select }] : smallHolders(tree, select);
  });
}

function mark(tree: PathTree, value: unknown): void {
  if (!isObject(value) || tree.children.size === 0) return;
  tree.hasText ||= '#text' in value;
  for (const [key, member] of Object.entries(value)) {
    const child = tree.children.get(key);
    if (child && !child.repeats) mark(child, member);
  }
}

export function hasHolders(top: PathTree): boolean {
  return smallHolders(top, '').length > 0;
}

/** Faults are left for the pass that learns the records, and a failure here only leaves elements unmarked. */
export async function markHolderText(
  top: PathTree,
  source: Source,
  options: ReadOptions,
  progress: Visitor['progress'],
): Promise<void> {
  const holders = smallHolders(top, '');
  const model = defineModel(Object.fromEntries(holders.map(({ select }, index) => [index, { select }])));
  let unread = holders.length;
  const visitor: Visitor = {
    node({ type, value }, context) {
      mark(holders[Number(type)].tree, value);
      if (--unread === 0) context.stop();
    },
    diagnostic: () => undefined,
    progress,
  };
  await read(source, model, visitor, options).catch((error: unknown) => {
    if (!(error instanceof ReadError)) throw error;
  });
}
