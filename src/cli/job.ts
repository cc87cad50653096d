/** Turns the flags that `read` and `check` share into what the library takes. */
import type { Model, ReadOptions } from '../index.js';
import { checkOptions } from '../api/options.js';
import type { Place } from '../node/inputs/input.js';
import { placeOf } from '../node/inputs/list-inputs.js';
import { readDtd } from './dtd-file.js';
import type { CheckFlags, InputFlags } from './flags.js';
import { modelFrom } from './model-from-flags.js';

/** The file name that stands for standard input. */
export const STANDARD_INPUT = '-';
const STANDARD_INPUT_NAME = '<stdin>';

/** What to read, and how. */
export interface Job {
  readonly places: readonly Place[];
  /** What is read there from disk or from standard input, as `filesAt` gives it. */
  readonly files: readonly string[];
  readonly model: Model;
  readonly options: ReadOptions;
}

/** A model may serve several formats, but one who gives --select means it for this input. */
function rulesFrom({ select, strict, rule }: CheckFlags): ReadOptions['rules'] {
  if (select === undefined) return rule;
  return { 'model/unused-selector': rule?.['model/*'] ?? (strict ? 'error' : 'warning'), ...rule };
}

/** Those that `infer` takes too. */
export function inputOptionsFrom(flags: InputFlags): ReadOptions {
  const { format, encoding, dtd, decimal, thousands, date, zone } = flags;
  const notation = { decimal, thousands, date, zone, true: flags.true, false: flags.false };
  return { format, encoding, notation, dtd: dtd === undefined ? undefined : readDtd(dtd) };
}

function optionsFrom(flags: CheckFlags): ReadOptions {
  const { trim, level, strict, failFast, maxErrors, fastLane } = flags;
  return {
    ...inputOptionsFrom(flags),
    ...{ trim, level, strict, failFast, maxErrors, fastLane },
    namespaces: flags.namespace,
    entities: flags.entity,
    rules: rulesFrom(flags),
    limits: { depth: flags.maxDepth, recordSize: flags.maxRecordSize, entityExpansion: flags.maxEntityExpansion },
  };
}

/** Folders are walked now, before any output could appear in them. Throws for wrong usage. */
export async function placesOf(
  named: readonly string[],
  { name = STANDARD_INPUT_NAME, stallTimeout }: Pick<CheckFlags, 'name' | 'stallTimeout'>,
): Promise<Place[]> {
  if (named.indexOf(STANDARD_INPUT) !== named.lastIndexOf(STANDARD_INPUT)) {
    throw new Error('standard input can be read only once');
  }
  const init = stallTimeout === undefined ? undefined : { stallTimeout: stallTimeout * 1000 };
  const places: Place[] = [];
  for (const given of named)
    places.push(given === STANDARD_INPUT ? { kind: 'stdin', name } : await placeOf(given, init));
  return places;
}

/** The paths of all files and archives, also of those in folders, with `-` for standard input. */
export function filesAt(places: readonly Place[]): string[] {
  return places.flatMap((place) => {
    if (place.kind === 'folder')
      return filesAt(place.contents.flatMap((item) => ('origin' in item ? item.origin : [])));
    if (place.kind === 'url') return [];
    return place.kind === 'file' ? place.path : STANDARD_INPUT;
  });
}

/** Throws for wrong usage, before any file is opened for writing. */
export async function prepareJob(named: readonly string[], flags: CheckFlags): Promise<Job> {
  const places = await placesOf(named.length > 0 ? named : [STANDARD_INPUT], flags);
  const [model, options] = [await modelFrom(flags), optionsFrom(flags)];
  checkOptions(model, options);
  return { places, files: filesAt(places), model, options };
}
