/** Portions that packed data must have, and the errors for when it has not. */
import { sourceError } from '../../input/source-error.js';
import type { ByteReader } from './byte-reader.js';
import type { Packing } from './packing.js';

export function cutOff(kind: Packing): Error {
  return sourceError('input/truncated', { inside: `the ${kind} data` });
}

export function damaged(kind: Packing, reason: string): Error {
  return sourceError('input/corrupt-archive', { kind, reason });
}

/** A copy of the next so many bytes, which must be there. */
export async function readExactly(reader: ByteReader, length: number, kind: Packing): Promise<Buffer> {
  const bytes = await reader.read(length);
  if (bytes.length < length) throw cutOff(kind);
  return bytes;
}

/** The next so many bytes as they come, which must be there. */
export async function* take(reader: ByteReader, length: number, kind: Packing): AsyncGenerator<Uint8Array, void> {
  for (let left = length; left > 0;) {
    const bytes = await reader.next(left);
    if (bytes.length === 0) throw cutOff(kind);
    left -= bytes.length;
    yield bytes;
  }
}

export async function skip(reader: ByteReader, length: number, kind: Packing): Promise<void> {
  const bytes = take(reader, length, kind);
  while (!(await bytes.next()).done);
}
