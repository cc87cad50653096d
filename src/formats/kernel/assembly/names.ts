/**
 * Numbers names. The numbers are the reader's: this is only a cache of them by their bytes, where a new name pushes out
 * an old one, so it cannot fill. The host checks a name when it is not found, and so the kernels know no name rules.
 */
import { NAME_SHIFT } from '../../token';
import { MOST_NAMES, NAME_CACHE, NAME_SLOT_BYTES, NAME_SLOTS, STAMPS } from '../memory-map';
import { commonLength } from './bytes';
import { headOfName } from './host';

// A slot has these three integers, and then the bytes.
const GENERATION = 0;
const LENGTH = 4;
const HEAD = 8;
const BYTES = 16;
const LONGEST_CACHED = NAME_SLOT_BYTES - BYTES;
const PROBES = 4;

/** A slot of another generation is empty. */
let generation = 1;
let lastStamp = 0;

export function forgetNames(): void {
  generation++;
  if (generation === 0) memory.fill(NAME_CACHE, 0, NAME_SLOTS * NAME_SLOT_BYTES);
}

/** Of the first and the last eight bytes. */
function hashOf(at: i32, length: i32): i32 {
  const bits = length < 8 ? (load<u64>(at) << 8) << (56 - 8 * length) : load<u64>(at) + 31 * load<u64>(at + length - 8);
  return (((bits + length) * 0x9e3779b97f4a7c15) >> 52) as i32;
}

function slotAt(index: i32): i32 {
  return NAME_CACHE + (index & (NAME_SLOTS - 1)) * NAME_SLOT_BYTES;
}

function holds(slot: i32, at: i32, length: i32): bool {
  return (
    load<i32>(slot, GENERATION) === generation &&
    load<i32>(slot, LENGTH) === length &&
    commonLength(slot + BYTES, at, length) === length
  );
}

function lookFurther(hash: i32, at: i32, length: i32): i32 {
  let free = slotAt(hash);
  for (let probe = PROBES - 1; probe >= 0; probe--) {
    const slot = slotAt(hash + probe);
    if (holds(slot, at, length)) return load<i32>(slot, HEAD);
    if (load<i32>(slot, GENERATION) !== generation) free = slot;
  }
  const head = headOfName(at, length);
  if (head === 0 || length > LONGEST_CACHED) return head;
  store<i32>(free, generation, GENERATION);
  store<i32>(free, length, LENGTH);
  store<i32>(free, head, HEAD);
  memory.copy(free + BYTES, at, length);
  return head;
}

/** As `headOfName`. */
export function lookUp(at: i32, length: i32): i32 {
  const hash = hashOf(at, length);
  const slot = slotAt(hash);
  return holds(slot, at, length) ? load<i32>(slot, HEAD) : lookFurther(hash, at, length);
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
