import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { LEND_CHUNKS, OPEN_RANGE, type Lending, type Seeking } from '../input/source.js';

/** A file as a source. It is opened anew for each read, so it can be read again. */
export interface FileSource extends AsyncIterable<Uint8Array> {
  /** The path, as it was given. */
  readonly name: string;
  /** In bytes, as it is now. Undefined for a pipe, or a file that cannot be reached. */
  readonly size: number | undefined;
}

const SMALLEST_CHUNK = 16 * 1024;
const LARGEST_CHUNK = 512 * 1024;
const PIPE_CHUNK = 64 * 1024;

// Loading node:fs/promises would add 3 ms to each start of the command.
const [open, fstat, read, close] = [promisify(fs.open), promisify(fs.fstat), promisify(fs.read), promisify(fs.close)];

function sizeOf(path: string): number | undefined {
  try {
    const stats = fs.statSync(path);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    // The read will say why.
    return undefined;
  }
}

/** `bufferFor` gives the buffer for the nth read. With no `start`, the file need not be able to seek. */
async function* readChunks(
  path: string,
  bufferFor: (turn: number, size: number) => Buffer,
  start?: number,
  end = Infinity,
): AsyncGenerator<Uint8Array> {
  const file = await open(path, 'r');
  let ahead: Promise<Uint8Array> | undefined;
  try {
    const stats = await fstat(file);
    // One byte more finds the end, also of a file that claims to be empty.
    const size = stats.isFile() ? Math.min(Math.max(stats.size + 1, SMALLEST_CHUNK), LARGEST_CHUNK) : PIPE_CHUNK;
    let [turn, position] = [0, start ?? 0];
    const readChunk = async (): Promise<Uint8Array> => {
      const buffer = bufferFor(turn++, size);
      const length = Math.max(Math.min(size, end - position), 0);
      const { bytesRead } = await read(file, buffer, 0, length, start === undefined ? null : position);
      position += bytesRead;
      return buffer.subarray(0, bytesRead);
    };
    for (let chunk = await readChunk(); chunk.length > 0;) {
      // The next chunk is read while this one is parsed. Not from a pipe, which could not be closed while a read waits.
      ahead = stats.isFile() ? readChunk() : undefined;
      ahead?.catch(() => undefined);
      yield chunk;
      chunk = await (ahead ?? readChunk());
    }
  } finally {
    // The descriptor's number may be given out again at once, so no read may still be using it.
    await ahead?.catch(() => undefined);
    await close(file);
  }
}

/** Two buffers take turns. A new one for each read would cost as much as scanning it. */
function lendChunks(path: string, start?: number, end?: number): AsyncGenerator<Uint8Array> {
  const buffers: Buffer[] = [];
  return readChunks(path, (turn, size) => (buffers[turn % 2] ??= Buffer.allocUnsafeSlow(size)), start, end);
}

/** A source for a file. Nothing is opened until it is read; a file that cannot be is a fatal `input/io`. */
export function fromFile(path: string | URL): FileSource {
  const name = typeof path === 'string' ? path : fileURLToPath(path);
  const source: FileSource & Lending & Seeking = {
    name,
    get size() {
      return sizeOf(name);
    },
    [Symbol.asyncIterator]: () => readChunks(name, (_, size) => Buffer.allocUnsafeSlow(size)),
    [LEND_CHUNKS]: () => lendChunks(name),
    [OPEN_RANGE]: (start, end) =>
      Promise.resolve(sizeOf(name) === undefined ? undefined : lendChunks(name, start, end)),
  };
  return source;
}
