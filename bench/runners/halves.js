/** Two separate commands that read half of a tenfold data set each, side by side. It takes the format and their arguments. */
import { readFileSync } from 'node:fs';
import { cached, prepare } from '../data/cache.js';
import { LAYOUTS } from '../data/layouts.js';
import { start } from '../processes.js';

const [format, ...command] = process.argv.slice(2);

const half = await cached(`fivefold.${format}`, async () => {
  const { head, separator, tail } = LAYOUTS[format];
  const text = readFileSync((await prepare(`feed.${format}`)).file, 'utf8');
  const body = text.slice(head.length, text.length - tail.length);
  return [head, body, ...Array(4).fill(separator + body), tail];
});

const readHalf = () => start([process.execPath, ...command, half], { stdout: 'ignore' }).finished;
await Promise.all([readHalf(), readHalf()]);
