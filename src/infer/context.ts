/** Chooses what a type's records take from around them: names that are data, and the values of sections that repeat. */
import { ITEMS, OTHERS, type OutlineKey } from '../formats/outline.js';
import { hasDataKeys } from './candidate.js';
import { childrenOf, elementStep, localName, mergeTrees, type PathTree } from './path-tree.js';
import { isValue } from './sections.js';
import { pathOf, type Trail } from './trails.js';

/** What may become an outer field. */
export interface Offer {
  readonly path: string;
  /** What the field is called, and what comes before that where the name is taken. */
  readonly name: string;
  readonly qualifier: string;
  /** Where it lies in the samples. A name lies nowhere. */
  readonly places: readonly string[];
}

/** An element or object around the records. */
export interface Level {
  /** The way out to it, such as `../../`. */
  readonly out: string;
  readonly name: string;
  /** Whether it differs from record to record. Only then are its values and attributes taken. */
  readonly repeats: boolean;
  /** Whether it does so only from file to file. Then only the values that differ are kept. */
  readonly isPerFile: boolean;
  readonly places: readonly string[];
  /** The name or key under which the records lie in it, if that is data. */
  readonly key: Offer | undefined;
  readonly values: readonly Offer[];
}

export interface Context {
  /** From the records outwards. */
  readonly levels: readonly Level[];
  /** The sections of which some hold no record, so that nothing takes their values. */
  readonly emptySections: readonly string[];
}

export const NO_CONTEXT: Context = { levels: [], emptySections: [] };

/** The trail to a level, and its member through which the records are reached. */
interface Stop {
  readonly trail: Trail;
  readonly way: OutlineKey;
}

/** For a level that has no name, or several. */
export const NAMELESS = 'outer';

const endOf = (trail: Trail): PathTree => trail[trail.length - 1];

/** From the record outwards. Outer paths pass over arrays. */
function stopsOn(trail: Trail): Stop[] {
  return trail
    .flatMap(({ key }, index) => (index === 0 || key === ITEMS ? [] : [{ trail: trail.slice(0, index), way: key }]))
    .reverse();
}

export function contextOf(trails: readonly Trail[], isXml: boolean): Context {
  if (trails.length === 0) return NO_CONTEXT;
  const all = trails.map(stopsOn);
  const length = Math.min(...all.map((stops) => stops.length));
  const levels = Array.from({ length }, (_, index) =>
    levelOf(
      all.map((stops) => stops[index]),
      '../'.repeat(index + 1),
      isXml,
    ),
  );
  const emptySections = trails.flatMap(emptySectionsOn).map((trail) => pathOf(trail, isXml));
  return { levels, emptySections };
}

function levelOf(stops: readonly Stop[], out: string, isXml: boolean): Level {
  const trails = [...new Map(stops.map(({ trail }) => [endOf(trail), trail])).values()];
  const places = [...new Set(trails.map((trail) => pathOf(trail, isXml)))];
  const ways = new Set(stops.map(({ way }) => way));
  const [name = NAMELESS, otherName] = new Set(trails.map((trail) => nameOf(trail, isXml)));
  const qualifier = otherName === undefined ? name : NAMELESS;
  const repeatsInFile = places.length > 1 || trails.some((trail) => trail.some((tree) => tree.repeats));
  const tree = trails.map(endOf).reduce(mergeTrees);
  const isPerFile = !repeatsInFile && tree.count > 1;
  const repeats = repeatsInFile || isPerFile;
  const offerOf = (inside: Trail): Offer[] => {
    const steps = inside.map((member) => (isXml ? elementStep(member) : keyStep(String(member.key))));
    if (steps.includes('*') || !isWorthWaiting(inside, tree)) return [];
    const [last, before = qualifier] = inside
      .map(({ key }) => (isXml ? localName(String(key)) : String(key)))
      .reverse();
    const places = trails.map((trail) => pathOf([...trail, ...inside], isXml));
    return [{ path: out + steps.join('/'), name: last, qualifier: before, places }];
  };
  const key = { path: `${out.slice('../'.length)}name()`, name: isXml ? 'name' : 'key', qualifier, places: [] };
  return {
    out,
    name: qualifier,
    repeats,
    isPerFile,
    places,
    key: ways.size > 1 || ways.has(OTHERS) ? key : undefined,
    values: repeats ? valuesIn(tree, ways).flatMap(offerOf) : [],
  };
}

/** An item goes by its array's key. */
function nameOf(trail: Trail, isXml: boolean): string | undefined {
  const key = trail.slice(isXml ? 1 : 2).findLast((tree) => tree.key !== ITEMS)?.key;
  return typeof key !== 'string' ? undefined : isXml ? localName(key) : key;
}

/** A key as a step of an outer path, or `*` if it cannot be written. */
function keyStep(key: string): string {
  if (/^[\p{L}\p{N}_-]+$/u.test(key)) return key;
  return !key.includes("'") ? `['${key}']` : !key.includes('"') ? `["${key}"]` : '*';
}

/** The ways down to its values. A member that occurs once and cannot be taken whole may have some that can. */
function valuesIn(parent: PathTree, ways?: ReadonlySet<OutlineKey>): Trail[] {
  if (hasDataKeys(parent)) return [];
  return childrenOf(parent)
    .filter(({ key, repeats }) => typeof key === 'string' && !repeats && !ways?.has(key))
    .flatMap((child) => (isValue(child) ? [[child]] : valuesIn(child).map((inside) => [child, ...inside])));
}

/** Records wait for a value until their section ends. So every long section must have it, and not too late. */
function isWorthWaiting(inside: Trail, section: PathTree): boolean {
  return (endOf(inside).inLong[inside.length] ?? 0) >= section.long;
}

/** The trails to those that repeat, and do not always have what leads on to the next such, or to the record. */
function emptySectionsOn(trail: Trail): Trail[] {
  const found: Trail[] = [];
  let section = -1;
  for (const [index, { holders, repeats }] of trail.entries()) {
    if (section >= 0 && holders < trail[index - 1].count) found.push(trail.slice(0, section + 1));
    if (repeats) section = index;
  }
  return found;
}
