/** Finds the repeating records in the outline of a file. */
import { memberStep } from '../model/selectors/jsonpath.js';
import type { FormatName } from '../model/model.js';
import { ITEMS, OTHERS, type Outline } from '../formats/outline.js';
import { parseXPath } from '../model/selectors/xpath.js';
import { areData } from './data-keys.js';
import { claim } from './definitions.js';

/** A type of record, before its shape is known. */
export interface Selection {
  readonly name: string;
  readonly select: string | { readonly [Format in FormatName]?: string };
}

interface Candidate {
  readonly name: string;
  readonly selector: string;
  readonly count: number;
  /** Whether its JSON values are scalars, which are records only for want of better. */
  readonly isFlat?: boolean;
}

const NO_NAME = 'record';
const MOST_TYPES = 20;
/** What holds so many of one thing, on average, is a section of the file and too large for a record. */
const SECTION_SIZE = 1000;
/** So many members that look alike are the values of a map. */
const FEWEST_ALIKE = 10;

export function findRecords(format: FormatName, outline: Outline): Selection[] {
  if (format === 'ndjson') return [{ name: NO_NAME, select: { ndjson: '$' } }];
  const candidates = format === 'xml' ? xmlRecords(outline) : jsonRecords(outline);
  const largest = candidates.toSorted((a, b) => b.count - a.count).slice(0, MOST_TYPES);
  const taken = new Set<string>();
  return candidates
    .filter((candidate) => largest.includes(candidate))
    .map(({ name, selector }) => ({ name: claim(name, taken), select: { [format]: selector } }));
}

/** The user's selector, named after its last step that has a name. */
export function selectionOf(selector: string): Selection {
  const steps = selector.replace(/\[\s*[?@][^]*?\]/g, '');
  return { name: steps.match(/[\p{L}\p{N}_][\p{L}\p{N}\p{M}_-]*/gu)?.at(-1) ?? NO_NAME, select: selector };
}

function childrenOf({ children }: Outline): Outline[] {
  return [...children.values()];
}

function hasDataKeys(outline: Outline): boolean {
  const keys = childrenOf(outline).flatMap(({ key, count }) => (typeof key === 'string' ? [{ key, count }] : []));
  return outline.children.has(OTHERS) || areData(keys, outline.count);
}

function totalOf(outlines: readonly Outline[]): number {
  return outlines.reduce((total, { count }) => total + count, 0);
}

/** Where nothing repeats, the record is the root's only child if that has children, or else the root. */
function xmlRecords(outline: Outline): Candidate[] {
  const repeating = repeatingElements(outline, '');
  const [root] = childrenOf(outline);
  if (repeating.length > 0 || !root) return repeating;
  const [child, second] = childrenOf(root);
  const whole = elementAt(root, '');
  return [child && !second && child.children.size > 0 ? elementAt(child, whole.selector) : whole];
}

function repeatingElements(parent: Outline, selector: string): Candidate[] {
  const children = childrenOf(parent);
  if (hasDataKeys(parent)) return [{ name: NO_NAME, selector: `${selector}/*`, count: totalOf(children) }];
  return children.flatMap((child) => {
    const element = elementAt(child, selector);
    const isSection = childrenOf(child).some(({ count }) => count >= child.count * SECTION_SIZE);
    // The input as a whole has no count.
    const repeats = child.count > Math.max(parent.count, 1);
    return repeats && !isSection ? [element] : repeatingElements(child, element.selector);
  });
}

function elementAt({ key, count }: Outline, parent: string): Candidate {
  if (typeof key !== 'string' || !isXPathName(key)) return { name: NO_NAME, selector: `${parent}/*`, count };
  return { name: key.replace(/^.*:/, ''), selector: `${parent}/${key}`, count };
}

/** XML allows a few characters in names that a selector does not. */
function isXPathName(name: string): boolean {
  try {
    return parseXPath(`/${name}`).length > 0;
  } catch {
    return false;
  }
}

/** Where there is no array or map of objects, the top value is the record, or its items are. */
function jsonRecords(outline: Outline): Candidate[] {
  const [top] = childrenOf(outline);
  const found = top ? collections(top, '$', NO_NAME) : [];
  const nested = found.filter(({ isFlat }) => !isFlat);
  if (nested.length > 0) return nested;
  const long = found.filter(({ count, selector }) => count >= SECTION_SIZE || selector === '$[*]');
  return long.length > 0 ? long : [{ name: NO_NAME, selector: '$', count: 1 }];
}

function collections(value: Outline, selector: string, name: string): Candidate[] {
  const members = childrenOf(value);
  const isArray = value.children.has(ITEMS);
  if (isArray || hasDataKeys(value) || areAlike(members)) {
    const isFlat = members.every(({ children }) => children.size === 0);
    return [{ name, selector: selector + (isArray ? '[*]' : '.*'), count: totalOf(members), isFlat }];
  }
  return members.flatMap((it) =>
    typeof it.key === 'string' ? collections(it, selector + memberStep(it.key), it.key) : [],
  );
}

/** Whether they are many objects, and nine in ten have some key in common. */
function areAlike(members: readonly Outline[]): boolean {
  if (members.length < FEWEST_ALIKE) return false;
  const isCommon = (key: unknown): boolean =>
    typeof key === 'string' && members.filter(({ children }) => children.has(key)).length >= members.length * 0.9;
  return [...members[0].children.keys()].some(isCommon);
}
