/**
 * Parquet. A piece is a row group. hyparquet-writer does the compression, the runs of levels and the metadata. Its own
 * way from records to pages keeps a whole row group as JavaScript values, at three times the time and the memory.
 */
import type { ColumnMetaData, RowGroup } from 'hyparquet';
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import type { ColumnType, ParquetLayout } from '../../tables/layout.js';
import type { Encoder, Encoding, Joiner } from '../encoding.js';
import { type Current, Place } from '../place.js';
import { rewind, writeColumnChunk } from './column-chunk.js';
import { schemaOf, withColumn } from './schema.js';
import { Shredder } from './shredder.js';

/** Its offsets count from its own start. */
interface GroupSummary {
  readonly rows: number;
  readonly columns: readonly ColumnMetaData[];
}

/** As DuckDB's own. */
const MOST_ROWS = 122_880;
/** In bytes before compression: for the row groups of all files together, and the least that each may take. */
const [ROOM, LEAST_ROOM] = [2 ** 24, 2 ** 20];

const magic = (): Uint8Array => new TextEncoder().encode('PAR1');

function groupEncoder(record: ColumnType, room: number): Encoder<GroupSummary> {
  const current: Current = {};
  const shredder = new Shredder(record, new Place(current));
  const [group, page] = [new ByteWriter(), new ByteWriter()];
  let rows = 0;
  /** A value's own `toJSON` may throw, when only some of the columns have its record. */
  let isTorn = false;
  return {
    add(node, context) {
      current.node = node;
      current.context = context;
      if (isTorn) return;
      isTorn = true;
      shredder.add(node.value);
      isTorn = false;
      rows++;
    },
    isFull: () => rows >= MOST_ROWS || shredder.size() >= room,
    take() {
      if (isTorn) throw new Error('the Parquet file cannot be ended, as a record has failed in the middle');
      if (rows === 0) return undefined;
      rewind(group);
      const summary = { rows, columns: shredder.leaves.map((leaf) => writeColumnChunk(group, leaf, page)) };
      rows = 0;
      return { bytes: group.getBytes(), summary };
    },
  };
}

function rowGroupAt(offset: bigint, { rows, columns }: GroupSummary): RowGroup {
  return {
    num_rows: BigInt(rows),
    total_byte_size: columns.reduce((sum, column) => sum + column.total_uncompressed_size, 0n),
    columns: columns.map(({ dictionary_page_offset: dictionary, data_page_offset: data, ...column }) => ({
      file_offset: 0n,
      meta_data: {
        ...column,
        dictionary_page_offset: dictionary === undefined ? undefined : offset + dictionary,
        data_page_offset: offset + data,
      },
    })),
  };
}

function groupJoiner(record: ColumnType): Joiner<GroupSummary> {
  const head = magic();
  const row_groups: RowGroup[] = [];
  let offset = head.length;
  return {
    head,
    place({ bytes, summary }) {
      if (summary) row_groups.push(rowGroupAt(BigInt(offset), summary));
      offset += bytes.length;
    },
    tail() {
      const footer = new ByteWriter();
      const num_rows = row_groups.reduce((sum, group) => sum + group.num_rows, 0n);
      const schema = schemaOf(record);
      const metadata = { version: 1, created_by: 'millrace', schema, num_rows, row_groups, metadata_length: 0 };
      writeMetadata(footer, metadata, Infinity);
      footer.appendBytes(magic());
      return footer.getBytes();
    },
  };
}

export function parquetEncoding(layout: ParquetLayout): Encoding<GroupSummary> {
  const record = withColumn(layout.record);
  return {
    encoder: () => groupEncoder(record, Math.max(LEAST_ROOM, ROOM / layout.files)),
    joiner: () => groupJoiner(record),
  };
}
