/**
 * A journal is all that a job has to tell but its records: batches of entries, each packed and with its length before it.
 * They are no JSON, as a diagnostic's value may be a bigint or a date.
 */
import { deserialize, serialize } from 'node:v8';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Remark } from '../input/listing.js';
import type { PieceStep, Step } from '../parallel/steps.js';

/** A file of records, as the manifest lists it. */
export interface Part {
  /** From the folder on, with `/` between the names. */
  readonly path: string;
  readonly type: string;
  readonly source: string;
  readonly records: number;
  readonly bytes: number;
}

export type Entry =
  /** The steps of one split of an input, or of one entry of an archive, are a `begin`, some `steps` and a `close`. */
  | { readonly kind: 'begin'; readonly name: string }
  | { readonly kind: 'steps'; readonly steps: readonly Exclude<Step, PieceStep>[] }
  | { readonly kind: 'close'; readonly parts: readonly Part[] }
  | ({ readonly kind: 'remark' } & Remark);

/** Gives so many of a journal's next bytes, or fewer at its end. */
export type ReadBytes = (length: number) => Buffer;

const LENGTH = 4;
/** In bytes. A batch is far smaller, unless it holds one huge rejected record. */
const LARGEST_ENTRY = 2 ** 30;

export function packEntry(entry: Entry): Buffer {
  const packed = deflateRawSync(serialize(entry), { level: 1 });
  const length = Buffer.alloc(LENGTH);
  length.writeUInt32BE(packed.length);
  return Buffer.concat([length, packed]);
}

export function* entriesOf(read: ReadBytes): Generator<Entry> {
  for (let length; (length = read(LENGTH)).length > 0;) {
    const packed = read(Math.min(length.readUInt32BE(), LARGEST_ENTRY));
    // Only `packEntry` writes them, and a job's version says which.
    yield deserialize(inflateRawSync(packed, { maxOutputLength: LARGEST_ENTRY })) as Entry;
  }
}

export function entriesInText(base64: string): Generator<Entry> {
  const bytes = Buffer.from(base64, 'base64');
  let position = 0;
  return entriesOf((length) => bytes.subarray(position, (position += length)));
}
