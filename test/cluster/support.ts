/** A folder with a feed, a model and a Redis server, in which workers and the command run as processes. */
import fs from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { folder } from '../cli/command.js';
import { startRedis } from './redis.js';

export const RECORDS = 3000;

/** Every 97th has a bad price, and every 50th a field that the schema does not know. */
export function feed(count = RECORDS): string {
  const item = (id: number) =>
    `  <item><id>${id}</id><name>Größe <![CDATA[<item>${id}]]></name><price>${id % 97 === 96 ? '12,50' : id / 4}</price>` +
    `${id % 50 === 49 ? '<extra/>' : ''}</item>\n${id % 700 === 0 ? `  <note><text>after ${id}</text></note>\n` : ''}`;
  return `<shop>\n${Array.from({ length: count }, (_, id) => item(id)).join('')}</shop>\n`;
}

/** The environment of a worker makes it stop at a record: to wait for a file, or to throw. Each time is logged. */
export const MODEL = `
import fs from 'node:fs';
import { z } from 'zod';
import { defineModel } from 'millrace';
const { HOLD_AT, THROW_AT, LOG_AT } = process.env;
function visit({ id }) {
  if (![HOLD_AT, THROW_AT, LOG_AT].includes(String(id))) return true;
  fs.appendFileSync('met.log', id + '\\n');
  if (THROW_AT) throw new Error('the price list is down');
  while (HOLD_AT && !fs.existsSync('go')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  return true;
}
export default defineModel({
  item: { select: '/shop/item', schema: z.object({ id: z.int(), name: z.string(), price: z.number() }).refine(visit) },
  note: { select: '/shop/note', schema: z.object({ text: z.string() }) },
});`;

export async function until(holds: () => unknown): Promise<void> {
  for (const end = Date.now() + 30_000; !(await holds()); await sleep(20)) {
    if (Date.now() > end) throw new Error(`it never came true: ${holds}`);
  }
}

const cleanUps: (() => unknown)[] = [];

/** For `afterEach`. */
export async function cleanUp(): Promise<void> {
  for (const one of cleanUps.splice(0).reverse()) await one();
}

export const later = (one: () => unknown) => void cleanUps.push(one);

export async function cluster(files: Parameters<typeof folder>[0] = {}, settings?: Parameters<typeof startRedis>[0]) {
  const redis = await startRedis(settings);
  later(redis.stop);
  const here = folder({ 'feed.xml': feed(), 'model.mjs': MODEL, ...files });

  function start(args: string, env?: Record<string, string>) {
    const { child, done } = here.start(args, { env });
    child.stdin.end();
    later(() => (child.kill('SIGKILL'), done));
    let said = '';
    child.stderr.on('data', (text) => (said += text));
    return { child, done, says: (text: string) => until(() => said.includes(text)) };
  }

  async function worker(flags = '--root .', env?: Record<string, string>, url = redis.url) {
    const started = start(`worker --queue ${url} --model model.mjs --lock-timeout 1 ${flags}`, env);
    await started.says('ready');
    return started;
  }

  const manifest = (out = 'out') => JSON.parse(here.text(`${out}/_manifest.json`));
  const partsOf = (type: string, out = 'out') =>
    fs.existsSync(here.path(`${out}/${type}`))
      ? fs
          .readdirSync(here.path(`${out}/${type}`))
          .sort()
          .map((name) => `${out}/${type}/${name}`)
      : [];

  return {
    ...here,
    redis,
    start,
    worker,
    manifest,
    partsOf,
    joined: (type: string, out?: string) => partsOf(type, out).map(here.text).join(''),
    /** How often a worker has met the record that its environment names. */
    met: () => (fs.existsSync(here.path('met.log')) ? here.text('met.log').split('\n').length - 1 : 0),
    release: () => fs.writeFileSync(here.path('go'), ''),
    submit: (args: string) => start(`${args} --model model.mjs --queue ${redis.url} --split-size 16KiB`),
    plain: (args: string) => here.run(`${args} --model model.mjs`),
  };
}

export async function serveHttp(listener: RequestListener): Promise<string> {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  later(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Serves a text, in ranges too, and notes how many bytes each request asked for. */
export function inRanges(text: string, lengths: number[] = []): RequestListener {
  const bytes = Buffer.from(text);
  return (request, response) => {
    const [, first, last] = /^bytes=(\d+)-(\d*)$/.exec(request.headers.range ?? '') ?? [];
    const [start, end] = [Number(first ?? 0), Math.min(last ? Number(last) + 1 : Infinity, bytes.length)];
    if (start >= end) return void response.writeHead(416).end();
    lengths.push(end - start);
    const range = first && { 'content-range': `bytes ${start}-${end - 1}/${bytes.length}` };
    response.writeHead(first ? 206 : 200, { etag: '"1"', 'content-length': end - start, ...range });
    response.end(bytes.subarray(start, end));
  };
}
