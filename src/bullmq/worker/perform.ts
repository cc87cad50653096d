/** Does one job, on whatever thread it is called. It knows nothing of Redis. */
import type { Location, Model, Visitor } from '../../events.js';
import type { Remark } from '../../input/listing.js';
import type { Found, Origin } from '../../node/inputs/input.js';
import { listOrigin } from '../../node/inputs/list-inputs.js';
import type { RawSource } from '../../node/unpack/layers.js';
import { unpacking } from '../../node/unpack/unpacking.js';
import { acceptJob, idOf, type JobData, type JobResult, type News } from '../jobs.js';
import { findCuts } from './find-cuts.js';
import type { Bounds } from './guards.js';
import { openSource } from './open-source.js';
import { recordSplit, type SplitSetup } from './record-split.js';
import { resultsInFolder, resultsInRedis } from './results.js';

/** What a worker is about to read: a part of a file, a whole file, or an entry of an archive. */
export interface WorkerSplit {
  /** It is the same each time that this split of this run is read, on any worker. */
  readonly id: string;
  /** The name of the source, as in events. */
  readonly source: string;
  /** The first split has no `from`, and the last no `until`. */
  readonly from?: Location;
  readonly until?: Location;
}

export interface Performer {
  readonly model: Model;
  readonly bounds: Bounds;
  /** Gives what adds a program's own visitor to the one that takes the steps. */
  readonly visit?: (split: WorkerSplit, job: JobData) => Promise<(visitor: Visitor) => Visitor>;
}

/** In milliseconds. */
const PROGRESS_EVERY = 500;

async function* inputsOf(job: JobData, raw: RawSource, signal?: AbortSignal): AsyncGenerator<Found | Remark, void> {
  const { kind, address, isNamed } = job.source;
  const origin: Origin = kind === 'file' ? { kind, path: address } : { kind, url: address };
  const input = { name: raw.name, origin };
  // Only plain text is cut.
  if (job.from ?? job.until) yield { input, source: raw };
  else if (isNamed) yield* listOrigin(origin, raw, signal);
  else yield { input, source: unpacking(raw) };
}

async function readInputs(raw: RawSource, setup: SplitSetup, { visit }: Performer): Promise<void> {
  const { job, results, signal } = setup;
  const [from, until] = [job.from?.location, job.until?.location];
  let entries = 0;
  for await (const item of inputsOf(job, raw, signal)) {
    if ('remark' in item) {
      results.note({ kind: 'remark', ...item });
      continue;
    }
    const { input, source } = item;
    const isWhole = 'origin' in input && !input.entry;
    const split = { id: isWhole ? idOf(job) : `${idOf(job)}-${entries}`, source: input.name, from, until };
    const around = (await visit?.(split, job)) ?? ((visitor) => visitor);
    const place = from?.offset ?? entries++;
    await recordSplit({ name: input.name, source, place, isAlone: job.isAlone && isWhole, around }, setup);
  }
}

function seldom(tell: (news: News) => void): SplitSetup['progress'] {
  let dueAt = performance.now() + PROGRESS_EVERY;
  return (bytes) => {
    if (performance.now() < dueAt) return;
    dueAt = performance.now() + PROGRESS_EVERY;
    tell({ bytes });
  };
}

/** It throws a `Refusal` for data that is not valid, or out of bounds. */
export async function perform(
  data: unknown,
  performer: Performer,
  tell: (news: News) => void,
  signal?: AbortSignal,
): Promise<JobResult> {
  const { model, bounds } = performer;
  const job = acceptJob(data, model);
  let refusal: unknown;
  const raw = openSource(job, bounds, (found) => (refusal = found));
  const results =
    job.kind === 'read' && job.out ? await resultsInFolder(job, job.out, model, bounds) : resultsInRedis();
  try {
    if (job.kind === 'plan') await findCuts(job, raw, model, (cut) => tell({ cut }), signal);
    else await readInputs(raw, { job, model, results, progress: seldom(tell), signal }, performer);
    return results.commit();
  } catch (error) {
    throw refusal ?? error;
  } finally {
    results.discard();
  }
}
