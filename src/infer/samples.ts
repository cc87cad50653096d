/** The inputs of `infer`, as sources that can be read more than once. */
import { type FileHandle, open, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fromFile } from '../node/index.js';
import { reasonOf } from '../node/system-error.js';

/** An input under the name that messages use. */
export interface Sample extends AsyncIterable<Uint8Array> {
  readonly name: string;
  close?(): Promise<void>;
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
function replayable(pipe: Sample): Sample {
  let copy: FileHandle | undefined;
  return {
    name: pipe.name,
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

/** `input` is a path, or a stream. With `isReadOnce`, nothing needs to be copied. */
export async function sampleOf(input: string | Sample, isReadOnce: boolean): Promise<Sample> {
  const sample = typeof input === 'string' ? fromFile(input) : input;
  // If there is no such file, the read says so.
  const isFile =
    typeof input === 'string' &&
    (await stat(input).then(
      (it) => it.isFile(),
      () => true,
    ));
  return isFile || isReadOnce ? sample : replayable(sample);
}
