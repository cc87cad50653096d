/** Reads an archive that stands where one file is wanted. */
import { errorOf, sourceError } from '../../input/source-error.js';
import { isDataFile, noDataFile } from '../inputs/data-files.js';
import type { ByteReader } from './byte-reader.js';
import { membersOf } from './members.js';
import type { ArchiveKind } from './packing.js';
import { skip } from './portions.js';
import { readDirectory, type ListedMember } from './zip-directory.js';
import { listedBytes } from './zip-entry.js';

type Bytes = AsyncGenerator<Uint8Array, void>;
type OnName = (path: string) => void;

function several(kind: ArchiveKind): Error {
  const advice = 'read them in turn, with sourcesAt or by giving the archive itself to the command';
  return sourceError('input/unknown-format', { found: `a ${kind} archive of several data files`, advice });
}

async function* onlyListed(reader: ByteReader, directory: readonly ListedMember[], onName: OnName): Bytes {
  const found = directory.filter(({ entry, isFile }) => isFile && isDataFile(entry.path));
  if (found.length !== 1) throw found.length > 1 ? several('zip') : errorOf(noDataFile('zip archive'));
  const { path, offset, listed } = found[0].entry;
  onName(path);
  await skip(reader, offset, 'zip');
  yield* listedBytes(reader, listed);
  await reader.drain();
}

/** With no directory to ask, a second data file shows only when the first has been read. */
async function* onlyMet(kind: ArchiveKind, reader: ByteReader, onName: OnName): Bytes {
  let found = 0;
  for await (const member of membersOf(kind, reader)) {
    if ('error' in member) throw member.error;
    if (!member.isFile || !isDataFile(member.entry.path)) continue;
    if (++found > 1) throw several(kind);
    onName(member.entry.path);
    yield* member.bytes;
  }
  if (found === 0) throw errorOf(noDataFile(`${kind} archive`));
}

/** The bytes of the one data file. `file` is the path of the archive, if it is a file as it stands. */
export async function* onlyDataFile(
  kind: ArchiveKind,
  reader: ByteReader,
  file: string | undefined,
  onName: OnName,
): Bytes {
  const directory = kind === 'zip' && file !== undefined ? await readDirectory(file) : undefined;
  yield* directory ? onlyListed(reader, directory, onName) : onlyMet(kind, reader, onName);
}
