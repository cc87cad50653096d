import { faultAt, type Fault } from '../diagnostics/fault.js';
import type { Format } from '../formats/format.js';
import type { FormatName, RecordType } from '../model/model.js';
import type { Outline, OutlineKey } from '../formats/outline.js';

/** What is known once the whole input has been read. */
interface Survey {
  readonly formatName: FormatName;
  readonly format: Format;
  readonly outline: Outline;
}

const MOST_PATHS_NAMED = 4;

export function pathOf({ parent, key }: Outline): OutlineKey[] {
  return parent ? [...pathOf(parent), key] : [];
}

/** The paths that most look like records: they repeat within their parent, and the outermost come first. */
function likelyPaths({ outline, format }: Survey): string[] {
  const all = outline.descendants();
  const repeating = all.filter(({ count, parent }) => count > Math.max(parent?.count ?? 0, 1));
  return (repeating.length > 0 ? repeating : all)
    .slice(0, MOST_PATHS_NAMED)
    .map((path) => `${format.selector(pathOf(path))} (${path.count === 1 ? 'once' : `${path.count} times`})`);
}

/** Among several sources each may hold some of the types, so there only a source that holds none is mentioned. */
export function missingTypes(
  types: readonly RecordType[],
  counts: readonly number[],
  survey: Survey,
  isShared: boolean,
): Fault[] {
  const { formatName, outline } = survey;
  if (isShared && counts.length > 0) return [];
  const selectable = types.filter((type) => type[formatName]);
  const missing = selectable.length > 0 ? selectable.filter(({ position }) => !counts[position]) : types;
  return missing.slice(0, isShared ? 1 : undefined).map((type) => {
    const parameters = {
      type: type.name,
      selector: type[formatName]?.text,
      format: formatName,
      paths: likelyPaths(survey),
    };
    return faultAt('model/no-records', parameters, outline.location);
  });
}

/** The outermost paths that held no record. */
export function skippedPaths({ outline, format }: Survey): Fault[] {
  return outline
    .descendants()
    .filter(({ holdsRecords, parent }) => !holdsRecords && (parent === outline || parent?.holdsRecords))
    .sort((a, b) => a.location.offset - b.location.offset)
    .map((path) => faultAt('model/skipped', { path: format.selector(pathOf(path)), count: path.count }, path.location));
}
