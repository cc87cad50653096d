/** Goes through a zip from its start, as it comes from a pipe or a server, or when its end is missing. */
import { isDataFile } from '../inputs/data-files.js';
import { ByteReader } from './byte-reader.js';
import type { Member, ZipHeader } from './member.js';
import { cutOff, damaged, readExactly, skip, take } from './portions.js';
import { checkedBytes, DIRECTORY_HEADER, FLAGS, LOCAL_HEADER, pathOf, readLocalHeader } from './zip-entry.js';

const DESCRIPTOR = 'PK\x07\x08';
const [ZIP64_END, ZIP64_LOCATOR, END] = ['PK\x06\x06', 'PK\x06\x07', 'PK\x05\x06'];

/** A descriptor may start with a mark. It has a checksum, and two sizes of 4 or 8 bytes. */
const DESCRIPTORS = [8, 4].flatMap((width) => [4, 0].map((mark) => ({ mark, width, length: mark + 4 + 2 * width })));
/** The longest descriptor, and all but one byte of the mark that follows it. */
const HELD_BACK = 27;

type Sums = Pick<ZipHeader, 'crc' | 'size'>;

const markAt = (bytes: Buffer, at: number): string => bytes.toString('latin1', at, at + 4);

/** The descriptor that ends at `end`, if it states the length of the data before it. `before` bytes precede the window. */
function descriptorAt(window: Buffer, end: number, before: number): (Sums & { start: number }) | undefined {
  for (const { mark, width, length } of DESCRIPTORS) {
    const start = end - length;
    if (start < 0 || (mark > 0 && markAt(window, start) !== DESCRIPTOR)) continue;
    const sizeAt = (at: number): number => (width === 8 ? Number(window.readBigUInt64LE(at)) : window.readUInt32LE(at));
    if (sizeAt(start + mark + 4) !== (before + start) % 256 ** width) continue;
    return { start, crc: window.readUInt32LE(start + mark), size: sizeAt(end - width) };
  }
  return undefined;
}

/** Data of no stated length ends at the descriptor that counts it, before the next header. That holds for any method. */
async function* untilDescriptor(reader: ByteReader, found: (sums: Sums) => void): AsyncGenerator<Uint8Array, void> {
  let [held, before] = [Buffer.alloc(0), 0];
  for await (const bytes of reader) {
    const window = Buffer.concat([held, bytes]);
    for (let at = -1; (at = window.indexOf('PK', at + 1, 'latin1')) >= 0;) {
      const descriptor =
        [LOCAL_HEADER, DIRECTORY_HEADER].includes(markAt(window, at)) && descriptorAt(window, at, before);
      if (!descriptor) continue;
      reader.unread(window.subarray(at));
      found(descriptor);
      yield window.subarray(0, descriptor.start);
      return;
    }
    const sure = Math.max(window.length - HELD_BACK, 0);
    [held, before] = [window.subarray(sure), before + sure];
    yield window.subarray(0, sure);
  }
  throw cutOff('zip');
}

async function peekMark(reader: ByteReader): Promise<string> {
  const mark = await readExactly(reader, 4, 'zip');
  reader.unread(mark);
  return markAt(mark, 0);
}

/** What an entry adds to a sum that the directory must come to as well. Unlike a list, a sum takes no memory. */
function shareOf(path: string, crc: number): bigint {
  return isDataFile(path) ? BigInt(crc) + 2n ** 32n : 0n;
}

async function sumOfDirectory(reader: ByteReader): Promise<bigint> {
  let sum = 0n;
  while ((await peekMark(reader)) === DIRECTORY_HEADER) {
    const fixed = await readExactly(reader, 46, 'zip');
    const name = await readExactly(reader, fixed.readUInt16LE(28), 'zip');
    const extra = await readExactly(reader, fixed.readUInt16LE(30), 'zip');
    await skip(reader, fixed.readUInt16LE(32), 'zip');
    sum += shareOf(pathOf(fixed.readUInt16LE(8), name, extra), fixed.readUInt32LE(16));
  }
  return sum;
}

async function readEnd(reader: ByteReader): Promise<void> {
  if ((await peekMark(reader)) === ZIP64_END) {
    await skip(reader, Number((await readExactly(reader, 12, 'zip')).readBigUInt64LE(4)), 'zip');
  }
  if ((await peekMark(reader)) === ZIP64_LOCATOR) await skip(reader, 20, 'zip');
  if ((await peekMark(reader)) !== END) throw damaged('zip', `no header starts at byte ${reader.position}`);
  await skip(reader, (await readExactly(reader, 22, 'zip')).readUInt16LE(20), 'zip');
  await reader.drain();
}

export async function* zipMembers(reader: ByteReader): AsyncGenerator<Member, void> {
  let sum = 0n;
  while ((await peekMark(reader)) === LOCAL_HEADER) {
    const offset = reader.position;
    let header = await readLocalHeader(reader);
    const { path, packedSize, flags } = header;
    const isSized = !(flags & FLAGS.sizesFollow);
    const packed = new ByteReader(
      isSized ? take(reader, packedSize, 'zip') : untilDescriptor(reader, (sums) => (header = { ...header, ...sums })),
    );
    const entry = { path, offset, size: isSized ? header.size : undefined };
    if (!path.endsWith('/')) yield { entry, isFile: true, bytes: checkedBytes(packed, () => header) };
    await packed.drain();
    sum += shareOf(path, header.crc);
  }
  const listed = await sumOfDirectory(reader);
  await readEnd(reader);
  if (listed !== sum) throw damaged('zip', 'its directory does not agree with the names and CRCs of its entries');
}
