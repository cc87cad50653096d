/** A Redis server of the test's own, on a free port of loopback and in a temporary folder. */
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Redis } from 'ioredis';

const HOST = '127.0.0.1';

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** `settings` follow the usual ones, which keep nothing on disk. */
export async function startRedis(settings: (port: number) => string[] = () => []) {
  const cwd = mkdtempSync(join(tmpdir(), 'millrace-redis-'));
  const port = await freePort();
  let server: ChildProcess;

  async function start(): Promise<void> {
    const usual = ['--bind', HOST, '--port', String(port), '--save', ''];
    server = spawn('redis-server', [...usual, ...settings(port)], { cwd, stdio: ['ignore', 'pipe', 'inherit'] });
    const log: string[] = [];
    await new Promise((resolve, reject) => {
      createInterface(server.stdout!).on('line', (line) =>
        /Ready to accept/.test(line) ? resolve(line) : log.push(line),
      );
      once(server, 'exit').then(() => reject(new Error(`the server has ended:\n${log.join('\n')}`)), reject);
    });
  }

  async function kill(): Promise<void> {
    if (server.kill('SIGKILL')) await once(server, 'exit');
  }

  async function ask<Answer>(question: (client: Redis) => Promise<Answer>): Promise<Answer> {
    const client = new Redis(port, HOST, { maxRetriesPerRequest: null });
    try {
      return await question(client);
    } finally {
      client.disconnect();
    }
  }

  /** An idle worker keeps setting two keys of its own. */
  const keys = async () =>
    (await ask((client) => client.keys('*'))).filter((key) => !/:(?:stalled-check|meta)$/.test(key));
  const stop = () => kill().then(() => rmSync(cwd, { recursive: true }));

  await start();
  return { url: `redis://${HOST}:${port}`, port, start, kill, stop, ask, keys };
}
