/** A job as a series of readings, one for each input. These are the plain ones: `--jobs` and `--resume` have their own. */
import {
  type Diagnostic,
  type Progress,
  read,
  ReadError,
  type Rejected,
  type Summary,
  type Visitor,
} from '../index.js';
import { LinkedReads, mention } from '../api/linked-reads.js';
import type { Remark } from '../input/listing.js';
import { type Found, isWholePlace } from '../node/inputs/input.js';
import { listInputs } from '../node/inputs/list-inputs.js';
import type { Job } from './job.js';

export interface InputVisitor {
  readonly node?: Visitor['node'];
  readonly diagnostic: (diagnostic: Diagnostic) => unknown;
  readonly rejected: (record: Rejected) => unknown;
  readonly progress: (progress: Progress) => unknown;
}

/** Delivers the events of one input. It ends before the next is asked for. A fatal fault shows in its summary. */
export type Reading = (visitor: InputVisitor) => Promise<Summary>;

export interface Item {
  readonly item: Found | Remark;
  /** Counts from 0. */
  readonly index: number;
  /** Whether it is all that the job reads. */
  readonly isAlone: boolean;
}

export async function* itemsOf({ places }: Job, signal: AbortSignal): AsyncGenerator<Item> {
  let index = 0;
  for (const place of places) {
    for await (const item of listInputs(place, signal)) {
      const isAlone = places.length === 1 && 'input' in item && isWholePlace(item.input, place);
      yield { item, index: index++, isAlone };
    }
  }
}

/** A fatal fault has been reported like any other, and ends only its own file. */
export function summaryOf(reading: Promise<Summary>): Promise<Summary> {
  return reading.catch((error: unknown) => {
    if (!(error instanceof ReadError)) throw error;
    return error.summary;
  });
}

export function remarking(remark: Remark, { model, options }: Job, signal: AbortSignal): Reading {
  return (visitor) => summaryOf(mention(remark, model, visitor, { ...options, signal }));
}

/** Gives the reading of an input, or nothing to pass it over. `series` is undefined if it is the only one. */
export type ReadInput = (item: Item, series: LinkedReads | undefined) => Reading | undefined | Promise<undefined>;

/** The inputs share their keys, so that references hold across them. */
export async function* inTurn(job: Job, signal: AbortSignal, readInput: ReadInput): AsyncGenerator<Reading> {
  const series = new LinkedReads(job.model);
  for await (const item of itemsOf(job, signal)) {
    const reading = await readInput(item, item.isAlone ? undefined : series);
    if (reading) yield reading;
    if (item.isAlone) return;
  }
  yield (visitor) => summaryOf(series.finish(visitor, { ...job.options, signal }));
}

export function plainReadings(job: Job, signal: AbortSignal): AsyncIterable<Reading> {
  const options = { ...job.options, signal };
  return inTurn(job, signal, ({ item }, series) => {
    if ('remark' in item) return remarking(item, job, signal);
    const { source } = item;
    return (visitor) =>
      summaryOf(series ? series.read(source, visitor, options) : read(source, job.model, visitor, options));
  });
}
