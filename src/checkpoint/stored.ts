/**
 * A checkpoint as it is stored, and the check of one that comes back. Version 1 must keep opening: a field that is added
 * to it is `orNull`, with null meaning what held before.
 */
import { describe } from '../diagnostics/wording.js';
import type { FormatOptions } from '../formats/format.js';
import type { FormatName } from '../model/model.js';
import { member } from '../model/pointer.js';
import { fingerprintOfJson, fingerprintOfSelectors } from './fingerprints.js';
import { cursorShape } from './forms/cursor-form.js';
import { count, demand, flag, location, Misfit, objectOf, oneOf, text, type Of } from './shape.js';

const VERSION = 1;

const checkpointShape = objectOf({
  version: oneOf(VERSION),
  location,
  /** The fingerprints are of the text as UTF-8, so they do not depend on how it is packed or encoded. */
  input: objectOf({
    head: text,
    /** Of the bytes from `sampleStart` up to the place. */
    sample: text,
    sampleStart: count,
    /** Whether all bytes so far were plain UTF-8, and whether one has shown that no other encoding is meant. */
    isPlain: flag,
    isProven: flag,
  }),
  selectors: text,
  cursor: cursorShape,
  /** Of all the other fields. */
  checksum: text,
});

export type StoredCheckpoint = Of<typeof checkpointShape>;

export function seal(content: Omit<StoredCheckpoint, 'version' | 'checksum'>): StoredCheckpoint {
  const unsealed = { version: VERSION, ...content } as const;
  return { ...unsealed, checksum: fingerprintOfJson(unsealed) };
}

function unseal(value: unknown): StoredCheckpoint {
  const version = member(value, 'version');
  demand(typeof version !== 'number' || version <= VERSION, `its version ${describe(version)} needs a newer millrace`);
  const checkpoint = checkpointShape(value, '');
  const { checksum, ...unsealed } = checkpoint;
  demand(checksum === fingerprintOfJson(unsealed), 'it has been altered, as its checksum shows');
  demand(checkpoint.input.sampleStart < checkpoint.location.offset, 'its sample starts after its place');
  return checkpoint;
}

function accept(
  option: string,
  value: unknown,
  given: FormatName | undefined,
  options: FormatOptions,
): StoredCheckpoint {
  try {
    const checkpoint = unseal(value);
    const { counts, document } = checkpoint.cursor;
    const { format, levels } = document;
    demand((given ?? format) === format, `it was taken in ${format.toUpperCase()}, not ${given?.toUpperCase()}`);
    demand(
      checkpoint.selectors === fingerprintOfSelectors(options, format) && counts.length === options.types.length,
      'it was taken with other types or selectors; use those, or read from the start',
    );
    demand(levels.length <= options.limits.depth, 'it lies deeper than limits.depth');
    return checkpoint;
  } catch (error) {
    if (!(error instanceof Misfit)) throw error;
    throw new TypeError(`option ${option} is no usable checkpoint: ${error.message}`, { cause: error });
  }
}

interface Ends<Checkpoint> {
  readonly from?: Checkpoint;
  readonly until?: Checkpoint;
  readonly format?: FormatName;
}

/** Gives copies of the checkpoints, and the format if they tell it. One that does not fit the options is a `TypeError`. */
export function acceptEnds(given: Ends<object>, options: FormatOptions): Ends<StoredCheckpoint> {
  const from = given.from && accept('from', given.from, given.format, options);
  const format = from?.cursor.document.format ?? given.format;
  const until = given.until && accept('until', given.until, format, options);
  if (from && until && until.location.offset < from.location.offset)
    throw new TypeError('option until lies before option from');
  return { from, until, format: until?.cursor.document.format ?? format };
}
