/**
 * V8 turns an object that is given more than about 16 computed keys into a hash table, which takes three times as long to
 * build, and is slow for its users too. It does not if another object has those keys already. So some are kept as patterns.
 */

const FEWEST_KEYS = 16;
const MOST_KEYS = 128;
const LONGEST_KEY = 100;
const MOST_PATTERNS = 64;
/** A prime, so that it falls on each of a record's objects in turn. */
const SAMPLED = 251;

const patterns: object[] = [];
let built = 0;
let next = 0;

function keepPattern(object: object): void {
  const keys = Object.keys(object);
  if (keys.length < FEWEST_KEYS || keys.length > MOST_KEYS || keys.some((key) => key.length > LONGEST_KEY)) return;
  patterns[next++ % MOST_PATTERNS] = Object.fromEntries(keys.map((key) => [key, null]));
}

/** For an object that a binder has finished. */
export function noteBuilt(object: object): void {
  if (++built < SAMPLED) return;
  built = 0;
  if (!Array.isArray(object)) keepPattern(object);
}
