/** The bytes of a file, as they are. */
import fs from 'node:fs';
import { promisify } from 'node:util';
import { LEND_CHUNKS, OPEN_RANGE, type Lending, type Seeking } from '../input/source.js';
import type { RawSource } from './unpack/layers.js';

const SMALLEST_CHUNK = 16 * 1024;
const LARGEST_CHUNK = 512 * 1024;
const PIPE_CHUNK = 64 * 1024;

// Loading node:fs/promises would add 3 ms to each start of the command.
const [open, fstat, read, close] = [promisify(fs.open), promisify(fs.fstat), promisify(fs.read), promisify(fs.close)];

function statsOf(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path);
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
    let [turn, position] = [0, start ?? 0];
    // One byte more finds the end, also of a file that claims to be empty.
    const wanted = Math.min(stats.size + 1, end) - position;
    const size = stats.isFile() ? Math.min(Math.max(wanted, SMALLEST_CHUNK), LARGEST_CHUNK) : PIPE_CHUNK;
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

export function isFolder(path: string): boolean {
  return statsOf(path)?.isDirectory() === true;
}

export function fileBytes(path: string): RawSource {
  const isFile = (): boolean | undefined => statsOf(path)?.isFile();
  const source: RawSource & Lending & Seeking = {
    name: path,
    get size() {
      const stats = statsOf(path);
      return stats?.isFile() ? stats.size : undefined;
    },
    get file() {
      return isFile() ? path : undefined;
    },
    get isPipe() {
      return isFile() === false;
    },
    [Symbol.asyncIterator]: () => readChunks(path, (_, size) => Buffer.allocUnsafeSlow(size)),
    [LEND_CHUNKS]: () => lendChunks(path),
    [OPEN_RANGE]: (start, end) => Promise.resolve(isFile() ? lendChunks(path, start, end) : undefined),
  };
  return source;
}
