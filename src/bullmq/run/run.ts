/** A run, from the side that submits it: list the sources, keep their jobs going, replay the journals, and clear up. */
import type { ReadOptions } from '../../api/options.js';
import { counted } from '../../report/phrases.js';
import type { Model, Progress, Summary } from '../../events.js';
import type { Place } from '../../node/inputs/input.js';
import { type Failure, manifestOf } from '../folder/manifest.js';
import { RunFolder } from '../folder/run-folder.js';
import { type Out, tablesOf } from '../folder/tables.js';
import { JOB_VERSION, refuseKeys } from '../jobs.js';
import { addressOf, digestOf } from '../redis/address.js';
import { Board } from './board.js';
import { GaveUp, Patience, type PatienceOptions } from './patience.js';
import { Replay, type RunListener } from './replay.js';
import { JobFailure, Schedule } from './schedule.js';
import { absolute, isShared, type Listed, listSources, type Shared } from './sources.js';
import { Track } from './track.js';

/** In bytes. Below the least, a job's own costs begin to tell. */
const [LEAST_SPLIT, MOST_SPLIT] = [8 * 2 ** 20, 64 * 2 ** 20];
/** With fewer, workers would wait long for the last. */
const SPLITS_WANTED = 32;

export interface RunRequest extends PatienceOptions {
  readonly url: string | URL;
  /** The name of the queue, which stands for the model. */
  readonly queue: string;
  readonly places: readonly Place[];
  readonly model: Model;
  /** They must be JSON. */
  readonly options: ReadOptions;
  readonly splitSize?: number;
  /** In milliseconds. */
  readonly stallTimeout?: number;
  readonly out?: Out;
  readonly listener: RunListener;
  /** Of the whole run, as the workers get on. What the listener hears lags behind, as it is in input order. */
  readonly progress?: (progress: Progress) => unknown;
}

/** The same command on the same inputs is the same run. Where there is a folder, that tells whether one has changed. */
function idOfRun({ queue, options, splitSize, out }: RunRequest, listed: readonly Listed[]): string {
  const sources = listed.map((one) => [one.name, !out && isShared(one) && one.state]);
  return digestOf([JOB_VERSION, queue, options, splitSize, out && { ...out, folder: absolute(out.folder) }, sources]);
}

const sizeOf = (sources: readonly Shared[]): number => sources.reduce((sum, { size }) => sum + (size ?? 0), 0);

/** It depends on the inputs alone, so that a second try cuts them as the first did. */
function splitSizeFor(sources: readonly Shared[]): number {
  return Math.min(Math.max(Math.ceil(sizeOf(sources) / SPLITS_WANTED), LEAST_SPLIT), MOST_SPLIT);
}

function trackOf(shared: Shared, run: string, splitSize: number, request: RunRequest): Track {
  const { number, kind, address, name, size, isNamed, maySeek } = shared;
  const { places, options, stallTimeout, out } = request;
  const track = new Track({
    ...{ version: JOB_VERSION, kind: 'read', run, from: null, until: null, options, splitSize },
    source: { number, kind, address, name, size, isNamed },
    isAlone: places.length === 1 && isNamed,
    stallTimeout: stallTimeout === undefined ? null : Math.ceil(stallTimeout),
    out: out ? { ...out, folder: absolute(out.folder) } : null,
  });
  track.isPlanned = !maySeek || (size !== null && size <= splitSize);
  return track;
}

function failureOfJob({ job, reason }: JobFailure): Failure {
  const until = job.until?.location.offset ?? job.source.size ?? undefined;
  return { source: job.source.name, message: reason, from: job.from?.location.offset ?? 0, until };
}

class Run {
  readonly #request: RunRequest;
  readonly #listed: readonly Listed[];
  readonly #id: string;
  readonly #board: Board;
  readonly #patience: Patience;
  readonly #folder: RunFolder | undefined;
  readonly #tracks: ReadonlyMap<Listed, Track>;
  readonly #schedule: Schedule;
  readonly #replay: Replay;

