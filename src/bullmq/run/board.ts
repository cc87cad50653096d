/** A run's jobs in Redis. Each call may be made again after it has failed halfway. */
import type { JobsOptions, Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { idOf, type JobData, type JobResult } from '../jobs.js';
import { type Address, PREFIX } from '../redis/address.js';
import { connect, isRefusal } from '../redis/connect.js';
import { loadPeers } from '../redis/peers.js';
import { removeIfEmpty, STATES } from '../redis/remove-queue.js';

export type Standing =
  | { readonly state: 'missing' | 'waiting' | 'completed' }
  | { readonly state: 'started'; readonly bytes: number | undefined }
  | { readonly state: 'failed'; readonly cause: string };

/** In milliseconds. A command that takes longer counts as an outage. */
const COMMAND_TIMEOUT = 4000;
const BATCH = 500;

const JOB_OPTIONS: JobsOptions = { attempts: 3, backoff: { type: 'exponential', delay: 1000 }, stackTraceLimit: 0 };
/** A job with no priority goes before all that have one, so a split is read before another file is planned. */
const PLAN_OPTIONS: JobsOptions = { ...JOB_OPTIONS, priority: 1 };

function standingOf([name, started, finished, result, cause, progress]: (string | null)[]): Standing {
  if (name === null) return { state: 'missing' };
  if (finished) return result ? { state: 'completed' } : { state: 'failed', cause: cause ?? '' };
  return started ? { state: 'started', bytes: Number(progress) || undefined } : { state: 'waiting' };
}

export class Board {
  readonly #client: Redis;
  readonly #queue: Queue;

  private constructor(client: Redis, queue: Queue) {
    this.#client = client;
    this.#queue = queue;
  }

  static async open(address: Address, name: string): Promise<Board> {
    const peers = loadPeers();
    // With these, a command fails while Redis is away, where it would wait for ever.
    const failing = { enableOfflineQueue: false, maxRetriesPerRequest: 0, commandTimeout: COMMAND_TIMEOUT };
    const client = await connect(peers, address, { ...failing, disconnectTimeout: 0 });
    // Each result is copied to the stream of events, which nobody reads.
    const queue = new peers.Queue(name, { connection: client, prefix: PREFIX, streams: { events: { maxLen: 100 } } });
    const board = new Board(
      client,
      queue.on('error', () => undefined),
    );
    await queue.getVersion().catch(async (error: unknown) => {
      await board.close();
      throw error;
    });
    return board;
  }

  async add(jobs: readonly JobData[]): Promise<void> {
    for (let start = 0; start < jobs.length; start += BATCH) {
      await this.#queue.addBulk(
        jobs.slice(start, start + BATCH).map((data) => ({
          name: data.kind,
          data,
          opts: { ...(data.kind === 'plan' ? PLAN_OPTIONS : JOB_OPTIONS), jobId: idOf(data) },
        })),
      );
    }
  }

  /** BullMQ's own getters would bring each job's data too, thousands of times a second. */
  async look(ids: readonly string[]): Promise<Standing[]> {
    const fields = ['name', 'processedOn', 'finishedOn', 'returnvalue', 'failedReason', 'progress'];
    const values = await Promise.all(ids.map((id) => this.#client.hmget(this.#queue.toKey(id), ...fields)));
    return values.map(standingOf);
  }

  /** What a job has logged, from the nth line on. */
  async logOf(id: string, start: number): Promise<string[]> {
    return (await this.#queue.getJobLogs(id, start)).logs;
  }

  /** Undefined if Redis has lost it. */
  async resultOf(id: string): Promise<JobResult | undefined> {
    // It is what our own worker gave.
    return ((await this.#queue.getJob(id))?.returnvalue as JobResult | null) ?? undefined;
  }

  /** A job that is being worked on loses its lock, by which its worker knows to give it up. */
  async remove(ids: readonly string[]): Promise<void> {
    const removeOne = async (id: string): Promise<void> => {
      while (!(await this.#queue.remove(id))) await this.#client.del(`${this.#queue.toKey(id)}:lock`);
    };
    for (let start = 0; start < ids.length; start += BATCH)
      await Promise.all(ids.slice(start, start + BATCH).map(removeOne));
  }

  /** Removes all jobs of a run. */
  async clear(run: string): Promise<void> {
    const find = async (): Promise<string[]> =>
      (await this.#queue.getRanges(STATES, 0, -1)).filter((id) => id.startsWith(`${run}-`));
    // A job that moves from one state to another can escape a search.
    for (let ids; (ids = await find()).length > 0 || (ids = await find()).length > 0;) await this.remove(ids);
  }

  /** Where Redis will not list its clients, there is taken to be one. */
  async hasWorker(): Promise<boolean> {
    const database = String(this.#client.options.db);
    try {
      return (await this.#queue.getWorkers()).some(({ db = database }) => db === database);
    } catch (error) {
      if (isRefusal(error)) return true;
      throw error;
    }
  }

  /** Removes the queue itself, if no run has jobs in it. */
  async close(): Promise<void> {
    await removeIfEmpty(this.#client, this.#queue);
    await this.#queue.close();
    this.#client.disconnect();
  }
}
