/** Reads one entry of a zip: the header before its data, and the data, which is unpacked and checked. */
import { isUtf8 } from 'node:buffer';
import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { ByteReader } from './byte-reader.js';
import { decompress } from './decompress.js';
import type { ZipHeader } from './member.js';
import type { Compression } from './packing.js';
import { damaged, readExactly, take } from './portions.js';
import { inflate } from './zlib-streams.js';

export const LOCAL_HEADER = 'PK\x03\x04';
export const DIRECTORY_HEADER = 'PK\x01\x02';
export const FLAGS = { encrypted: 0x1, sizesFollow: 0x8, utf8: 0x800 };

const [STORED, DEFLATE] = [0, 8];
const COMPRESSIONS: Readonly<Record<number, Compression | undefined>> = { 12: 'bzip2', 93: 'zstd', 95: 'xz' };
const OTHER_METHODS: Readonly<Record<number, string | undefined>> = { 9: 'Deflate64', 14: 'LZMA', 98: 'PPMd' };
const ZIP64_FIELD = 1;
const SEE_ZIP64 = 0xffffffff;

/** Some programs pad the extra fields with bytes that are none. */
function extraFieldsOf(extra: Buffer): yauzl.ExtraField[] {
  try {
    return yauzl.parseExtraFields(extra);
  } catch {
    return [];
  }
}

/** macOS writes UTF-8 without saying so. */
export function pathOf(flags: number, name: Buffer, extra: Buffer): string {
  return yauzl.getFileNameLowLevel(isUtf8(name) ? flags | FLAGS.utf8 : flags, name, extraFieldsOf(extra), false);
}

/** Under `sizesFollow`, its checksum and sizes mean nothing. */
export async function readLocalHeader(reader: ByteReader): Promise<ZipHeader & { path: string }> {
  const offset = reader.position;
  const fixed = await readExactly(reader, 30, 'zip');
  if (fixed.toString('latin1', 0, 4) !== LOCAL_HEADER) throw damaged('zip', `no entry starts at byte ${offset}`);
  const name = await readExactly(reader, fixed.readUInt16LE(26), 'zip');
  const extra = await readExactly(reader, fixed.readUInt16LE(28), 'zip');
  const large = extraFieldsOf(extra).find(({ id, data }) => id === ZIP64_FIELD && data.length >= 16)?.data;
  const sizeOf = (small: number, at: number): number =>
    large && small === SEE_ZIP64 ? Number(large.readBigUInt64LE(at)) : small;
  const flags = fixed.readUInt16LE(6);
  return {
    path: pathOf(flags, name, extra),
    flags,
    method: fixed.readUInt16LE(8),
    crc: fixed.readUInt32LE(14),
    packedSize: sizeOf(fixed.readUInt32LE(18), 8),
    size: sizeOf(fixed.readUInt32LE(22), 0),
  };
}

function unpack({ flags, method }: ZipHeader, packed: ByteReader): AsyncIterable<Uint8Array> {
  if (flags & FLAGS.encrypted) throw new Error('it is encrypted; unpack it with its password first, as with 7z x');
  if (method === STORED) return packed;
  if (method === DEFLATE) return inflate(packed);
  const compression = COMPRESSIONS[method];
  if (compression) return decompress(compression, packed);
  throw new Error(`it is packed by ${OTHER_METHODS[method] ?? `method ${method}`}; unpack it first, as with 7z x`);
}

/** `stated` is asked when all the data has been read, as the checksum may lie behind it. */
export async function* checkedBytes(packed: ByteReader, stated: () => ZipHeader): AsyncGenerator<Uint8Array, void> {
  let [crc, size] = [0, 0];
  for await (const bytes of unpack(stated(), packed)) {
    crc = crc32(bytes, crc);
    size += bytes.length;
    yield bytes;
  }
  const header = stated();
  // Some programs let the size of a large entry wrap round.
  if (size % 2 ** 32 !== header.size % 2 ** 32)
    throw damaged('zip', `it has ${size} bytes, and should have ${header.size}`);
  if (crc !== header.crc) throw damaged('zip', 'its CRC is wrong');
}

/** The bytes of an entry that the directory has told of. The reader stands at its local header. */
export async function* listedBytes(reader: ByteReader, header: ZipHeader): AsyncGenerator<Uint8Array, void> {
  const local = await readLocalHeader(reader);
  yield* checkedBytes(new ByteReader(take(reader, header.packedSize, 'zip')), () => header);
  if (!(local.flags & FLAGS.sizesFollow) && local.crc !== header.crc) throw damaged('zip', 'its CRC is wrong');
}
