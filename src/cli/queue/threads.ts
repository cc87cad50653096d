/**
 * Runs a worker's jobs on threads, so that the main one can renew their locks however long a schema computes. BullMQ's
 * own sandbox will not do: when Redis has lost a job that reports progress, it gives that busy thread the next job.
 */
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { type News, Refusal } from '../../bullmq/jobs.js';
import type { Perform } from '../../bullmq/worker/serve.js';
import type { ThreadOutcome, ThreadSetup, ThreadTask } from './queue-thread.js';

export class Threads {
  readonly #pool: Piscina<ThreadTask | undefined, ThreadOutcome>;

  constructor(count: number, workerData: ThreadSetup) {
    const filename = new URL('queue-thread.js', import.meta.url).href;
    const options = { minThreads: count, maxThreads: count, atomics: 'disabled', recordTiming: false } as const;
    // A thread that dies fails its own job, and is replaced.
    this.#pool = new Piscina<ThreadTask | undefined, ThreadOutcome>({ filename, workerData, ...options });
    this.#pool.on('error', () => undefined);
  }

  /** Waits until they have loaded the model. */
  async ready(): Promise<void> {
    await Promise.all(this.#pool.threads.map(() => this.#pool.run(undefined)));
  }

  /** An abort ends the thread. */
  readonly perform: Perform = async (data, tell, signal) => {
    const { port1: ours, port2: port } = new MessageChannel();
    ours.on('message', tell);
    try {
      const outcome = await this.#pool.run({ data, port }, { signal, transferList: [port] });
      // The last news may come after the result. The thread sends nothing else here.
      for (let late; (late = receiveMessageOnPort(ours));) tell(late.message as News);
      if ('result' in outcome) return outcome.result;
      throw outcome.isRefusal ? new Refusal(outcome.failure) : new Error(outcome.failure);
    } finally {
      ours.close();
    }
  };

  close(): Promise<void> {
    return this.#pool.destroy();
  }
}
