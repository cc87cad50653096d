/** Feeds with faults of every kind, and a model that a test can slow down or kill at a record. */
import { deepStrictEqual, strictEqual } from 'node:assert';
import fs from 'node:fs';
import type { folder } from '../cli/command.js';

type Folder = ReturnType<typeof folder>;

/** In each record that it gets to, `PAUSE` waits so many milliseconds. The other variables name a record's `n`. */
export const modelText = (more = '') => `
import { isMainThread } from 'node:worker_threads';
import { defineModel } from 'millrace';
import { z } from 'zod';
const { PAUSE, KILL_AT, EXIT_AT, THROW_AT } = process.env;
const place = z.object({ city: z.string() }).optional();
const schema = z.object({ n: z.number(), text: z.string(), home: place, work: place }).refine(({ n }) => {
  if (PAUSE) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Number(PAUSE));
  if (n === Number(KILL_AT)) process.kill(process.pid, 'SIGKILL');
  if (n === Number(EXIT_AT) && !isMainThread) process.exit(0);
  if (n === Number(THROW_AT)) throw new Error('no such thing');
  return true;
});
export default defineModel({ item: { select: { xml: '/feed/item', json: '$[*]', ndjson: '$' }, schema, ${more} } });
`;

function record(n: number) {
  const place = n % 170 === 9 && { [n < 100 ? 'home' : 'work']: { city: 'Köln', zip: '1' } };
  return { n: n % 97 === 50 ? 'x' : n, text: `é <item> "${n}" ${'ab'.repeat(n % 40)}`, ...place };
}

function elements(fields: object): string {
  const content = (value: unknown) => (typeof value === 'object' ? elements(value as object) : `<![CDATA[${value}]]>`);
  return Object.entries(fields).reduce((text, [name, value]) => `${text}<${name}>${content(value)}</${name}>`, '');
}

export function feed(format: 'xml' | 'json' | 'ndjson', count: number, first = 0): string {
  const texts = Array.from({ length: count }, (_, index) => {
    const [n, isBroken] = [first + index, index % 211 === 100];
    if (format === 'xml') return `<item>${elements(record(n))}${isBroken ? '</b>' : ''}</item>`;
    return JSON.stringify(record(n)).replace('"n":', isBroken ? '"n":?' : '"n":');
  });
  if (format === 'xml') return `<feed>\n${texts.join('\n')}\n</feed>\n`;
  return format === 'json' ? `[\n${texts.join(',\n')}\n]\n` : `${texts.join('\n')}\n`;
}

/** The files under a folder, by their paths in it. */
export function filesIn(root: string): Record<string, string> {
  const paths = fs.readdirSync(root, { recursive: true, encoding: 'utf8' });
  const files = paths.filter((path) => fs.statSync(`${root}/${path}`).isFile());
  return Object.fromEntries(files.map((path) => [path, fs.readFileSync(`${root}/${path}`, 'latin1')]));
}

/** Gives what the command has written under `out/`, and leaves that empty. */
export function takeOutput({ path }: Folder): Record<string, string> {
  const files = fs.existsSync(path('out')) ? filesIn(path('out')) : {};
  fs.rmSync(path('out'), { recursive: true, force: true });
  fs.mkdirSync(path('out'));
  return files;
}

/** Runs a command on one job and on several, and gives the result, which must be the same. */
export async function onBoth(
  place: Folder,
  args: string,
  launch: Parameters<Folder['run']>[1] = {},
  jobs = '2 --split-size 6KiB',
) {
  takeOutput(place);
  const one = { ...(await place.run(args, launch)), files: takeOutput(place) };
  const two = { ...(await place.run(`${args} --jobs ${jobs}`, launch)), files: takeOutput(place) };
  strictEqual(two.stderr, one.stderr);
  deepStrictEqual(two, one);
  return one;
}
