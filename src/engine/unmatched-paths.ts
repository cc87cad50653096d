/** What is worth saying of the selectors: one that was not used, the types that found nothing, and the paths that were passed. */
import { faultAt, type Fault } from '../diagnostics/fault.js';
import { quote } from '../diagnostics/wording.js';
import type { Location } from '../events.js';
import type { Cursor } from '../formats/cursor.js';
import type { Format } from '../formats/format.js';
import { descendantsOf, ITEMS, OTHERS, pathOf, repeats, type Outline, type OutlineKey } from '../formats/outline.js';
import { FORMATS, type FormatName, type RecordType } from '../model/model.js';
import type { JsonTest } from '../model/selectors/jsonpath.js';
import type { Path } from '../model/selectors/selector.js';
import type { XmlTest } from '../model/selectors/xpath.js';

const MOST_PATHS_NAMED = 4;

/** The paths that most look like records: they repeat within their parent, and the outermost come first. */
function likelyPaths(outline: Outline, format: Format): string[] {
  const all = descendantsOf(outline);
  const repeating = all.filter(repeats);
  return (repeating.length > 0 ? repeating : all).slice(0, MOST_PATHS_NAMED).map((path) => counted(path, format));
}

function counted(path: Outline, format: Format): string {
  return `${format.selector(pathOf(path))} (${path.count === 1 ? 'once' : `${path.count} times`})`;
}

type Test = XmlTest | JsonTest;

function nameIn(test: Test): string | undefined {
  return 'attributes' in test ? test.local : test.key;
}

/** The outline has only names, so a filter is not tested. */
function mayPass(test: Test, key: OutlineKey): boolean {
  const name = nameIn(test);
  return (
    name === undefined || key === OTHERS || name === ('attributes' in test ? String(key).replace(/^.*:/, '') : key)
  );
}

function hasFilter(test: Test): boolean {
  return 'attributes' in test ? test.attributes.length > 0 : test.filter !== undefined;
}

/** The paths of the input that some steps lead to, by their names. */
function follow(outline: Outline, steps: Path<Test>): Outline[] {
  let reached = [outline];
  for (const { test, anywhere } of steps) {
    const inside = reached.flatMap((path) => (anywhere ? descendantsOf(path) : [...path.children.values()]));
    reached = [...new Set(inside)].filter(({ key }) => mayPass(test, key));
  }
  return reached;
}

/** One object on one line is taken for JSON, where `$[?…]` looks at its members and not at it. */
function isLogOfOneLine({ ndjson }: RecordType, outline: Outline, format: Format): boolean {
  const [root, ...inside] = descendantsOf(outline);
  const takesLines = !!ndjson && ndjson.paths.length > 1;
  if (format.name !== 'json' || !takesLines || inside.length === 0 || root.children.has(ITEMS)) return false;
  return inside.every(({ location }) => location.line === root.location.line);
}

/** Why a selector that may well be right has found nothing. */
function causeOfNone(type: RecordType, outline: Outline, format: Format): string | undefined {
  if (isLogOfOneLine(type, outline, format))
    return "the input was read as one JSON value; for a log of one line, set the format option to 'ndjson' (--format ndjson)";
  const steps: Path<Test> | undefined = type[format.name]?.paths[0];
  const last = steps?.at(-1);
  if (!steps || !last) return undefined;
  const unfiltered = hasFilter(last.test) ? follow(outline, steps).at(0) : undefined;
  if (unfiltered) return `the input has ${counted(unfiltered, format)}, but nothing there passes the filter`;
  // A root is never missing, but what a selector looks for anywhere may be missing from it.
  const holders =
    steps.length === 1 && last.anywhere ? [...outline.children.values()] : follow(outline, steps.slice(0, -1));
  const isEmpty = holders.every(
    ({ children, parent, count }) => children.size === 0 && (parent !== outline || count === 1),
  );
  if (holders.length === 0 || !isEmpty) return undefined;
  return `${format.selector(pathOf(holders[0]))} is empty, so the selector may be right and the export has no records`;
}

/** Whether some steps may go on inside what others have taken. A wildcard, or a step for any depth, fits any name. */
function leadsInside(steps: Path<Test>, taken: Path<Test>): boolean {
  const [step, other] = [steps.at(0), taken.at(0)];
  if (!step || !other) return !!step;
  const [name, otherName] = [nameIn(step.test), nameIn(other.test)];
  return (
    ((name ?? otherName) === (otherName ?? name) && leadsInside(steps.slice(1), taken.slice(1))) ||
    (step.anywhere && leadsInside(steps, taken.slice(1))) ||
    (other.anywhere && leadsInside(steps.slice(1), taken))
  );
}

/** The outermost match wins, so a type finds nothing in the records of one that it is not `within`. */
function hidingType(
  type: RecordType,
  types: readonly RecordType[],
  cursor: Cursor,
  format: Format,
): string | undefined {
  const pathsOf = (some: RecordType): readonly Path<Test>[] => some[format.name]?.paths ?? [];
  const hiding = types.find(
    (other) =>
      cursor.counts[other.position] > 0 &&
      !type.within.includes(other.position) &&
      !other.within.includes(type.position) &&
      pathsOf(type).some((steps) => pathsOf(other).some((taken) => leadsInside(steps, taken))),
  );
  if (!hiding) return undefined;
  const paths = likelyPaths(cursor.outline, format).join(', ');
  return `the input has ${paths}, and each ${hiding.name} is read as a whole; if ${type.name} lies in it, add within: ${quote(hiding.name)}`;
}

/** A model's only type is read by default where it has no selector for the format. */
export function unusedSelectors(types: readonly RecordType[], format: FormatName, location: Location): Fault[] {
  return types.flatMap((type) => {
    const [used, given] = [type[format], FORMATS.map((name) => type[name]).find((other) => other && !other.isDefault)];
    if (!used?.isDefault || !given) return [];
    const parameters = { type: type.name, selector: given.text, format, instead: used.text };
    return [faultAt('model/unused-selector', parameters, location)];
  });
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
      cause: hidingType(type, selectable, cursor, format) ?? causeOfNone(type, outline, format),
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