  constructor(request: RunRequest, listed: readonly Listed[], board: Board, patience: Patience) {
    const { model, options, listener, out, signal } = request;
    [this.#request, this.#listed, this.#board, this.#patience] = [request, listed, board, patience];
    const id = (this.#id = idOfRun(request, listed));
    const folder = (this.#folder = out && new RunFolder(out.folder, id));
    const shared = listed.filter(isShared);
    const splitSize = request.splitSize ?? splitSizeFor(shared);
    this.#tracks = new Map(shared.map((one) => [one, trackOf(one, id, splitSize, request)]));
    this.#replay = new Replay(model, options, listener);
    const progress = this.#progressOf(shared);
    this.#schedule = new Schedule([...this.#tracks.values()], { board, patience, folder, progress, signal });
  }

  async toEnd(typeFolders: readonly string[]): Promise<Summary> {
    const { notice, signal } = this.#request;
    if (this.#folder) await this.#openFolder(this.#folder, typeFolders);
    try {
      await this.#replayAll();
    } catch (error) {
      // Whoever has merely stopped waiting can pick the run up, if there is anything to pick up.
      const canGoOn =
        signal?.aborted || (error instanceof GaveUp && (this.#patience.hasSeenWorker || this.#schedule.pickedUp > 0));
      if (!canGoOn) await this.#board.clear(this.#id).catch(() => undefined);
      if (error instanceof JobFailure) this.#closeFolder(failureOfJob(error));
      throw error;
    }
    this.#closeFolder();
    await this.#patience.ask(() => this.#board.clear(this.#id));
    const { pickedUp } = this.#schedule;
    if (pickedUp > 0) notice(`${counted(pickedUp, 'split')} had been read by an earlier run`);
    return this.#replay.summary;
  }

  async #openFolder(folder: RunFolder, typeFolders: readonly string[]): Promise<void> {
    const isResumed = folder.isResumed(this.#listed);
    // Jobs that were left for a folder which is gone may be for other bytes.
    if (!isResumed) await this.#patience.ask(() => this.#board.clear(this.#id));
    folder.open(typeFolders, this.#listed, isResumed);
  }

  async #replayAll(): Promise<void> {
    const replay = this.#replay;
    for (const one of this.#listed) {
      const track = this.#tracks.get(one);
      if (track) await this.#replayTrack(track);
      else if ('remark' in one) await replay.remark(one);
      else if ('fault' in one) await replay.fault(one.name, one.fault);
      if (replay.summary.stopped) return;
    }
  }

  async #replayTrack(track: Track): Promise<void> {
    for await (const journal of this.#schedule.journalsOf(track)) {
      await this.#replay.add(journal);
      if (this.#replay.isOver) break;
    }
    await this.#schedule.drop(track);
    await this.#replay.endInput();
  }

  /** After a job has failed, the parts that the manifest does not list stay for the next try. */
  #closeFolder(failure?: Failure): void {
    const { out } = this.#request;
    if (!out) return;
    const { summary, parts, failures } = this.#replay;
    const manifest = manifestOf(out.format, summary, parts, failure ? [...failures, failure] : failures);
    // Where a change would not show, the next run must not take this one's results for its own.
    const forgets = !failure && this.#listed.some((one) => isShared(one) && !one.showsChange);
    this.#folder?.close(manifest, { sweeps: !failure, forgets });
  }

  #progressOf(shared: readonly Shared[]): (bytes: number) => unknown {
    const source = shared.length === 1 ? shared[0].name : counted(shared.length, 'input');
    const isKnown = shared.every(({ size }) => size !== null);
    const total = isKnown && { totalBytes: sizeOf(shared) };
    return (bytes) => {
      const { nodes } = this.#replay.summary;
      return this.#request.progress?.({ kind: 'progress', source, offset: bytes, bytes, ...total, nodes });
    };
  }
}

/** What cannot be done is refused before any work. It throws when a job keeps failing, and when Redis or the workers stay away. */
export async function runOnQueue(request: RunRequest): Promise<Summary> {
  const { model, out } = request;
  const address = addressOf(request.url);
  refuseKeys(model);
  const typeFolders = out ? tablesOf(model, out).map(({ folder }) => folder) : [];
  const listed = await listSources(request.places);
  const board = await Board.open(address, request.queue);
  try {
    return await new Run(request, listed, board, new Patience(address, request)).toEnd(typeFolders);
  } finally {
    await board.close();
  }
}
