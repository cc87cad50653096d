/** Two ways to let `infer` read a pipe twice. */
import { type FileHandle, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { copy } from '../input/bytes.js';
import { openSource } from '../input/source.js';
import { reasonOf } from '../node/system-error.js';
import type { RawSource } from '../node/unpack/layers.js';

export interface Replayable extends RawSource {
  /** Whether the first read has had all that it may. */
  readonly isSpent?: boolean;
  close(): unknown;
}

const CHUNK = 256 * 1024;
/** In bytes. Unpacking reads ahead, and passes over entries, so the first read may take twice this before it is cut off. */
const HEAD = 16 * 2 ** 20;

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
export function copiedToDisk(pipe: RawSource): Replayable {
  let file: FileHandle | undefined;
  return {
    name: pipe.name,
    size: pipe.size,
    async *[Symbol.asyncIterator]() {
      if (file) return yield* readFromStart(file);
      file = await openScratchFile().catch(cannotCopy);
      for await (const chunk of pipe) {
        await file.writeFile(chunk).catch(cannotCopy);
        yield chunk;
      }
    },
    close: async () => file?.close(),
  };
}

/** Keeps only the head of a pipe, in memory. The first read should stop once that `isSpent`, and the second gets all. */
export function withHeadKept(pipe: RawSource): Replayable {
  const source = openSource(pipe);
  const pull = async (): Promise<Uint8Array | undefined> => {
    const { done, value } = await source.next();
    // A raw source gives bytes, which it only lends.
    return done ? undefined : copy(value as Uint8Array);
  };
  /** A chunk may still be on its way when the first read stops. */
  const head: Promise<Uint8Array | undefined>[] = [];
  let [reads, kept] = [0, 0];
  async function* first(): AsyncGenerator<Uint8Array> {
    while (kept < 2 * HEAD) {
      head.push(pull());
      const chunk = await head.at(-1);
      if (!chunk) return;
      kept += chunk.length;
      yield chunk;
    }
  }
  async function* second(): AsyncGenerator<Uint8Array> {
    for (let chunk; (chunk = await (head.shift() ?? pull()));) yield chunk;
  }
  return {
    name: pipe.name,
    size: pipe.size,
    get isSpent() {
      return reads === 1 && kept >= HEAD;
    },
    [Symbol.asyncIterator]: () => (++reads === 1 ? first() : second()),
    close: () => source.close(),
  };
}
