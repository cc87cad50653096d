/** What must be the same for a run to go on where another has stopped. */
import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { nameOfUrl } from '../../input/http/response.js';
import type { Place } from '../../node/inputs/input.js';
import type { ReadFlags } from '../flags.js';
import type { Job } from '../job.js';
import { modelTexts } from '../model-texts.js';

/** A file's name has its size and its time of change behind it. */
type InputStamp = readonly [name: string, size?: number, changed?: number];

export interface Identity {
  readonly flags: Readonly<Record<string, unknown>>;
  /** A digest of the files that the model is made of, and of the DTD. */
  readonly model: string;
  readonly inputs: readonly InputStamp[];
}

export const OTHER_INPUTS = 'the inputs are not the same as before';

/** These change nothing that is written. `quiet` and `verbose` count by the `level` that they set. */
const FREE = ['resume', 'out', 'jobs', 'splitSize', 'fastLane', 'stallTimeout', 'progress', 'quiet', 'verbose'];

function stampOf(path: string): InputStamp {
  try {
    const stats = statSync(path);
    return stats.isFile() ? [path, stats.size, Math.round(stats.mtimeMs)] : [path];
  } catch {
    // The read will say why.
    return [path];
  }
}

function stampsAt(place: Place): InputStamp[] {
  if (place.kind === 'file') return [stampOf(place.path)];
  if (place.kind !== 'folder') return [[place.kind === 'url' ? nameOfUrl(new URL(place.url)) : place.name]];
  return place.contents.flatMap((item) => ('origin' in item ? stampsAt(item.origin) : [[item.name] as const]));
}

function digestOf({ model, schema }: ReadFlags, dtd: string | undefined): string {
  const file = model ?? schema;
  if (file !== undefined && !statSync(file).isFile()) {
    throw new Error(`--resume cannot tell whether ${file} has changed; put it in a file`);
  }
  const texts = file === undefined ? [] : modelTexts(file);
  return createHash('sha256')
    .update(JSON.stringify([texts, dtd]))
    .digest('hex');
}

export function identityOf({ places, options }: Job, flags: ReadFlags): Identity {
  return {
    flags: Object.fromEntries(Object.entries(flags).filter(([key]) => !FREE.includes(key))),
    model: digestOf(flags, options.dtd),
    inputs: places.flatMap(stampsAt),
  };
}

function changedInput(before: Identity['inputs'], now: Identity['inputs']): string | undefined {
  const names = (stamps: Identity['inputs']): string[] => stamps.map(([name]) => name);
  if (!isDeepStrictEqual(names(before), names(now))) return OTHER_INPUTS;
  const changed = now.find((stamp, index) => !isDeepStrictEqual(stamp, before[index]));
  return changed && `${changed[0]} has changed`;
}

/** In words, if there is one. */
export function differenceOf(before: Identity, now: Identity): string | undefined {
  const keys = Object.keys({ ...before.flags, ...now.flags });
  const key = keys.find((key) => !isDeepStrictEqual(before.flags[key], now.flags[key]));
  if (key !== undefined) return `--${key.replace(/[A-Z]/g, '-$&').toLowerCase()} is not the same as before`;
  return before.model === now.model ? changedInput(before.inputs, now.inputs) : 'the model has changed';
}
