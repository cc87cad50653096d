/** What is learned from a leaf's values once its row group is full: their bounds, and a dictionary if they repeat. */
import type { Statistics } from 'hyparquet';
import { OutputBuffer } from '../output-buffer.js';
import type { Leaf } from './shredder.js';

const WIDTHS = { BOOLEAN: 1, INT32: 4, INT64: 8, DOUBLE: 8, BYTE_ARRAY: undefined };
/** Before a string stands its length. */
const PREFIX = 4;
/** In bytes. A longer bound would stay in memory until the file ends, and hardly lets a reader skip more. */
const LONGEST_BOUND = 64;
const MOST_ENTRIES = 2 ** 14;
/** In bytes. */
const LARGEST_DICTIONARY = 2 ** 20;

type Bounds = Pick<Statistics, 'min_value' | 'max_value'>;

export interface Dictionary {
  /** The distinct values, in the plain encoding. */
  readonly entries: Uint8Array;
  readonly size: number;
  /** For each value, its entry. */
  readonly indexes: Int32Array;
}

function compareBytes(bytes: Uint8Array, a: number, aEnd: number, b: number, bEnd: number): number {
  const shared = Math.min(aEnd - a, bEnd - b);
  for (let i = 0; i < shared; i++) if (bytes[a + i] !== bytes[b + i]) return bytes[a + i] - bytes[b + i];
  return aEnd - a - (bEnd - b);
}

function stringBounds({ bytes, view, length }: OutputBuffer): Bounds {
  const endOf = (at: number): number => at + PREFIX + view.getUint32(at, true);
  const compare = (a: number, b: number): number => compareBytes(bytes, a + PREFIX, endOf(a), b + PREFIX, endOf(b));
  let [least, most] = [0, 0];
  for (let at = 0; at < length; at = endOf(at)) {
    if (compare(at, least) < 0) least = at;
    else if (compare(at, most) > 0) most = at;
  }
  if ([least, most].some((at) => view.getUint32(at, true) > LONGEST_BOUND)) return {};
  return { min_value: bytes.slice(least + PREFIX, endOf(least)), max_value: bytes.slice(most + PREFIX, endOf(most)) };
}

function numberBounds(length: number, width: number, valueAt: (at: number) => number | bigint): Bounds {
  let least = valueAt(0);
  let most = least;
  for (let at = 0; at < length; at += width) {
    const value = valueAt(at);
    // Readers do not agree on where NaN lies.
    if (Number.isNaN(value)) return {};
    if (value < least) least = value;
    else if (value > most) most = value;
  }
  // The format asks that a bound of zero take in both zeros.
  return { min_value: least === 0 ? -0 : least, max_value: most === 0 ? 0 : most };
}

/** By these a reader skips the row groups that a query cannot match. */
export function boundsOf({ type: { element }, values }: Leaf): Bounds {
  const { view, length } = values;
  if (length === 0) return {};
  if (element.type === 'INT32') return numberBounds(length, 4, (at) => view.getInt32(at, true));
  if (element.type === 'INT64') return numberBounds(length, 8, (at) => view.getBigInt64(at, true));
  if (element.type === 'DOUBLE') return numberBounds(length, 8, (at) => view.getFloat64(at, true));
  return element.converted_type === 'UTF8' ? stringBounds(values) : {};
}

/** FNV-1a, with its high bits folded in. */
function hashOf(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash ^ (hash >>> 15);
}

/** Gives up as soon as a quarter of the `count` values have been new. */
export function dictionaryOf({ type, values: { bytes, view } }: Leaf, count: number): Dictionary | undefined {
  const most = Math.min(MOST_ENTRIES, count >> 2);
  if (type.element.type === 'BOOLEAN' || most === 0) return undefined;
  const width = WIDTHS[type.element.type];
  const endOf = (at: number): number => at + (width ?? PREFIX + view.getUint32(at, true));
  /** An open hash table of entries, counted from 1. It is never more than half full. */
  const slots = new Uint16Array(2 << (32 - Math.clz32(most)));
  const mask = slots.length - 1;
  const starts: number[] = [];
  const entries = new OutputBuffer();
  const indexes = new Int32Array(count);
  for (let i = 0, at = 0; i < count; i++) {
    const end = endOf(at);
    let slot = hashOf(bytes, at, end) & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const known = starts[slots[slot] - 1];
      if (compareBytes(bytes, at, end, known, endOf(known)) === 0) break;
    }
    if (slots[slot] === 0) {
      if (starts.length === most || entries.length + end - at > LARGEST_DICTIONARY) return undefined;
      slots[slot] = starts.push(at);
      entries.append(bytes.subarray(at, end));
    }
    indexes[i] = slots[slot] - 1;
    at = end;
  }
  return { entries: entries.take(), size: starts.length, indexes };
}
