/** The inputs of `infer`, as sources that can be read more than once. */
import { ReadError } from '../index.js';
import type { Remark } from '../input/listing.js';
import { type Found, isWholePlace, type Place } from '../node/inputs/input.js';
import { listInputs, listOrigin } from '../node/inputs/list-inputs.js';
import { openOrigin } from '../node/inputs/open-input.js';
import { copiedToDisk, type Replayable, withHeadKept } from './pipes.js';

export interface Sample extends Found {
  /** Whether it is one of the files in a folder or an archive. */
  readonly isPart: boolean;
  /** Whether the first pass is to stop here, short of the end of a pipe. */
  readonly isEnough: () => boolean;
}

/** Each pass lists them anew, as the entries of an archive come only in turn. */
export type Samples = AsyncIterable<Sample | Remark>;

/** A fatal fault in one file of a folder or an archive does not stop the others, so there it is given, not thrown. */
export function orFault<Result>(reading: Promise<Result>, { isPart }: Sample): Promise<Result | ReadError> {
  return reading.catch((error: unknown) => {
    if (isPart && error instanceof ReadError) return error;
    throw error;
  });
}

/** With `needsHeadOnly`, the first pass sees only the start of a long pipe, which then needs no copy. */
export function samplesAt(places: readonly Place[], needsHeadOnly: boolean): Samples & { close(): Promise<void> } {
  const pipes = new Map<Place, Replayable>();
  async function* list(place: Place): ReturnType<typeof listInputs> {
    if (place.kind === 'folder') return yield* listInputs(place);
    const raw = pipes.get(place) ?? (await openOrigin(place));
    if (raw.isPipe) pipes.set(place, (needsHeadOnly ? withHeadKept : copiedToDisk)(raw));
    yield* listOrigin(place, pipes.get(place) ?? raw);
  }
  return {
    async *[Symbol.asyncIterator]() {
      for (const place of places) {
        const isEnough = (): boolean => pipes.get(place)?.isSpent === true;
        for await (const item of list(place)) {
          yield 'remark' in item ? item : { ...item, isPart: !isWholePlace(item.input, place), isEnough };
          if (isEnough()) break;
        }
      }
    },
    async close() {
      for (const pipe of pipes.values()) await pipe.close();
    },
  };
}
