/** Goes through a tar archive: ustar, with the long names and large sizes of GNU and of pax. */
import { ByteReader } from './byte-reader.js';
import type { Damage, Member } from './member.js';
import { cutOff, damaged, readExactly, skip, take } from './portions.js';

const BLOCK = 512;
const ZEROS = Buffer.alloc(BLOCK);
const LARGEST_EXTENSION = 16 * 1024 * 1024;

const FILE = /[\0 07]/;
/** Links, devices, folders and pipes have no data, whatever size they state. */
const WITHOUT_DATA = /[1-6]/;
const FOLDER = /[5D]/;
/** They say more about the entry that follows, or about all. */
const EXTENSION = /[xXgLKV]/;

interface Header {
  readonly path: string;
  readonly size: number;
  readonly type: string;
}

type Overrides = Partial<Pick<Header, 'path' | 'size'>>;

function textOf(field: Buffer): string {
  const end = field.indexOf(0);
  return field.toString('utf8', 0, end < 0 ? field.length : end);
}

/** Octal digits, or from 8 GiB on binary behind a mark. */
function numberOf(field: Buffer): number {
  if (field[0] === 0x80) return field.subarray(1).reduce((value, byte) => value * 256 + byte, 0);
  const digits = textOf(field).trim();
  return /^[0-7]*$/.test(digits) ? parseInt(`0${digits}`, 8) : NaN;
}

/** Undefined if it is damaged. */
function headerOf(block: Buffer): Header | undefined {
  const checksum = block.subarray(148, 156);
  const sum = (bytes: Buffer): number => bytes.reduce((total, byte) => total + byte, 0);
  // The sum counts its own field as spaces.
  if (numberOf(checksum) !== sum(block) - sum(checksum) + 8 * 0x20) return undefined;
  const prefix = block.toString('latin1', 257, 263) === 'ustar\0' ? textOf(block.subarray(345, 500)) : '';
  const [name, size] = [textOf(block.subarray(0, 100)), numberOf(block.subarray(124, 136))];
  const type = String.fromCharCode(block[156]);
  return Number.isSafeInteger(size) ? { path: prefix ? `${prefix}/${name}` : name, size, type } : undefined;
}

/** Each record is `LENGTH key=value` and a line end, and its length counts all that in bytes. */
function paxOverrides(data: Buffer): Overrides {
  const values = new Map<string, string>();
  for (let at = 0, length; at < data.length && data[at] !== 0; at += length) {
    length = parseInt(data.toString('latin1', at, at + 20), 10);
    const record = length > 0 && /^\d+ ([^=]*)=(.*)\n$/s.exec(data.toString('utf8', at, at + length));
    if (!record) throw damaged('tar', 'an extended header cannot be read');
    values.set(record[1], record[2]);
  }
  const [path, size] = [values.get('path'), values.get('size')];
  if (size && !/^\d{1,15}$/.test(size)) throw damaged('tar', 'an extended header has no number for a size');
  return { ...(path && { path }), ...(size && { size: Number(size) }) };
}

const paddingOf = (size: number): number => (BLOCK - (size % BLOCK)) % BLOCK;

async function readExtension(reader: ByteReader, { type, size }: Header): Promise<Overrides> {
  if (size > LARGEST_EXTENSION) throw damaged('tar', `an extended header claims ${size} bytes`);
  const data = (await readExactly(reader, size + paddingOf(size), 'tar')).subarray(0, size);
  if (type === 'L') return { path: textOf(data) };
  return /x/i.test(type) ? paxOverrides(data) : {};
}

/** An archive ends in a block of zeros, so one that is cut between two entries is found out too. */
export async function* tarMembers(reader: ByteReader): AsyncGenerator<Member | Damage, void> {
  let [offset, overrides]: [number, Overrides] = [reader.position, {}];
  /** What the last block that was not data has been. */
  let last: 'header' | 'zeros' | 'damage' = 'header';
  for (let block; (block = await reader.read(BLOCK)).length === BLOCK;) {
    const header = headerOf(block);
    if (header && EXTENSION.test(header.type)) {
      [last, overrides] = ['header', { ...overrides, ...(await readExtension(reader, header)) }];
      continue;
    }
    if (header) {
      last = 'header';
      const { path, size: stated, type } = { ...header, ...overrides };
      const size = WITHOUT_DATA.test(type) ? 0 : stated;
      const bytes = new ByteReader(take(reader, size, 'tar'));
      const isFolder = FOLDER.test(type) || path.endsWith('/');
      if (!isFolder) yield { entry: { path, offset, size }, isFile: FILE.test(type), bytes };
      await bytes.drain();
      await skip(reader, paddingOf(size), 'tar');
    } else if (last !== 'damage') {
      // After damage, blocks are passed over up to the next sound header.
      last = block.equals(ZEROS) ? 'zeros' : 'damage';
      if (last === 'damage') yield { error: damaged('tar', `the header at byte ${offset} is not valid`) };
    }
    [offset, overrides] = [reader.position, {}];
  }
  if (last === 'header') throw cutOff('tar');
}
