/** What is done with each record. Timed rounds only count, so that the checksum weighs on no result. */
import { isDamaged } from '../data/sets.js';

const mix = (hash, number) => Math.imul(hash ^ number, 0x01000193) ^ (hash >>> 15);

function hashText(text) {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = mix(hash, text.charCodeAt(index));
  return hash;
}

/** Depends on types and on the order of items, but not on the order of keys. */
function hashValue(value) {
  if (typeof value === 'string') return hashText(value);
  if (typeof value !== 'object' || value === null) return mix(hashText(String(value)), 1);
  if (Array.isArray(value)) return value.reduce((hash, item) => mix(hash, hashValue(item)), 2);
  let hash = 3;
  for (const key in value) hash = (hash + mix(mix(hashText(key), 4), hashValue(value[key]))) | 0;
  return hash;
}

/** `mode` is `count`, `checksum`, or `undamaged`: a checksum without the records that a damaged data set loses. */
export function createTally(mode) {
  const totals = { count: 0, checksum: 0 };
  let index = 0;
  function count(value) {
    if (value !== undefined) totals.count++;
  }
  function checksum(value) {
    if (mode === 'undamaged' && isDamaged(index++)) return;
    totals.count++;
    totals.checksum = mix(totals.checksum, hashValue(value));
  }
  return { totals, emit: mode === 'count' ? count : checksum };
}
