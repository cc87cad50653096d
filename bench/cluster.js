/** Two workers on a queue against two separate commands on a half each. It starts a Redis of its own, on loopback. */
import { equal } from 'node:assert/strict';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CACHE, prepare } from './data/cache.js';
import { halfOfTenfold } from './data/half.js';
import { fixed, table, verdict } from './markdown.js';
import { start, usageIn, withUsage } from './processes.js';
import { COMMAND, SCHEMA } from './runners/index.js';
import { selector } from './runners/selector.js';

export const CLUSTER_ROWS = { cluster: { title: 'Two workers on a queue against two commands on a half each' } };

const AT_LEAST = 0.7;
const TICKS_PER_SECOND = 100;

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const millrace = (...parameters) => [process.execPath, COMMAND, ...parameters];

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a server, and waits until it says that it is ready. */
async function serve(command, servers) {
  const { child, finished } = start(command);
  servers.unshift({ child, finished });
  const ready = new Promise((resolve) => {
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => /ready/i.test(text) && resolve());
  });
  await Promise.race([ready, finished]);
}

/** The processor time so far, in seconds. It is known only on Linux. */
function cpuOf({ child }) {
  if (process.platform !== 'linux') return NaN;
  const fields = readFileSync(`/proc/${child.pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) / TICKS_PER_SECOND;
}

/** Runs commands side by side. The `servers` have started before, and what they use meanwhile counts. */
async function timed(commands, servers = []) {
  const ofServers = () => servers.reduce((sum, server) => sum + cpuOf(server), 0);
  const [before, cpuBefore] = [performance.now(), ofServers()];
  const errors = await Promise.all(commands.map((command) => start(withUsage(command), { stdout: 'ignore' }).finished));
  const cpu = errors.reduce((sum, text) => sum + usageIn(text).cpu, ofServers() - cpuBefore);
  return { wall: (performance.now() - before) / 1000, cpu };
}

async function runRounds(rounds, scratch, servers) {
  const [whole, half] = [await prepare('tenfold.xml'), await halfOfTenfold('xml')];
  const port = await freePort();
  const model = ['--select', selector(whole), '--schema', SCHEMA];
  const queue = ['--queue', `redis://127.0.0.1:${port}`, ...model];
  await serve(['redis-server', '--bind', '127.0.0.1', '--port', String(port), '--save', '', '--dir', scratch], servers);
  const worker = millrace('worker', ...queue, '--root', CACHE, '--root', scratch);
  await Promise.all([serve(worker, servers), serve(worker, servers)]);
  const [out, halves] = [join(scratch, 'out/'), ['a', 'b'].map((name) => join(scratch, `${name}.ndjson`))];
  const results = [];
  while (results.length < rounds) {
    console.error(`${CLUSTER_ROWS.cluster.title} (round ${results.length + 1})`);
    const apart = await timed(halves.map((file) => millrace('read', half, ...model, '--out', file)));
    const queued = await timed([millrace('read', whole.file, ...queue, '--out', out)], servers);
    const { parts } = JSON.parse(readFileSync(join(out, '_manifest.json'), 'utf8'));
    const written = parts.reduce((sum, { bytes }) => sum + bytes, 0);
    equal(written, 2 * statSync(halves[0]).size);
    for (const path of [out, ...halves]) rmSync(path, { recursive: true });
    results.push({ apart, queued });
  }
  return results;
}

export async function runCluster({ rounds, clock }) {
  const [scratch, servers] = [mkdtempSync(join(tmpdir(), 'millrace-cluster-')), []];
  try {
    const results = await runRounds(rounds, scratch, servers);
    const [apart, queued] = ['apart', 'queued'].map((way) => median(results.map((result) => result[way][clock])));
    const figures = [`${fixed(queued, 1)} s, ${fixed(apart, 1)} s`, fixed(apart / queued, 2)];
    const line = [
      CLUSTER_ROWS.cluster.title,
      'tenfold.xml',
      ...figures,
      `≥ ${AT_LEAST}`,
      verdict(apart / queued >= AT_LEAST),
    ];
    return table(['case', 'data', clock === 'cpu' ? 'processor time' : 'time', 'speed', 'target', ''], [line]);
  } finally {
    for (const { child, finished } of servers) await (child.kill(), finished.catch(() => undefined));
    rmSync(scratch, { recursive: true });
  }
}
