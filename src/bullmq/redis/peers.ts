/** Loads the two optional peers. */
import { member } from '../../model/pointer.js';

export type Peers = Pick<typeof import('bullmq'), 'Queue' | 'Worker' | 'UnrecoverableError'> &
  Pick<typeof import('ioredis'), 'Redis'>;

export async function loadPeers(): Promise<Peers> {
  try {
    const [{ Queue, Worker, UnrecoverableError }, { Redis }] = await Promise.all([import('bullmq'), import('ioredis')]);
    return { Queue, Worker, UnrecoverableError, Redis };
  } catch (cause) {
    if (member(cause, 'code') !== 'ERR_MODULE_NOT_FOUND') throw cause;
    throw new Error('a queue needs two more packages; install them beside millrace: npm install bullmq ioredis', {
      cause,
    });
  }
}
