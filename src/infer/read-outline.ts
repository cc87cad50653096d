import type { Visitor } from '../events.js';
import type { Source } from '../input/source.js';
import { defineModel, type FormatName } from '../model/model.js';
import type { ReadOptions } from '../api/options.js';
import { readWith } from '../api/read.js';
import { Measurer } from './measures.js';
import { type PathTree, treeOf } from './path-tree.js';

/** Reads a source with no selector, for the paths that it has. Faults short of fatal ones are passed over. */
export async function survey(
  source: Source,
  options: ReadOptions = {},
  progress?: Visitor['progress'],
): Promise<{ format: FormatName; tree: PathTree }> {
  const measurer = new Measurer();
  const { cursor } = await readWith(
    { types: [], pathListener: measurer.count },
    source,
    defineModel({ any: {} }),
    { diagnostic: () => undefined, progress },
    options,
  );
  measurer.finish();
  // Only empty NDJSON is read to its end without a format being found.
  return { format: cursor.format ?? 'ndjson', tree: treeOf(cursor.outline, measurer) };
}
