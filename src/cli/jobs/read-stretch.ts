/** What one job does: it reads a split out of its turn, and keeps the steps until that comes. */
import { deserialize, serialize } from 'node:v8';
import { LinkedReads } from '../../api/linked-reads.js';
import type { ReadOptions } from '../../api/options.js';
import type { Split } from '../../api/splits.js';
import type { Checkpoint, Model } from '../../events.js';
import { copy, NO_BYTES } from '../../input/bytes.js';
import { errorOf } from '../../input/source-error.js';
import { readSteps, type SplitTask } from '../../parallel/read-split.js';
import type { Step } from '../../parallel/steps.js';
import type { FileTable } from '../output/records.js';
import type { Stretch } from './held-text.js';
import { canStartAt, textSource } from './text-source.js';

/** What is the same for all splits of a run, but for the model. It is plain data. */
export interface StretchSetup {
  readonly options: ReadOptions;
  readonly tables: readonly FileTable[];
  /** The most bytes of records that a split may give. */
  readonly mostOutput: number;
}

export interface StretchTask {
  readonly stretch: Stretch;
  readonly split: Split;
  /** For a split that has not been skimmed: it ends at the first checkpoint after so many bytes. */
  readonly size?: number;
  readonly isAlone: boolean;
  /** Shared memory for the records, of `mostOutput` bytes. Without it they are copied. */
  readonly room?: Uint8Array;
}

export interface KeptSteps {
  /** From `v8.serialize`. As objects they would take several times the memory while they wait for their turn. */
  readonly steps: Uint8Array;
  /** The bytes that the steps' pieces lack, in their order. */
  readonly pieces: readonly Uint8Array[];
  /** Where a split with a `size` has ended, if another can start there. */
  readonly until?: Checkpoint;
}

/** A step takes up to a kilobyte, and ten bytes of input can make two. */
const MOST_STEPS = 100_000;

function* chunksOf({ start, chunks, ending }: Stretch, offset: number, runOut: () => void): Generator<Uint8Array> {
  let at = start;
  for (const chunk of chunks) {
    if (at + chunk.length > offset) yield chunk.subarray(Math.max(offset - at, 0));
    at += chunk.length;
  }
  if (!ending) runOut();
  if (ending?.fault) throw errorOf(ending.fault);
}

/** Gives a function that keeps the bytes of a piece, and throws when they are too many. */
function keeper(room: Uint8Array | undefined, mostOutput: number): (bytes: Uint8Array) => Uint8Array {
  let used = 0;
  return (bytes) => {
    const start = used;
    // V8 copies shared memory five times as fast from one whole word to another.
    used += Math.ceil(bytes.length / 8) * 8;
    if (used > mostOutput) throw new RangeError('the records are too long to hold');
    if (!room) return copy(bytes);
    room.set(bytes, start);
    return room.subarray(start, start + bytes.length);
  };
}

async function collect(task: SplitTask, keep: ReturnType<typeof keeper>): Promise<KeptSteps> {
  const [steps, pieces]: [Step[], Uint8Array[]] = [[], []];
  await readSteps(task, (step) => {
    if (steps.length >= MOST_STEPS) throw new RangeError('the steps are too many to hold');
    if (step.kind !== 'piece') return void steps.push(step);
    pieces.push(keep(step.piece.bytes));
    return void steps.push({ ...step, piece: { ...step.piece, bytes: NO_BYTES } });
  });
  return { steps: serialize(steps), pieces };
}

/**
 * Gives nothing where the split must be read in its turn: if it gives too much, or what cannot be kept, if it must look
 * further ahead than the stretch goes, or if a schema throws.
 */
export async function readStretch(
  task: StretchTask,
  model: Model,
  setup: StretchSetup,
): Promise<KeptSteps | undefined> {
  const [{ stretch, split, size, isAlone, room }, { options, tables, mostOutput }] = [task, setup];
  let hasRunOut = false;
  const source = textSource(stretch, (offset) => chunksOf(stretch, offset, () => (hasRunOut = true)));
  const series = isAlone ? undefined : new LinkedReads(model);
  const own = { ...options, ...split, checkpointEvery: size };
  let until: Checkpoint | undefined;
  const endsAt = (checkpoint: Checkpoint): boolean => ((until = checkpoint), true);
  try {
    const kept = await collect({ source, model, options: own, tables, series, endsAt }, keeper(room, mostOutput));
    return hasRunOut ? undefined : { ...kept, until: canStartAt(until) ? until : undefined };
  } catch {
    return undefined;
  }
}

/** Undefined if a value is too deep for this thread's stack. */
export function stepsOf({ steps, pieces }: KeptSteps): Step[] | undefined {
  let next = 0;
  try {
    // They are what `collect` has serialized.
    return (deserialize(steps) as Step[]).map((step) =>
      step.kind === 'piece' ? { ...step, piece: { ...step.piece, bytes: pieces[next++] } } : step,
    );
  } catch {
    return undefined;
  }
}
