/** What is worth saying once the whole input has been read: the types that found nothing, and the paths that were passed. */
import { faultAt, type Fault } from '../diagnostics/fault.js';
import type { Cursor } from '../formats/cursor.js';
import type { Format } from '../formats/format.js';
import { descendantsOf, pathOf, type Outline } from '../formats/outline.js';
import type { RecordType } from '../model/model.js';

const MOST_PATHS_NAMED = 4;

/** The paths that most look like records: they repeat within their parent, and the outermost come first. */
function likelyPaths(outline: Outline, format: Format): string[] {
  const all = descendantsOf(outline);
  const repeating = all.filter(({ count, parent }) => count > Math.max(parent?.count ?? 0, 1));
  return (repeating.length > 0 ? repeating : all)
    .slice(0, MOST_PATHS_NAMED)
    .map((path) => `${format.selector(pathOf(path))} (${path.count === 1 ? 'once' : `${path.count} times`})`);
}

/** Among several sources each may hold some of the types, so there only a source that holds none is mentioned. */
export function missingTypes(types: readonly RecordType[], cursor: Cursor, format: Format, isShared: boolean): Fault[] {
  const { outline, counts } = cursor;
  if (isShared && counts.some((count) => count > 0)) return [];
  const selectable = types.filter((type) => type[format.name]);
  const missing = selectable.length > 0 ? selectable.filter(({ position }) => counts[position] === 0) : types;
  return missing.slice(0, isShared ? 1 : undefined).map((type) => {
    const parameters = {
      type: type.name,
      selector: type[format.name]?.text,
      format: format.name,
      paths: likelyPaths(outline, format),
    };
    return faultAt('model/no-records', parameters, outline.location);
  });
}

/** The outermost paths that held no record. */
export function skippedPaths({ outline }: Cursor, format: Format): Fault[] {
  return descendantsOf(outline)
    .filter(({ holdsRecords, parent }) => !holdsRecords && (parent === outline || parent?.holdsRecords))
    .sort((a, b) => a.location.offset - b.location.offset)
    .map((path) => faultAt('model/skipped', { path: format.selector(pathOf(path)), count: path.count }, path.location));
}
