/** `millrace worker`: takes jobs until it is told to stop. It is loaded on demand. */
import { availableParallelism } from 'node:os';
import { refuseKeys } from '../../bullmq/jobs.js';
import { addressOf } from '../../bullmq/redis/address.js';
import { boundsOf } from '../../bullmq/worker/guards.js';
import { DEFAULT_LOCK, serve } from '../../bullmq/worker/serve.js';
import type { Model } from '../../events.js';
import { counted } from '../../report/phrases.js';
import { complaint, EXIT, type ExitCode } from '../exit.js';
import type { WorkerFlags } from '../flags.js';
import { modelDigest } from './model-digest.js';
import { Threads } from './threads.js';

const SIGNALS = ['SIGTERM', 'SIGINT'] as const;

/** A second signal finds no listener, and ends the process at once. */
function firstSignal(): Promise<void> {
  return new Promise((resolve) => {
    const heard = (): void => {
      for (const signal of SIGNALS) process.off(signal, heard);
      resolve();
    };
    for (const signal of SIGNALS) process.on(signal, heard);
  });
}

export async function workerCommand(model: Model, flags: WorkerFlags, version: string): Promise<ExitCode> {
  const { root = [], origin = [], jobs = 1, lockTimeout } = flags;
  const notice = (message: string): unknown => process.stderr.write(complaint(message));
  const address = addressOf(flags.queue);
  if (root.length + origin.length === 0)
    throw new Error('a worker needs --root, or for URLs --origin, to read anything');
  refuseKeys(model);
  const concurrency = jobs === 'auto' ? availableParallelism() : jobs;
  const lock = lockTimeout === undefined ? DEFAULT_LOCK : Math.ceil(lockTimeout * 1000);
  const digest = modelDigest(flags, version);
  const threads = new Threads(concurrency, { flags, version, digest, bounds: boundsOf(root, origin) });
  try {
    await threads.ready();
    const signalled = firstSignal();
    const worker = await serve(threads.perform, { address, name: digest, concurrency, lock, notice });
    notice(`ready at ${address.name}, for ${counted(concurrency, 'job')} at a time`);
    await signalled;
    notice('finishing the jobs in hand; a second signal gives them up');
    await worker.close();
    return EXIT.ok;
  } finally {
    await threads.close();
  }
}
