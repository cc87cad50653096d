/**
 * Numbers names. The numbers are the reader's: this is only a cache of them by their bytes, where a new name pushes out
 * an old one, so it cannot fill. The host checks a name when it is not found, and so the kernels know no name rules.
 */
import { NAME_SHIFT } from '../../token';
import { MOST_NAMES, NAME_CACHE, NAME_SLOT_BYTES, NAME_SLOTS, STAMPS } from '../memory-map';
import { commonLength } from './bytes';
import { headOfName } from './host';

// A slot has the bytes of a name, with zeros up to the sixteenth, and then these two integers.
const MARK = NAME_SLOT_BYTES - 8;
const HEAD = NAME_SLOT_BYTES - 4;
const LONGEST_CACHED = MARK;
const PROBES = 4;

/** A slot's mark is this plus the length of its name. A slot of another generation is empty. */
let generation = NAME_SLOT_BYTES;
let lastStamp = 0;

export function forgetNames(): void {
  generation += NAME_SLOT_BYTES;
  if (generation > 0) return;
  generation = NAME_SLOT_BYTES;
  memory.fill(NAME_CACHE, 0, NAME_SLOTS * NAME_SLOT_BYTES);
}

/** The first sixteen bytes of a name, with zeros after its end. */
function startOf(at: i32, length: i32): v128 {
  const indexes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  return v128.and(v128.load(at), i8x16.lt_s(indexes, i8x16.splat(min(length, 16) as i8)));
}

function hashOf(bytes: v128): i32 {
  const mixed = i64x2.extract_lane(bytes, 0) + 31 * i64x2.extract_lane(bytes, 1);
  return ((mixed * 0x9e3779b97f4a7c15) >> 52) as i32;
}

function slotAt(index: i32): i32 {
  return NAME_CACHE + (index & (NAME_SLOTS - 1)) * NAME_SLOT_BYTES;
}

function lookFurther(at: i32, length: i32): i32 {
  if (length > LONGEST_CACHED) return headOfName(at, length);
  const start = startOf(at, length);
  const hash = hashOf(length > 16 ? i8x16.add(start, v128.load(at + length - 16)) : start);
  let free = slotAt(hash);
  for (let probe = 0; probe < PROBES; probe++) {
    const slot = slotAt(hash + probe);
    const mark = load<i32>(slot, MARK);
    if (mark === generation + length && commonLength(slot, at, length) === length) return load<i32>(slot, HEAD);
    if (mark >= generation) continue;
    free = slot;
    break;
  }
  const head = headOfName(at, length);
  if (head === 0) return 0;
  v128.store(free, start);
  memory.copy(free, at, length);
  store<i32>(free, generation + length, MARK);
  store<i32>(free, head, HEAD);
  return head;
}

/** As `headOfName`. Most names are short and in their first slot, which takes one branch to tell. */
export function lookUp(at: i32, length: i32): i32 {
  const start = startOf(at, length);
  const slot = slotAt(hashOf(start));
  const differs = (v128.any_true(v128.xor(v128.load(slot), start)) as i32) | ((length > 16) as i32);
  return (differs | (load<i32>(slot, MARK) ^ (generation + length))) === 0
    ? load<i32>(slot, HEAD)
    : lookFurther(at, length);
}

/** Between two scans: starts the stamps again long before they overflow. */
export function renewStamps(): void {
  if (lastStamp < 1 << 30) return;
  lastStamp = 0;
  memory.fill(STAMPS, 0, MOST_NAMES * 4);
}

/** Stands for one tag or object, and is greater than that of all before it. */
export function newStamp(): i32 {
  return ++lastStamp;
}

/** Notes that a tag or object has a name, and gives the stamp of the last that had it. That finds duplicates. */
export function swapStamp(head: i32, stamp: i32): i32 {
  const address = STAMPS + ((head >> NAME_SHIFT) & (MOST_NAMES - 1)) * 4;
  const last = load<i32>(address);
  store<i32>(address, stamp);
  return last;
}
