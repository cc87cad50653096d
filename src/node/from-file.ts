import { statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';

/** A file as a source. It is opened anew for each read, so it can be read again. */
export interface FileSource extends AsyncIterable<Uint8Array> {
  /** The path, as it was given. */
  readonly name: string;
  /** In bytes, as it is now. Undefined for a pipe, or a file that cannot be reached. */
  readonly size: number | undefined;
}

const CHUNK = 256 * 1024;

function sizeOf(path: string): number | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    // The read will say why.
    return undefined;
  }
}

async function* readChunks(path: string): AsyncGenerator<Uint8Array> {
  const file = await open(path);
  const readChunk = async (): Promise<Uint8Array> => {
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafeSlow(CHUNK));
    return buffer.subarray(0, bytesRead);
  };
  try {
    // The next chunk is read while this one is parsed. Not from a pipe, which could not be closed while a read waits.
    const readsAhead = (await file.stat()).isFile();
    for (let chunk = await readChunk(); chunk.length > 0;) {
      const ahead = readsAhead ? readChunk() : undefined;
      ahead?.catch(() => undefined);
      yield chunk;
      chunk = await (ahead ?? readChunk());
    }
  } finally {
    await file.close();
  }
}

/** A source for a file. Nothing is opened until it is read; a file that cannot be is a fatal `input/io`. */
export function fromFile(path: string | URL): FileSource {
  const name = typeof path === 'string' ? path : fileURLToPath(path);
  return {
    name,
    get size() {
      return sizeOf(name);
    },
    [Symbol.asyncIterator]: () => readChunks(name),
  };
}
