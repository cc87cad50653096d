import type { JobType, QueueBase } from 'bullmq';
import type { Redis } from 'ioredis';

/** Where our jobs can be. Each is the name of a key. */
export const STATES: JobType[] = ['wait', 'prioritized', 'delayed', 'active', 'completed', 'failed'];

const BOOKKEEPING = ['meta', 'id', 'pc', 'events', 'marker', 'stalled', 'stalled-check'];
const REMOVE_IF_EMPTY = `
  if redis.call('EXISTS', unpack(KEYS, 1, ARGV[1])) == 0 then redis.call('DEL', unpack(KEYS, ARGV[1] + 1)) end`;

/**
 * Removes the keys of a queue that has no jobs, as far as Redis lets it. BullMQ's `obliterate` would take the jobs of
 * another run that has just begun.
 */
export async function removeIfEmpty(client: Redis, queue: Pick<QueueBase, 'toKey'>): Promise<void> {
  const keys = [...STATES, ...BOOKKEEPING].map((key) => queue.toKey(key));
  await client.eval(REMOVE_IF_EMPTY, keys.length, ...keys, STATES.length).catch(() => undefined);
}
