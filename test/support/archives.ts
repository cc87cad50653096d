/** Makes small archives, so that the tests need no program for it. */
import { crc32, deflateRawSync } from 'node:zlib';

export type Files = Record<string, string | Buffer>;

/** Little-endian numbers, each as its width and its value. */
function fields(...pairs: [number, number][]): Buffer {
  const bytes = pairs.map(([width, value]) => {
    const wide = Buffer.alloc(8);
    wide.writeBigUInt64LE(BigInt(value));
    return wide.subarray(0, width);
  });
  return Buffer.concat(bytes);
}

const mark = (a: number, b: number) => Buffer.of(0x50, 0x4b, a, b);

export interface ZipStyle {
  readonly stored?: boolean;
  /** The sizes follow the data, as when a zip is written to a pipe. */
  readonly descriptor?: 'marked' | 'bare';
  readonly zip64?: boolean;
  readonly names?: BufferEncoding;
  /** Flags and a method to claim, by the name of the entry. */
  readonly claims?: Record<string, { flags?: number; method?: number }>;
}

// prettier-ignore
export function zipOf(files: Files, { stored, descriptor, zip64, names, claims }: ZipStyle = {}): Buffer {
  const [entries, directory]: Buffer[][] = [[], []];
  let offset = 0;
  for (const [path, content] of Object.entries(files)) {
    const [name, data] = [Buffer.from(path, names), Buffer.from(content)];
    const packed = stored ? data : deflateRawSync(data);
    const { flags = 0, method = stored ? 0 : 8 } = claims?.[path] ?? {};
    const header = (crc: number, packedSize: number, size: number) => {
      const extra = zip64 ? fields([2, 1], [2, 16], [8, size], [8, packedSize]) : Buffer.alloc(0);
      const small = (value: number): [number, number] => [4, zip64 ? 0xffffffff : value];
      const start = fields([2, 45], [2, flags | (descriptor ? 8 : 0)], [2, method], [4, 0], [4, crc]);
      return [Buffer.concat([start, fields(small(packedSize), small(size), [2, name.length], [2, extra.length])]), extra];
    };
    const [listed, listedExtra] = header(crc32(data), packed.length, data.length);
    const [local, localExtra] = descriptor ? header(0, 0, 0) : [listed, listedExtra];
    const width = zip64 ? 8 : 4;
    const sums = descriptor ? [fields([4, crc32(data)], [width, packed.length], [width, data.length])] : [];
    const entry = Buffer.concat([mark(3, 4), local, name, localExtra, packed, ...(descriptor === 'marked' ? [mark(7, 8)] : []), ...sums]);
    entries.push(entry);
    directory.push(mark(1, 2), fields([2, 45]), listed, Buffer.alloc(10), fields([4, offset]), name, listedExtra);
    offset += entry.length;
  }
  const [count, size] = [entries.length, Buffer.concat(directory).length];
  const large = [
    mark(6, 6), fields([8, 44], [2, 45], [2, 45], [8, 0], [8, count], [8, count], [8, size], [8, offset]),
    mark(6, 7), fields([4, 0], [8, offset + size], [4, 1]),
  ];
  const end = fields([4, 0], [2, count], [2, count], [4, size], [4, zip64 ? 0xffffffff : offset], [2, 0]);
  return Buffer.concat([...entries, ...directory, ...(zip64 ? large : []), mark(5, 6), end]);
}

/** One header with its data. */
export function tarEntry(path: string, content: string | Buffer, type = '0'): Buffer {
  const data = Buffer.from(content);
  const header = Buffer.alloc(512);
  header.write(path, 0, 100);
  header.write('0000644', 100);
  header.write(data.length.toString(8).padStart(11, '0'), 124);
  header.write(`        ${type}`, 148);
  header.write('ustar\x0000', 257);
  header.write(`${header.reduce((sum, byte) => sum + byte, 0).toString(8)}\0`.padStart(7, '0'), 148);
  return Buffer.concat([header, data, Buffer.alloc(-data.length & 511)]);
}

export const TAR_END = Buffer.alloc(1024);

export function tarOf(files: Files): Buffer {
  return Buffer.concat([...Object.entries(files).map(([path, content]) => tarEntry(path, content)), TAR_END]);
}

export function flipped(bytes: Buffer, at: number): Buffer {
  const copy = Buffer.from(bytes);
  copy[at] ^= 1;
  return copy;
}
