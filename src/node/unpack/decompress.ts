import { Halt } from '../../diagnostics/fault.js';
import { errorOf } from '../../input/source-error.js';
import type { ByteReader } from './byte-reader.js';
import type { Compression } from './packing.js';
import { unpackBy } from './program.js';
import { unpackZstd } from './zlib-streams.js';

async function* gunzip(packed: ByteReader): AsyncGenerator<Uint8Array, void> {
  const unpacker = new (await import('../../input/unpack/gunzip.js')).Gunzip();
  try {
    for await (const bytes of packed) yield* unpacker.write(bytes);
    unpacker.end();
  } catch (error) {
    throw error instanceof Halt ? errorOf(error.fault) : error;
  } finally {
    unpacker.close();
  }
}

/** Undoes one layer of compression. Damaged or cut-off data throws, after what came before it. */
export function decompress(kind: Compression, packed: ByteReader): AsyncGenerator<Uint8Array, void> {
  if (kind === 'gzip') return gunzip(packed);
  return (kind === 'zstd' && unpackZstd(packed)) || unpackBy(kind, packed);
}
