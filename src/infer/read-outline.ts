import type { Visitor } from '../events.js';
import type { Source } from '../input/source.js';
import { defineModel, type FormatName } from '../model/model.js';
import type { Outline } from '../formats/outline.js';
import type { ReadOptions } from '../api/options.js';
import { readWith } from '../api/read.js';

/** Reads a source with no selector, for the paths that it has. Faults short of fatal ones are passed over. */
export async function survey(
  source: Source,
  options: ReadOptions = {},
  progress?: Visitor['progress'],
): Promise<{ format: FormatName; outline: Outline }> {
  const { cursor } = await readWith(
    { types: [] },
    source,
    defineModel({ any: {} }),
    { diagnostic: () => undefined, progress },
    options,
  );
  // Only empty NDJSON is read to its end without a format being found.
  return { format: cursor.format ?? 'ndjson', outline: cursor.outline };
}
