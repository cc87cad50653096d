/** Holds every runner to the records that a peer finds in the same data. */
import { readFileSync } from 'node:fs';
import { cached, prepare } from '../data/cache.js';
import { DATA_SETS } from '../data/sets.js';
import { RUNNERS } from '../runners/index.js';
import { measure } from './measure.js';

const REFERENCES = { xml: 'sax', json: 'JSON.parse', ndjson: 'readline' };

/** No peer may be able to read so large a set, so only its count is known. */
async function expectedOfRepeats(runner, { set, times }) {
  const { reference, count } = await expectedOf(runner, set);
  return { reference, count: count * times };
}

/** The count and checksum that the runner must reach. */
export async function expectedOf(runner, set) {
  const { format, clean, repeats } = DATA_SETS[set];
  if (repeats) return expectedOfRepeats(runner, repeats);
  const reference = format === 'xml' && RUNNERS[runner].settings?.typed ? 'sax+zod' : REFERENCES[format];
  const file = await cached(`${set}.${reference}.expected`, async () => {
    const { count, checksum } = await measure(reference, await prepare(clean ?? set), clean ? 'undamaged' : 'checksum');
    return JSON.stringify({ reference, count, checksum });
  });
  return JSON.parse(readFileSync(file, 'utf8'));
}

export function verify(result, expected, mode) {
  if (result.count === undefined) return;
  if (result.count !== expected.count) {
    throw new Error(`gave ${result.count} records, where ${expected.reference} gives ${expected.count}`);
  }
  const hasChecksums = mode === 'checksum' && result.checksum !== undefined && expected.checksum !== undefined;
  if (hasChecksums && result.checksum !== expected.checksum) {
    throw new Error(`gave other records than ${expected.reference}: the checksums differ`);
  }
}
