/** What a record looks like. After a fault, that tells the next record from a part of the broken one. */
import { intern } from '../../../input/strings.js';

/** The first keys of an object, as written, or the kinds of the first items of an array. */
export type Marks = readonly string[];

/** The first sound record of a type. */
export interface Sample {
  /** The keys and indexes that lead to it from the top value. */
  readonly path: readonly (string | number)[];
  /** Its first byte. */
  readonly opener: number;
  readonly marks: Marks;
  /** Where the records lie in the items of an outer list: the key in such an item that leads to them, unless they have it too. */
  readonly outerKey: string | undefined;
}

export const MOST_MARKS = 32;
const LONGEST_MARK = 100;

export function markOfKey(written: string): string {
  return written.length > LONGEST_MARK ? '"…"' : written;
}

/** `first` is the item's first byte. Null may stand for any scalar, so those are of one kind, but for strings. */
export function markOfItem(index: number, first: number): string {
  const kind = String.fromCharCode(first);
  return `${index}${'{["'.includes(kind) ? kind : ''}`;
}

export function sampleOf(path: Sample['path'], opener: number, marks: Marks): Sample {
  const key = path.findLast((member, index) => typeof member === 'string' && typeof path[index - 1] === 'number');
  const isTelling = typeof key === 'string' && !marks.includes(markOfKey(JSON.stringify(key)));
  return { path, opener, marks, outerKey: isTelling ? intern(key) : undefined };
}

function countShared(some: Marks, others: Marks): number {
  return some.filter((mark) => others.includes(mark)).length;
}

/** Keys may be optional, or not have been reached, so two objects are alike by the one with fewer. */
export function areAlike(some: Marks, others: Marks): boolean {
  const areKeys = some.at(0)?.startsWith('"');
  return 2 * countShared(some, others) > (areKeys ? Math.min : Math.max)(some.length, others.length);
}

export function covers(some: Marks, others: Marks): boolean {
  return countShared(others, some) === others.length;
}
