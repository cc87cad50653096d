/** What a run and its workers tell each other through Redis. A worker trusts none of it. */
import { checkOptions, type ReadOptions } from '../api/options.js';
import { count, demand, flag, location, Misfit, objectOf, oneOf, orNull, text } from '../checkpoint/shape.js';
import type { Of, Shape } from '../checkpoint/shape.js';
import type { Checkpoint, Model } from '../events.js';
import { messageOf } from '../input/source-error.js';
import { typesOf } from '../model/model.js';
import { isContainer, member } from '../model/pointer.js';
import { outShape, tablesOf } from './folder/tables.js';

/** Of a job's data, and of a journal. */
export const JOB_VERSION = 1;

/** Why a worker will not do a job. Another try would change nothing. */
export class Refusal extends Error {}

const runId: Shape<string> = (value, path) => {
  const id = text(value, path);
  demand(/^[\da-f]{20}$/.test(id), `${path} must be 20 hexadecimal digits`);
  return id;
};

/** `checkOptions` checks the rest of these two. */
const readOptions: Shape<ReadOptions> = (value, path) => {
  demand(isContainer(value), `${path} must be an object`);
  return value;
};
export const checkpoint: Shape<Checkpoint> = (value, path) => {
  location(member(value, 'location'), `${path}.location`);
  return value as Checkpoint;
};

const sourceShape = objectOf({
  /** Its place among the run's sources, from 0. */
  number: count,
  kind: oneOf('file', 'url'),
  /** An absolute path, or a URL with its password and query. Only `name` may be shown. */
  address: text,
  name: text,
  size: orNull(count),
  /** Whether the user named it, so that it may be an archive of many inputs. */
  isNamed: flag,
});

const jobShape = objectOf({
  version: oneOf(JOB_VERSION),
  /** A `plan` finds the cuts in a source from `from` on. A `read` reads what lies between two. */
  kind: oneOf('plan', 'read'),
  run: runId,
  source: sourceShape,
  from: orNull(checkpoint),
  until: orNull(checkpoint),
  /** Whether the run has no other source. */
  isAlone: flag,
  options: readOptions,
  splitSize: count,
  /** In milliseconds. */
  stallTimeout: orNull(count),
  out: orNull(outShape),
});

export type JobSource = Of<typeof sourceShape>;
export type JobData = Of<typeof jobShape>;

/** What a job tells while it runs: a cut that it has found, or how far into its source it is. */
export type News = { readonly cut: Checkpoint } | { readonly bytes: number };

export interface JobResult {
  /** In base64. With a folder to write to, it is there instead. */
  readonly journal?: string;
}

/** The options that a job reads with. */
export function optionsOf({ options, from, until }: JobData): ReadOptions {
  return {
    ...options,
    from: from ?? undefined,
    until: until ?? undefined,
    name: undefined,
    checkpointEvery: undefined,
  };
}

export function refuseKeys(model: Model): void {
  const keyed = typesOf(model).find(({ key }) => key !== undefined);
  if (!keyed) return;
  throw new TypeError(
    `type ${JSON.stringify(keyed.name)} has a key, and workers cannot check keys across their splits; ` +
      'give it a label in place of the key, or read without a queue',
  );
}

export function acceptJob(data: unknown, model: Model): JobData {
  try {
    const job = jobShape(data, '');
    const { kind, address } = job.source;
    demand(job.splitSize > 0 && job.stallTimeout !== 0, 'splitSize and stallTimeout must be above 0');
    demand(kind === 'file' || (URL.canParse(address) && /^https?:/i.test(address)), 'its URL must be http or https');
    checkOptions(model, optionsOf(job));
    if (job.out) tablesOf(model, job.out);
    return job;
  } catch (error) {
    if (!(error instanceof Misfit || error instanceof TypeError)) throw error;
    throw new Refusal(`the job's data is not valid: ${messageOf(error)}`);
  }
}

/** The same job has the same id in every process, so adding it again adds nothing. */
export function idOf({ run, kind, source, from, until }: JobData): string {
  return [run, kind, source.number, from?.location.offset ?? 0, until?.location.offset ?? 'end'].join('-');
}

/** What a job covers, for a person. */
export function rangeOf({ source, from, until }: JobData): string {
  const end = until?.location.offset ?? source.size ?? 'the end';
  return `${source.name}, bytes ${from?.location.offset ?? 0} to ${end}${from ? `, from line ${from.location.line}` : ''}`;
}
