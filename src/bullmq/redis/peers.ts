/** Loads the two optional peers. Both are CommonJS, which `import` would take half as long again to load. */
import { createRequire } from 'node:module';
import { member } from '../../model/pointer.js';

export type Peers = Pick<typeof import('bullmq'), 'Queue' | 'Worker' | 'UnrecoverableError'> &
  Pick<typeof import('ioredis'), 'Redis'>;

export function loadPeers(): Peers {
  const load = createRequire(import.meta.url);
  try {
    // They are the packages that the types are taken from.
    const [{ Queue, Worker, UnrecoverableError }, { Redis }] = [load('bullmq') as Peers, load('ioredis') as Peers];
    return { Queue, Worker, UnrecoverableError, Redis };
  } catch (cause) {
    if (member(cause, 'code') !== 'MODULE_NOT_FOUND') throw cause;
    throw new Error('a queue needs two more packages; install them beside millrace: npm install bullmq ioredis', {
      cause,
    });
  }
}
