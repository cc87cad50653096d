import { readFileSync } from 'node:fs';
import { cached, prepare } from './cache.js';
import { LAYOUTS } from './layouts.js';

/** The path of a file with the feed's records five times, as a tenfold data set has them ten times. */
export function halfOfTenfold(format) {
  return cached(`half-of-tenfold.${format}`, async () => {
    const { head, separator, tail } = LAYOUTS[format];
    const text = readFileSync((await prepare(`feed.${format}`)).file, 'utf8');
    const body = text.slice(head.length, text.length - tail.length);
    return [head, body, ...Array(4).fill(separator + body), tail];
  });
}
