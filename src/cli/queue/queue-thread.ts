/** A thread of `millrace worker`. It loads the model for itself, and does one job at a time. */
import type { MessagePort } from 'node:worker_threads';
import { workerData } from 'piscina';
import { type JobResult, Refusal } from '../../bullmq/jobs.js';
import type { Bounds } from '../../bullmq/worker/guards.js';
import { perform } from '../../bullmq/worker/perform.js';
import { messageOf } from '../../input/source-error.js';
import type { WorkerFlags } from '../flags.js';
import { modelFrom } from '../model-from-flags.js';
import { modelDigest } from './model-digest.js';

export interface ThreadSetup {
  readonly flags: WorkerFlags;
  readonly version: string;
  readonly digest: string;
  readonly bounds: Bounds;
}

export interface ThreadTask {
  readonly data: unknown;
  /** For the job's news. */
  readonly port: MessagePort;
}

/** An error would lose its class on the way. */
export type ThreadOutcome = { readonly result: JobResult } | { readonly failure: string; readonly isRefusal: boolean };

// The pool hands over what it was given.
const { flags, version, digest, bounds } = workerData as ThreadSetup;

/** A thread that replaces another starts later, and must not take the old model's work with a new one. */
const loading = modelFrom(flags).then((model) => {
  if (modelDigest(flags, version) === digest) return model;
  throw new Error("the model has changed since the worker's start; start the worker again");
});
// Each task tells of a failure.
loading.catch(() => undefined);

/** With no task it only waits for the model. */
export default async function performOnThread(task: ThreadTask | undefined): Promise<ThreadOutcome> {
  const model = await loading;
  try {
    return { result: task ? await perform(task.data, { model, bounds }, (news) => task.port.postMessage(news)) : {} };
  } catch (error) {
    return { failure: messageOf(error), isRefusal: error instanceof Refusal };
  }
}
