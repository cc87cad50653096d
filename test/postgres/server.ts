/** A PostgreSQL server of the test's own, on loopback and in a temporary folder. */
import { execFileSync, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

const DEBIAN = '/usr/lib/postgresql';

/** Debian keeps the server's programs off the path. */
function program(name: string): string {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => Number(b) - Number(a)) : [];
  return versions.map((version) => join(DEBIAN, version, 'bin', name)).find(existsSync) ?? name;
}

/** The server refuses to run as root. */
function owner(): { uid: number; gid: number } | undefined {
  const idOf = (flag: string) => Number(execFileSync('id', [flag, 'nobody']));
  return process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : undefined;
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export async function startServer() {
  const folder = mkdtempSync(join(tmpdir(), 'millrace-postgres-'));
  const connection = { host: '127.0.0.1', port: await freePort(), user: 'importer', password: randomUUID() };
  const user = owner();
  const options = { cwd: folder, env: { PATH: process.env.PATH, LC_ALL: 'C' }, ...user };
  writeFileSync(join(folder, 'password'), connection.password);
  if (user) for (const path of [folder, join(folder, 'password')]) chownSync(path, user.uid, user.gid);
  const setup = ['--auth=scram-sha-256', '--pwfile=password', '--encoding=UTF8', '--no-sync'];
  execFileSync(program('initdb'), ['-D', 'data', '-U', connection.user, ...setup], options);

  const listen = ['-h', connection.host, '-p', String(connection.port), '-k', ''];
  const server = spawn(program('postgres'), ['-D', 'data', ...listen], options);
  const exited = once(server, 'exit');
  const log: string[] = [];
  await new Promise((resolve, reject) => {
    createInterface(server.stderr).on('line', (line) =>
      /ready to accept/.test(line) ? resolve(line) : log.push(line),
    );
    exited.then(() => reject(new Error(`the server has ended:\n${log.join('\n')}`)), reject);
  });

  async function stop(): Promise<void> {
    server.kill('SIGINT');
    await exited;
    rmSync(folder, { recursive: true });
  }
  return { connection, stop };
}
