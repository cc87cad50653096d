/** Tells from its first bytes how input is packed. Every read of a file passes here, so it loads nothing. */
import { asCharacters, concat, copy, NO_BYTES } from '../../input/bytes.js';
import type { ByteReader } from './byte-reader.js';

export type Compression = 'gzip' | 'bzip2' | 'xz' | 'zstd';
export type ArchiveKind = 'zip' | 'tar';
export type Packing = Compression | ArchiveKind;

/** How many bytes tell all of them apart. */
export const HEAD = 265;

const MARKS: readonly [Packing, RegExp][] = [
  ['gzip', /^\x1f\x8b/],
  ['bzip2', /^BZh[1-9]/],
  ['xz', /^\xfd7zXZ\0/],
  // The second is a frame to be skipped, with which pzstd starts.
  ['zstd', /^(?:\x28\xb5\x2f\xfd|[P-_]\x2a\x4d\x18)/],
  ['zip', /^PK(?:\x03\x04|\x05\x06)/],
  // The oldest tar has no mark, and is known by the mode behind its first name.
  ['tar', /^(?:[^]{257}ustar(?: {2})?|[^]{99}\0[ 0-7]{7})\0/],
];

/** Text must not wait for the whole head: on a pipe, its first record may be all that comes for a while. */
const SURELY_TEXT = /^(?:[\s<[{"\x1e\xef\xfe\xff]|[^\0]*[\n\r])/;

/** Far more than any gzip header and the start of its data. */
const LONGEST_LOOK = 256 * 1024;

type Recognized = Packing | 'plain' | undefined;

/** Undefined means that it must see more. */
export function packingOf(bytes: Uint8Array): Recognized {
  const head = asCharacters(bytes.subarray(0, HEAD));
  const packing = MARKS.find(([, mark]) => mark.test(head))?.[0];
  return packing ?? (head.length === HEAD || SURELY_TEXT.test(head) ? 'plain' : undefined);
}

/** Damage, and a source that fails, are left for the read to meet again. */
async function look(
  reader: ByteReader,
  judge: (head: Uint8Array) => Recognized | Promise<Recognized>,
): Promise<Recognized> {
  let head = NO_BYTES;
  try {
    for (let bytes; head.length < LONGEST_LOOK && (bytes = await reader.next()).length > 0;) {
      const verdict = await judge((head = concat(head, bytes)));
      if (verdict) return verdict;
      head = copy(head);
    }
    return undefined;
  } catch {
    return undefined;
  } finally {
    reader.unread(head);
  }
}

async function packingInGzip(packed: Uint8Array): Promise<Recognized> {
  const gunzip = new (await import('../../input/unpack/gunzip.js')).Gunzip();
  let head = NO_BYTES;
  try {
    for await (const slice of gunzip.write(packed)) {
      const verdict = packingOf((head = copy(concat(head, slice.subarray(0, HEAD)))));
      if (verdict) return verdict;
    }
    return undefined;
  } finally {
    gunzip.close();
  }
}

/** The packing of what comes next, which stays to be read. gzip around text counts as none, as every read unpacks it. */
export async function peekPacking(reader: ByteReader): Promise<Packing | undefined> {
  const outer = await look(reader, packingOf);
  const inner = outer === 'gzip' ? await look(reader, packingInGzip) : outer;
  return outer === 'plain' || inner === 'plain' || inner === undefined ? undefined : outer;
}
