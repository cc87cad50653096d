/** Unpacks deflate and zstd with Node's zlib. */
import zlib from 'node:zlib';
import { messageOf } from '../../input/source-error.js';
import { Inflater, type CreateStream } from '../../input/unpack/zlib-inflater.js';
import type { ByteReader } from './byte-reader.js';
import type { Packing } from './packing.js';
import { damaged, readExactly, skip, take } from './portions.js';

const ZSTD_FRAME = 0xfd2fb528;
const SKIPPED_FRAMES = 0x184d2a5;
const REPEATED_BYTE = 1;
/** ZSTD_d_windowLogMax, at its largest, as for the program. */
const ANY_WINDOW = { 100: 31 };

/** From Node 22.15 on. */
const { createZstdDecompress } = zlib as { createZstdDecompress?: (options: object) => ReturnType<CreateStream> };

/** It does not notice if the data is cut off. */
async function* through(
  create: CreateStream,
  packed: AsyncIterable<Uint8Array>,
  kind: Packing,
): AsyncGenerator<Uint8Array, void> {
  const inflater = new Inflater(create);
  let hasEnded = false;
  try {
    for await (const bytes of packed) {
      try {
        hasEnded ||= (yield* inflater.write(bytes)) !== undefined;
      } catch (error) {
        throw damaged(kind, messageOf(error).toLowerCase());
      }
    }
  } finally {
    inflater.close();
  }
}

/** The deflate data of a zip entry, whose size and checksum tell whether it was whole. */
export function inflate(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, void> {
  return through(zlib.createInflateRaw, packed, 'zip');
}

/** The bytes of one frame (RFC 8878), whose mark has been read. */
async function* zstdFrame(reader: ByteReader, mark: Buffer): AsyncGenerator<Uint8Array, void> {
  const [flags] = await readExactly(reader, 1, 'zstd');
  const [isOneSegment, hasChecksum] = [(flags & 0x20) !== 0, (flags & 0x04) !== 0];
  const sizeField = [isOneSegment ? 1 : 0, 2, 4, 8][flags >> 6];
  const fields = await readExactly(reader, (isOneSegment ? 0 : 1) + [0, 1, 2, 4][flags & 3] + sizeField, 'zstd');
  yield Buffer.concat([mark, Buffer.of(flags), fields]);
  for (let isLast = false; !isLast;) {
    const header = await readExactly(reader, 3, 'zstd');
    const bits = header.readUIntLE(0, 3);
    isLast = (bits & 1) === 1;
    yield header;
    yield* take(reader, ((bits >> 1) & 3) === REPEATED_BYTE ? 1 : bits >> 3, 'zstd');
  }
  if (hasChecksum) yield* take(reader, 4, 'zstd');
}

/** The frames are found here, as Node's stream takes a cut-off frame for whole, and may stop after the first. */
async function* zstdFrames(create: CreateStream, reader: ByteReader): AsyncGenerator<Uint8Array, void> {
  for (let first; (first = await reader.next(1)).length > 0;) {
    reader.unread(first);
    const mark = await readExactly(reader, 4, 'zstd');
    if (mark.readUInt32LE() === ZSTD_FRAME) yield* through(create, zstdFrame(reader, mark), 'zstd');
    else if (mark.readUInt32LE() >>> 4 !== SKIPPED_FRAMES) throw damaged('zstd', 'other bytes follow its end');
    else await skip(reader, (await readExactly(reader, 4, 'zstd')).readUInt32LE(), 'zstd');
  }
}

/** Undefined where Node has no zstd. */
export function unpackZstd(reader: ByteReader): AsyncGenerator<Uint8Array, void> | undefined {
  if (!createZstdDecompress) return undefined;
  return zstdFrames((options) => createZstdDecompress({ ...options, params: ANY_WINDOW }), reader);
}
