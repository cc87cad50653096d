/**
 * Keeps the workers supplied, and gives the journals in input order. It only ever compares what the run needs with what
 * Redis and the folder have, and adds the difference. So a start, a second try and a Redis that has lost all are one case.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import type { RunFolder } from '../folder/run-folder.js';
import { checkpoint, idOf, type JobData, rangeOf } from '../jobs.js';
import { entriesInText, type Entry } from '../journal.js';
import type { Board, Standing } from './board.js';
import type { Patience } from './patience.js';
import type { Task, Track } from './track.js';

/** So many unfinished jobs keep a few thousand cores busy. */
const MOST_OPEN = 4096;
const MOST_PLANS = 1024;
/** In milliseconds. A round that takes long is followed by a longer pause, to leave Redis to the workers. */
const SHORTEST_PAUSE = 40;
const PAUSE_PER_ROUND = 3;

export class JobFailure extends Error {
  readonly job: JobData;
  readonly reason: string;

  constructor(job: JobData, cause: string) {
    const reason = cause.startsWith('job stalled') ? 'its worker died or hung, again and again' : cause;
    super(`cannot ${job.kind === 'plan' ? 'split' : 'read'} ${rangeOf(job)}: ${reason}`);
    this.job = job;
    this.reason = reason;
  }
}

export interface ScheduleSetup {
  readonly board: Board;
  readonly patience: Patience;
  readonly folder: RunFolder | undefined;
  /** Is told after each round how many bytes have been read. */
  readonly progress: (bytes: number) => unknown;
  readonly signal?: AbortSignal;
}

const startOf = ({ from }: JobData): number => from?.location.offset ?? 0;

export class Schedule {
  /** How many splits were found done. */
  pickedUp = 0;
  readonly #setup: ScheduleSetup;
  /** Those that are not exhausted, in input order. */
  readonly #tracks: Set<Track>;
  /** By their ids. */
  readonly #open = new Map<string, Task>();
  #bytes = 0;
  #nextRound = 0;

  constructor(tracks: readonly Track[], setup: ScheduleSetup) {
    this.#tracks = new Set(tracks);
    this.#setup = setup;
  }

  /** Leaving the loop gives up the rest of the source. */
  async *journalsOf(track: Track): AsyncGenerator<Iterable<Entry>, void> {
    while (!track.isExhausted || track.splits.length > 0) {
      const [next] = track.splits as (Task | undefined)[];
      if (!next?.isDone || performance.now() >= this.#nextRound) await this.#round();
      const journal = next?.isDone ? await this.#journalOf(next) : undefined;
      if (!journal) continue;
      track.splits.shift();
      yield journal;
    }
  }

  /** Gives up what is left of a source. */
  async drop(track: Track): Promise<void> {
    this.#tracks.delete(track);
    const ids = [track.plan ?? [], track.splits.splice(0)].flat().map(({ job }) => idOf(job));
    await this.#remove(ids.filter((id) => this.#open.delete(id)));
  }

  async #journalOf(task: Task): Promise<Iterable<Entry> | undefined> {
    const { board, patience, folder } = this.#setup;
    if (folder) return folder.journalOf(task.job);
    const result = await patience.ask(() => board.resultOf(idOf(task.job)));
    if (result?.journal !== undefined) return entriesInText(result.journal);
    if (result) throw new JobFailure(task.job, 'its result has no journal');
    task.isDone = false;
    this.#open.set(idOf(task.job), task);
    return undefined;
  }

  async #round(): Promise<void> {
    const { board, patience, folder, progress, signal } = this.#setup;
    await sleep(Math.max(this.#nextRound - performance.now(), 0));
    signal?.throwIfAborted();
    const start = performance.now();
    this.#handOut();
    const tasks = [...this.#open.values()];
    const standings = await patience.ask(() => board.look([...this.#open.keys()]));
    await Promise.all(tasks.map((task, index) => this.#takeCuts(task, standings[index])));
    const lacking = tasks.filter((task, index) => !this.#takeStanding(task, standings[index]));
    // A result that is in the folder need not stay in Redis.
    const isSpent = (task: Task, index: number): boolean =>
      standings[index].state !== 'missing' && (task.isDone ? !!folder : lacking.includes(task));
    await this.#remove(tasks.filter(isSpent).map(({ job }) => idOf(job)));
    if (lacking.length > 0) folder?.removeManifest();
    await patience.ask(() => board.add(lacking.map(({ job }) => job)));
    if (this.#open.size > 0) await patience.watchWorkers(board);
    await progress(this.#bytes);
    const length = Math.min(performance.now() - start, 1000);
    this.#nextRound = performance.now() + Math.max(SHORTEST_PAUSE, length * PAUSE_PER_ROUND);
  }

  #handOut(): void {
    let plans = 0;
    for (const track of this.#tracks) {
      if (!track.isPlanned && ++plans > MOST_PLANS) return;
      if (!track.isPlanned && !track.plan) this.#startPlan(track);
      for (let split; this.#open.size < MOST_OPEN && (split = track.nextSplit());)
        this.#open.set(idOf(split.job), split);
      if (track.isExhausted) this.#tracks.delete(track);
      if (this.#open.size >= MOST_OPEN) return;
    }
  }

  #startPlan(track: Track): void {
    const known = this.#setup.folder?.cutsOf(track.whole.source.number);
    track.cut(known?.cuts ?? []);
    track.isPlanned = known?.areAll ?? false;
    if (track.isPlanned) return;
    const plan = track.startPlan();
    this.#open.set(idOf(plan.job), plan);
  }

  /** The log is read after the standing, so that of a completed plan is whole. */
  async #takeCuts(task: Task, { state }: Standing): Promise<void> {
    const { job, track } = task;
    if (job.kind !== 'plan' || state === 'missing' || state === 'waiting') return;
    const { board, patience, folder } = this.#setup;
    const lines = await patience.ask(() => board.logOf(idOf(job), task.logged));
    task.logged += lines.length;
    const cuts = track.cut(lines.map((line) => checkpoint(JSON.parse(line), 'a cut')));
    track.isPlanned = state === 'completed';
    folder?.addCuts(job.source.number, cuts, track.isPlanned);
  }

  /** False if the job has to be added. */
  #takeStanding(task: Task, standing: Standing): boolean {
    const { job, isOurs } = task;
    const folder = job.kind === 'read' ? this.#setup.folder : undefined;
    task.isOurs = true;
    if (standing.state === 'started' && standing.bytes) this.#advance(task, standing.bytes);
    if (standing.state === 'started' || standing.state === 'waiting') return true;
    if (folder ? folder.isDone(job) : standing.state === 'completed') {
      task.isDone = this.#open.delete(idOf(job));
      if (job.kind === 'read') this.#advance(task, job.until?.location.offset ?? job.source.size ?? 0);
      if (job.kind === 'read' && !isOurs) this.pickedUp++;
      return true;
    }
    task.logged = 0;
    if (!isOurs || standing.state === 'missing') return false;
    throw new JobFailure(job, standing.state === 'failed' ? standing.cause : 'its files are not in the folder');
  }

  #advance(task: Task, position: number): void {
    const bytes = Math.max(position - startOf(task.job), task.bytes);
    this.#bytes += bytes - task.bytes;
    task.bytes = bytes;
  }

  #remove(ids: readonly string[]): Promise<void> {
    const { board, patience } = this.#setup;
    return patience.ask(() => board.remove(ids));
  }
}
