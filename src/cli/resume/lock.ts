/**
 * Keeps two runs off one output. The lock is a local socket that is listened on, as the system gives that back however
 * the process ends. A file with a process's number would outlive a kill, and the number may be given out again.
 */
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { rmSync, statSync } from 'node:fs';
import { connect, createServer, type Server } from 'node:net';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { member } from '../../model/pointer.js';

/** Where a socket needs no file. */
const PREFIXES: Partial<Record<NodeJS.Platform, string>> = { linux: '\0', win32: '\\\\.\\pipe\\' };

/** The same for every path to the file. */
function nameFor(path: string): string {
  const { dev, ino } = statSync(dirname(path), { bigint: true });
  const digest = createHash('sha256').update(`${dev}:${ino}/${basename(path)}`);
  return `millrace-${digest.digest('hex').slice(0, 24)}`;
}

/** Undefined if the address is taken. */
async function listen(address: string): Promise<Server | undefined> {
  const server = createServer((socket) => socket.destroy()).unref();
  try {
    await once(server.listen(address), 'listening');
    return server;
  } catch (error) {
    if (member(error, 'code') !== 'EADDRINUSE') throw error;
    return undefined;
  }
}

/** A socket's file stays when its process is killed. */
async function takeOver(file: string): Promise<Server | undefined> {
  const socket = connect(file);
  const isAlive = await once(socket, 'connect').then(
    () => true,
    () => false,
  );
  socket.destroy();
  if (isAlive) return undefined;
  rmSync(file, { force: true });
  return listen(file);
}

/** Gives the function that unlocks, or undefined if another process on this machine has the lock. */
export async function lock(path: string, platform = process.platform): Promise<(() => void) | undefined> {
  const [name, prefix] = [nameFor(path), PREFIXES[platform]];
  const address = prefix === undefined ? join(tmpdir(), name) : prefix + name;
  const server = (await listen(address)) ?? (prefix === undefined ? await takeOver(address) : undefined);
  return server && (() => void server.close());
}
