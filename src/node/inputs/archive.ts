/** The data files of a zip or a tar, as inputs. */
import type { Fault } from '../../diagnostics/fault.js';
import type { Remark } from '../../input/listing.js';
import { faultOf } from '../../input/source-error.js';
import { openRange } from '../../input/source.js';
import { ByteReader } from '../unpack/byte-reader.js';
import { Layers, type RawSource } from '../unpack/layers.js';
import type { Entry } from '../unpack/member.js';
import { membersOf } from '../unpack/members.js';
import type { ArchiveKind } from '../unpack/packing.js';
import { unpacking, type NamedSource } from '../unpack/unpacking.js';
import { readDirectory } from '../unpack/zip-directory.js';
import { listedBytes } from '../unpack/zip-entry.js';
import { noDataFile, Sieve } from './data-files.js';
import { failing, type ArchiveEntry, type Found, type Origin } from './input.js';
import { Turn } from './turn.js';

/** `layers` stand at the start of the archive. */
interface OpenArchive {
  readonly archive: ArchiveKind;
  readonly origin: Origin;
  readonly raw: RawSource;
  readonly layers: Layers;
}

const withoutTop = (path: string): string => path.replace(/^(?:\.?\/)+/, '');

async function* entryAt(
  reader: ByteReader,
  { archive, path, offset, listed }: ArchiveEntry,
): AsyncGenerator<Uint8Array, void> {
  if (listed && reader.position === offset) return yield* listedBytes(reader, listed);
  for await (const member of membersOf(archive, reader)) {
    if ('error' in member || member.entry.offset < offset) continue;
    if (member.entry.offset === offset && member.entry.path === path) return yield* member.bytes;
    break;
  }
  throw new Error('the archive has changed since it was listed');
}

/** It seeks where it can, and else goes through the archive from its start. */
async function* readAgain(raw: RawSource, entry: ArchiveEntry): AsyncGenerator<Uint8Array, void> {
  if (raw.isPipe) throw new Error('an entry of an archive on a pipe can be read only once, in its turn');
  const range = entry.isCompressed ? undefined : await openRange(raw, entry.offset, entry.listed?.end);
  const open = range ? new ByteReader(range, entry.offset) : new Layers(raw);
  try {
    if (open instanceof Layers) await open.decompress();
    yield* entryAt(open instanceof Layers ? open.top : open, entry);
  } finally {
    await open.close();
  }
}

export function openEntry(raw: RawSource, entry: ArchiveEntry, turn?: Turn): NamedSource {
  return unpacking({
    name: `${raw.name}/${withoutTop(entry.path)}`,
    size: entry.size,
    [Symbol.asyncIterator]: () => turn?.take() ?? readAgain(raw, entry),
  });
}

function found({ archive, origin, raw, layers }: OpenArchive, met: Entry, turn?: Turn): Found {
  const entry = { ...met, archive, isCompressed: layers.isUnpacking };
  const source = openEntry(raw, entry, turn);
  return { input: { name: source.name, origin, entry }, source };
}

function failed({ raw: { name } }: OpenArchive, fault: Fault): Found {
  return { input: { name, fault }, source: failing(name, fault) };
}

async function* inStream(open: OpenArchive, sieve: Sieve): AsyncGenerator<Found, void> {
  let turn: Turn | undefined;
  try {
    for await (const member of membersOf(open.archive, open.layers.top)) {
      if ('error' in member) yield failed(open, faultOf(member.error));
      else if (sieve.takes(withoutTop(member.entry.path), member.isFile)) {
        yield found(open, member.entry, (turn = new Turn(member.bytes)));
        await turn.end();
        await turn.close();
      }
    }
  } catch (error) {
    // A cut inside an entry has been reported by that entry's read.
    if (error !== turn?.failure) yield failed(open, faultOf(error));
  } finally {
    await turn?.end();
    await open.layers.close();
    await turn?.close();
  }
}

async function* dataFilesOf(open: OpenArchive, sieve: Sieve): AsyncGenerator<Found, void> {
  const { file } = open.layers;
  const directory = open.archive === 'zip' && file !== undefined ? await readDirectory(file) : undefined;
  if (!directory) return yield* inStream(open, sieve);
  await open.layers.close();
  for (const { entry, isFile } of directory) if (sieve.takes(withoutTop(entry.path), isFile)) yield found(open, entry);
}

/** A fault of the archive itself comes as an input under the archive's name. */
export async function* listArchive(open: OpenArchive): AsyncGenerator<Found | Remark, void> {
  const sieve = new Sieve();
  let isEmpty = true;
  for await (const item of dataFilesOf(open, sieve)) {
    isEmpty = false;
    yield item;
  }
  const remark = sieve.remark();
  if (remark) yield { name: open.raw.name, remark };
  if (isEmpty) yield failed(open, noDataFile(`${open.archive} archive`));
}
