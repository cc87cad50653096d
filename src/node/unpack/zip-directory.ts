/** Lists a zip file by the directory at its end, so that each entry can be read by itself. */
import yauzl from 'yauzl';
import { isDataFile } from '../inputs/data-files.js';
import type { Entry } from './member.js';
import { pathOf } from './zip-entry.js';

const UNIX = 3;
const [FILE_TYPE, LINK] = [0o170000, 0o120000];

export interface ListedMember {
  readonly entry: Required<Entry>;
  readonly isFile: boolean;
}

async function memberOf(zip: yauzl.ZipFile, listed: yauzl.Entry, end: number): Promise<ListedMember> {
  const { generalPurposeBitFlag: flags, compressionMethod: method, crc32: crc, uncompressedSize: size } = listed;
  const path = pathOf(flags, listed.fileNameRaw, listed.extraFieldRaw);
  if (!isDataFile(path)) {
    // No checksum covers a name, and a damaged one would have its entry passed over.
    const { fileName, extraField } = await zip.readLocalFileHeaderPromise(listed);
    if (isDataFile(pathOf(flags, fileName, extraField))) throw new Error('the names of an entry differ');
  }
  const isLink = listed.versionMadeBy >> 8 === UNIX && ((listed.externalFileAttributes >>> 16) & FILE_TYPE) === LINK;
  const header = { flags, method, crc, size, packedSize: listed.compressedSize, end };
  return { entry: { path, offset: listed.relativeOffsetOfLocalHeader, size, listed: header }, isFile: !isLink };
}

/** The smallest that a header in the directory can be, and the most that zip64 adds behind the last. */
const [LEAST_HEADER, END_RECORD, ZIP64_RECORDS] = [46, 22, 76];

/** Whether the directory ends where its count of entries says. That count may be damaged, or have wrapped round. */
function isAllRead(zip: yauzl.ZipFile): boolean {
  // The declarations have the cursor for a boolean, and the comment, which is not decoded, for a string.
  const left = zip.fileSize - Number(zip.readEntryCursor) - END_RECORD - zip.comment.length;
  return left < LEAST_HEADER || left === ZIP64_RECORDS;
}

/** In the order in which they lie, as a pipe would give them. No entry may reach into the next. */
function endedByNext(members: readonly ListedMember[]): ListedMember[] {
  return members
    .toSorted((a, b) => a.entry.offset - b.entry.offset)
    .map(({ entry, isFile }, index, all) => {
      const end = all.at(index + 1)?.entry.offset ?? entry.listed.end;
      return { entry: { ...entry, listed: { ...entry.listed, end } }, isFile };
    });
}

/** Undefined if the directory is missing or unsound. Going through the zip from its start then finds what is wrong. */
export async function readDirectory(path: string): Promise<ListedMember[] | undefined> {
  // Left to decode the names, yauzl would refuse the whole zip for one with `..` in it.
  const options = { decodeStrings: false, validateEntrySizes: false };
  try {
    const zip = await yauzl.openPromise(path, options);
    const [members, start]: [ListedMember[], number] = [[], Number(zip.readEntryCursor)];
    for await (const listed of zip.eachEntry()) members.push(await memberOf(zip, listed, start));
    return isAllRead(zip) ? endedByNext(members).filter(({ entry }) => !entry.path.endsWith('/')) : undefined;
  } catch {
    return undefined;
  }
}
