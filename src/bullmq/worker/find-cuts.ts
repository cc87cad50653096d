import { readWith } from '../../api/read.js';
import type { StoredCheckpoint } from '../../checkpoint/stored.js';
import { ReadError } from '../../diagnostics/read-error.js';
import type { Checkpoint, Model, Visitor } from '../../events.js';
import { openRange } from '../../input/source.js';
import type { RawSource } from '../../node/unpack/layers.js';
import { unpacking } from '../../node/unpack/unpacking.js';
import { type JobData, optionsOf } from '../jobs.js';

async function isPlain(raw: RawSource): Promise<boolean> {
  // It opens nothing until it is iterated.
  return (await openRange(unpacking(raw), 0, 1)) !== undefined;
}

/**
 * A plan: it tells each cut as it is found, as far as a read could seek to it. Unlike `splits` it throws for a source
 * that fails, so that it is tried again, where the last split would take all the rest.
 */
export async function findCuts(
  job: JobData,
  raw: RawSource,
  model: Model,
  tell: (cut: Checkpoint) => void,
  signal: AbortSignal | undefined,
): Promise<void> {
  if (!(await isPlain(raw))) return;
  const visitor: Visitor = {
    progress({ checkpoint }, context) {
      // That is what every checkpoint is.
      const cut = checkpoint as StoredCheckpoint | undefined;
      if (cut?.input.isPlain) tell(cut);
      else if (cut) context.stop();
    },
  };
  try {
    await readWith({ skims: true }, raw, model, visitor, { ...optionsOf(job), checkpointEvery: job.splitSize, signal });
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    // A fault in the data belongs to the last split.
    if (error.diagnostic.code === 'input/io') throw new Error(error.diagnostic.message, { cause: error });
  }
}
