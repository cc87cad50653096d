/** What a worker thread runs. It loads the model for itself. */
import { workerData } from 'piscina';
import type { CheckFlags } from '../flags.js';
import { modelFrom } from '../model-from-flags.js';
import { modelOfTables } from '../output/records.js';
import { type KeptSteps, readStretch, type StretchSetup, type StretchTask } from './read-stretch.js';

export interface ThreadSetup extends StretchSetup {
  readonly flags: CheckFlags;
}

// The pool hands over what it was given.
const setup = workerData as ThreadSetup;

const loading = modelFrom(setup.flags).then((model) => modelOfTables(setup.tables, model));
// The first task tells of a failure.
loading.catch(() => undefined);

export default async (task: StretchTask): Promise<KeptSteps | undefined> => readStretch(task, await loading, setup);
