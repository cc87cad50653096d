/** Measures the paths of an input while it is surveyed: how large they are, and how they are spread over their parents. */
import type { Outline } from '../formats/outline.js';
import { DEFAULT_LIMITS } from '../formats/limits.js';

/** So many of one thing in one parent are a crowd: the rows of a section, rather than the parts of a record. */
export const CROWD = 1000;
/** In a parent with more bytes, or more things inside, records that wait for a value take much memory. */
const LONG_BYTES = 8 * 2 ** 20;
const LONG_COUNT = 200_000;

/** Each occurrence is taken to reach to the start of the next thing that is not inside it. */
export interface Measures {
  /** How many of its parents had it. */
  holders: number;
  bytes: number;
  largest: number;
  /** The bytes of those that came in a crowd. */
  crowded: number;
  /** How many were long. */
  long: number;
  /** How many long ancestors had it soon enough for their records to wait, by how far out those are. */
  inLong: number[];
}

interface Tally extends Measures {
  readonly path: Outline;
  /** Of the latest occurrence: where it starts, its number among all things, and which of its parents it is in. */
  start: number;
  order: number;
  parentCount: number;
  /** How many that parent has had, and their bytes that are not yet counted as crowded. */
  run: number;
  runBytes: number;
}

export function addMeasures(a: Measures, b: Measures): Measures {
  const length = Math.max(a.inLong.length, b.inLong.length);
  return {
    holders: a.holders + b.holders,
    bytes: a.bytes + b.bytes,
    largest: Math.max(a.largest, b.largest),
    crowded: a.crowded + b.crowded,
    long: a.long + b.long,
    inLong: Array.from({ length }, (_, out) => (a.inLong[out] ?? 0) + (b.inLong[out] ?? 0)),
  };
}

export class Measurer {
  readonly #tallies = new Map<Outline, Tally>();
  readonly #open: Tally[] = [];
  #position = 0;
  #order = 0;

  /** Takes each occurrence, in the order of the input. */
  readonly count = (path: Outline, position: number): void => {
    this.#position = position;
    this.#closeUpTo(path.parent);
    const tally = this.#tallyOf(path);
    const parentCount = path.parent?.count ?? 0;
    if (tally.parentCount !== parentCount) {
      tally.holders++;
      tally.parentCount = parentCount;
      tally.run = tally.runBytes = 0;
    }
    tally.run++;
    tally.start = position;
    tally.order = this.#order++;
    this.#open.push(tally);
  };

  finish(): void {
    this.#closeUpTo(undefined);
  }

  measuresOf(path: Outline): Measures {
    const { holders, bytes, largest, crowded, long, inLong } = this.#tallyOf(path);
    return { holders, bytes, largest, crowded, long, inLong };
  }

  #tallyOf(path: Outline): Tally {
    let tally = this.#tallies.get(path);
    if (tally) return tally;
    tally = {
      path,
      holders: 0,
      bytes: 0,
      largest: 0,
      crowded: 0,
      long: 0,
      inLong: [],
      start: 0,
      order: 0,
      parentCount: -1,
      run: 0,
      runBytes: 0,
    };
    this.#tallies.set(path, tally);
    return tally;
  }

  #closeUpTo(parent: Outline | undefined): void {
    for (let tally; (tally = this.#open.at(-1)) && tally.path !== parent; this.#open.pop()) {
      const size = this.#position - tally.start;
      tally.bytes += size;
      tally.largest = Math.max(tally.largest, size);
      tally.runBytes += size;
      if (tally.run >= CROWD) {
        tally.crowded += tally.runBytes;
        tally.runBytes = 0;
      }
      if (size <= LONG_BYTES && this.#order - tally.order <= LONG_COUNT) continue;
      tally.long++;
      this.#noteInLong(tally.path, tally.start, 1);
    }
  }

  #noteInLong(parent: Outline, start: number, out: number): void {
    for (const path of parent.children.values()) {
      const tally = this.#tallyOf(path);
      if (tally.start < start) continue;
      if (tally.start - start < DEFAULT_LIMITS.recordSize) tally.inLong[out] = (tally.inLong[out] ?? 0) + 1;
      this.#noteInLong(path, start, out + 1);
    }
  }
}
