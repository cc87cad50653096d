/** Takes jobs from a queue. Locks, retries and the recovery of a dead worker's jobs are BullMQ's. */
import type { Job } from 'bullmq';
import { messageOf } from '../../input/source-error.js';
import { type JobResult, type News, Refusal } from '../jobs.js';
import { type Address, PREFIX } from '../redis/address.js';
import { causeOf, connect } from '../redis/connect.js';
import { loadPeers } from '../redis/peers.js';
import { removeIfEmpty } from '../redis/remove-queue.js';

/** In milliseconds. */
export const DEFAULT_LOCK = 10_000;
/** So often a job may lose its worker. A long one can meet several restarts, while one that kills workers must end. */
const MOST_STALLS = 4;
const CHECKS_PER_LOCK = 4;

/** Does a job whose data is unchecked. The signal aborts when the job is no longer this worker's. */
export type Perform = (data: unknown, tell: (news: News) => void, signal: AbortSignal) => Promise<JobResult>;

export interface ServeOptions {
  readonly address: Address;
  /** Of the queue. */
  readonly name: string;
  readonly concurrency: number;
  /** In milliseconds. */
  readonly lock: number;
  readonly notice: (message: string) => unknown;
}

/** A worker that is taking jobs. */
export interface QueueWorker {
  /** Takes no more jobs, finishes those that it has, and disconnects. */
  close(): Promise<void>;
}

/** What is lost here costs only time: a plan without a cut is sound too. */
function pass(job: Job<object>, news: News): void {
  // A plan that is tried again goes on from its last cut.
  const writes =
    'cut' in news
      ? [job.log(JSON.stringify(news.cut)), job.updateData({ ...job.data, from: news.cut })]
      : [job.updateProgress(news.bytes)];
  void Promise.allSettled(writes);
}

export async function serve(perform: Perform, options: ServeOptions): Promise<QueueWorker> {
  const { address, name, concurrency, lock, notice } = options;
  const peers = loadPeers();
  const client = await connect(peers, address, { maxRetriesPerRequest: null });
  const running = new Set<Promise<unknown>>();

  async function process(job: Job<object>, _token?: string, signal = new AbortController().signal): Promise<JobResult> {
    const work = perform(job.data, (news) => pass(job, news), signal);
    running.add(work);
    try {
      return await work;
    } catch (error) {
      notice(`job ${job.id} ${signal.aborted ? 'was taken back' : `failed: ${messageOf(error)}`}`);
      throw error instanceof Refusal ? new peers.UnrecoverableError(error.message) : new Error(messageOf(error));
    } finally {
      running.delete(work);
    }
  }

  const worker = new peers.Worker(name, (job: Job<object>, token, signal) => process(job, token, signal), {
    connection: client,
    prefix: PREFIX,
    concurrency,
    lockDuration: lock,
    stalledInterval: Math.ceil(lock / CHECKS_PER_LOCK),
    maxStalledCount: MOST_STALLS,
    runRetryDelay: 1000,
  });
  worker.on('lockRenewalFailed', (ids) => ids.forEach((id) => worker.cancelJob(id)));

  let isAway = false;
  let lastProblem = '';
  client.on('reconnecting', () => isAway || ((isAway = true), notice(`Redis at ${address.name} does not answer`)));
  client.on('ready', () => isAway && ((isAway = false), notice(`Redis at ${address.name} is back`)));
  worker.on('error', (error) => {
    const problem = causeOf(error);
    // These follow when a job has been taken back.
    const isExpected = isAway || /^(?:Missing (?:key|lock)|Lock mismatch|could not renew lock)/.test(problem);
    if (!isExpected && problem !== lastProblem) notice((lastProblem = problem));
  });

  async function close(): Promise<void> {
    // While Redis is away, BullMQ would wait for it for ever. The jobs in hand are finished all the same.
    const away = new Promise((resolve) => client.once('reconnecting', resolve));
    if (!isAway) await Promise.race([worker.close().then(() => removeIfEmpty(client, worker)), away]);
    await Promise.allSettled(running);
    void worker.close(true);
    client.disconnect();
  }

  await worker.waitUntilReady();
  let closing: Promise<void> | undefined;
  return { close: () => (closing ??= close()) };
}
