/** Writes a leaf of a full row group as one data page, after a dictionary page if that pays. */
import type { ColumnMetaData, PageHeader } from 'hyparquet';
import type { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import { writeRleBitPackedHybrid } from 'hyparquet-writer/src/encoding.js';
import { snappyCompress } from 'hyparquet-writer/src/snappy.js';
import { boundsOf, type Dictionary, dictionaryOf } from './plain-values.js';
import type { Leaf } from './shredder.js';

const bitsFor = (greatest: number): number => Math.max(1, 32 - Math.clz32(greatest));

/** Starts a writer anew, with the memory that it has. */
export function rewind(writer: ByteWriter): void {
  writer.index = writer.offset = 0;
}

function writeLevels(page: ByteWriter, levels: Uint8Array, greatest: number): void {
  if (greatest === 0) return;
  const at = page.index;
  page.appendUint32(0);
  const length = writeRleBitPackedHybrid(page, levels, bitsFor(greatest));
  page.view.setUint32(at, length, true);
}

function packBits(booleans: Uint8Array): Uint8Array {
  const bits = new Uint8Array(Math.ceil(booleans.length / 8));
  for (let i = 0; i < booleans.length; i++) bits[i >> 3] |= booleans[i] << (i & 7);
  return bits;
}

function writeValues(page: ByteWriter, { type, values }: Leaf, dictionary: Dictionary | undefined): void {
  const plain = values.take();
  if (!dictionary) return page.appendBytes(type.element.type === 'BOOLEAN' ? packBits(plain) : plain);
  const bits = bitsFor(dictionary.size - 1);
  page.appendUint8(bits);
  writeRleBitPackedHybrid(page, dictionary.indexes, bits);
}

/** Gives how many bytes compression has saved. */
function writePage(group: ByteWriter, bytes: Uint8Array, header: Omit<PageHeader, `${string}_size`>): number {
  const packed = snappyCompress(bytes);
  writePageHeader(group, { ...header, uncompressed_page_size: bytes.length, compressed_page_size: packed.length });
  group.appendBytes(packed);
  return bytes.length - packed.length;
}

function countOf(levels: Uint8Array, level: number): number {
  let count = 0;
  for (let i = 0; i < levels.length; i++) if (levels[i] === level) count++;
  return count;
}

/** Empties the leaf. The offsets that it gives count from the start of the row group. `page` is room to work in. */
export function writeColumnChunk(group: ByteWriter, leaf: Leaf, page: ByteWriter): ColumnMetaData {
  const definitions = leaf.definitions.take();
  const count = countOf(definitions, leaf.definition);
  const statistics = { ...boundsOf(leaf), null_count: BigInt(definitions.length - count) };
  const dictionary = dictionaryOf(leaf, count);
  const encoding = dictionary ? 'RLE_DICTIONARY' : 'PLAIN';
  const start = group.offset;
  let saved = 0;
  if (dictionary) {
    const dictionary_page_header = { num_values: dictionary.size, encoding: 'PLAIN' } as const;
    saved += writePage(group, dictionary.entries, { type: 'DICTIONARY_PAGE', dictionary_page_header });
  }
  const dataStart = group.offset;
  rewind(page);
  writeLevels(page, leaf.repetitions.take(), leaf.repetition);
  writeLevels(page, definitions, leaf.definition);
  writeValues(page, leaf, dictionary);
  const levels = { definition_level_encoding: 'RLE', repetition_level_encoding: 'RLE' } as const;
  const data_page_header = { num_values: definitions.length, encoding, ...levels } as const;
  saved += writePage(group, page.getBytes(), { type: 'DATA_PAGE', data_page_header });
  return {
    type: leaf.type.element.type,
    encodings: dictionary ? ['PLAIN', 'RLE', encoding] : ['PLAIN', 'RLE'],
    path_in_schema: [...leaf.path],
    codec: 'SNAPPY',
    num_values: BigInt(definitions.length),
    total_compressed_size: BigInt(group.offset - start),
    total_uncompressed_size: BigInt(group.offset - start + saved),
    dictionary_page_offset: dictionary && BigInt(start),
    data_page_offset: BigInt(dataStart),
    statistics,
  };
}
