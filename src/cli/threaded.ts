/** Decides whether a job runs on worker threads, and loads them if so. */
import { statSync } from 'node:fs';
import { typesOf } from '../model/model.js';
import { complaint } from './exit.js';
import type { CheckFlags } from './flags.js';
import type { Job } from './job.js';
import type { Stepping } from './joins.js';
import type { OutputSink } from './output/output.js';
import type { Reading } from './readings.js';

/** In bytes. It keeps a thread busy for about a tenth of a second, and makes a fair row group. */
const SPLIT_SIZE = 8 * 2 ** 20;

/** Gives the readings on worker threads, or undefined for one job. */
export type Threaded = (stepping: Stepping) => Promise<AsyncIterable<Reading> | undefined>;

export function hasKeys({ model }: Job): boolean {
  return typesOf(model).some(({ key }) => key !== undefined);
}

function obstacleTo(job: Job, { model, schema }: CheckFlags): string | undefined {
  if (hasKeys(job)) return 'the model has keys, which are checked in input order';
  const file = model ?? schema;
  return file === undefined || statSync(file).isFile() ? undefined : `each job would have to read ${file} again`;
}

/** Undefined for one job. If that is not what was asked for, `notices` is told why. */
export async function threadedReadings(
  stepping: Stepping,
  flags: CheckFlags,
  notices: OutputSink | undefined,
): Promise<AsyncIterable<Reading> | undefined> {
  const { jobs = 1, splitSize = SPLIT_SIZE } = flags;
  const count = jobs === 'auto' ? (await import('node:os')).availableParallelism() : jobs;
  if (count === 1) return undefined;
  const obstacle = obstacleTo(stepping.job, flags);
  if (obstacle !== undefined) return void notices?.write(complaint(`reading on one job, as ${obstacle}`));
  const { readingsOnThreads } = await import('./jobs/index.js');
  return readingsOnThreads(stepping, { count, splitSize, flags });
}
