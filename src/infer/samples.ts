/** The inputs of `infer`, as sources that can be read more than once. */
import { type FileHandle, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ReadError } from '../index.js';
import type { Remark } from '../input/listing.js';
import { type Found, isWholePlace, type Place } from '../node/inputs/input.js';
import { listInputs, listOrigin } from '../node/inputs/list-inputs.js';
import { openOrigin } from '../node/inputs/open-input.js';
import { reasonOf } from '../node/system-error.js';
import type { RawSource } from '../node/unpack/layers.js';

export interface Sample extends Found {
  /** Whether it is one of the files in a folder or an archive. */
  readonly isPart: boolean;
}

/** Each pass lists them anew, as the entries of an archive come only in turn. */
export type Samples = AsyncIterable<Sample | Remark>;

interface Replayable extends RawSource {
  close(): Promise<void>;
}

const CHUNK = 256 * 1024;

/** It has no name once it is open, so nothing is left behind, however the process ends. */
async function openScratchFile(): Promise<FileHandle> {
  const path = join(tmpdir(), `millrace-${crypto.randomUUID()}`);
  const file = await open(path, 'wx+', 0o600);
  await rm(path);
  return file;
}

async function* readFromStart(file: FileHandle): AsyncGenerator<Uint8Array, void> {
  for (let position = 0; ;) {
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(CHUNK), 0, CHUNK, position);
    if (bytesRead === 0) return;
    position += bytesRead;
    yield buffer.subarray(0, bytesRead);
  }
}

function cannotCopy(cause: unknown): never {
  const advice = 'set TMPDIR, or give --select, which needs no copy';
  throw new Error(`a copy cannot be kept in ${tmpdir()} (${reasonOf(cause)}); ${advice}`, { cause });
}

/** Copies a pipe to disk while it is first read, which must be to its end. Later reads take the copy. */
function replayable(pipe: RawSource): Replayable {
  let copy: FileHandle | undefined;
  return {
    name: pipe.name,
    size: pipe.size,
    async *[Symbol.asyncIterator]() {
      if (copy) return yield* readFromStart(copy);
      copy = await openScratchFile().catch(cannotCopy);
      for await (const chunk of pipe) {
        await copy.writeFile(chunk).catch(cannotCopy);
        yield chunk;
      }
    },
    close: async () => copy?.close(),
  };
}

/** A fatal fault in one file of a folder or an archive does not stop the others, so there it is given, not thrown. */
export function orFault<Result>(reading: Promise<Result>, { isPart }: Sample): Promise<Result | ReadError> {
  return reading.catch((error: unknown) => {
    if (isPart && error instanceof ReadError) return error;
    throw error;
  });
}

export async function hasPipe(places: readonly Place[]): Promise<boolean> {
  for (const place of places) {
    if (place.kind !== 'folder' && place.kind !== 'url' && (await openOrigin(place)).isPipe) return true;
  }
  return false;
}

/** With `isReadOnce`, no pipe needs to be copied. */
export function samplesAt(places: readonly Place[], isReadOnce: boolean): Samples & { close(): Promise<void> } {
  const copies = new Map<Place, Replayable>();
  async function* list(place: Place): ReturnType<typeof listInputs> {
    if (place.kind === 'folder') return yield* listInputs(place);
    const raw = copies.get(place) ?? (await openOrigin(place));
    if (raw.isPipe && !isReadOnce) copies.set(place, replayable(raw));
    yield* listOrigin(place, copies.get(place) ?? raw);
  }
  return {
    async *[Symbol.asyncIterator]() {
      for (const place of places) {
        for await (const item of list(place)) {
          yield 'remark' in item ? item : { ...item, isPart: !isWholePlace(item.input, place) };
        }
      }
    },
    async close() {
      for (const copy of copies.values()) await copy.close();
    },
  };
}
