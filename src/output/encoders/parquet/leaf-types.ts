/** For each kind of leaf, its Parquet type, and how a value is written in the plain encoding. */
import type { SchemaElement } from 'hyparquet';
import { parseDate } from '../../../model/dates.js';
import type { LeafKind } from '../../tables/layout.js';
import type { OutputBuffer } from '../output-buffer.js';
import type { Place } from '../place.js';

export interface LeafType {
  readonly element: Pick<SchemaElement, 'converted_type' | 'logical_type'> & {
    readonly type: 'BOOLEAN' | 'INT32' | 'INT64' | 'DOUBLE' | 'BYTE_ARRAY';
  };
  /** What it takes, for a message. */
  readonly wanted: string;
  /** Writes nothing, and gives false, for a value that does not fit. A boolean takes a byte until its page is made. */
  readonly write: (buffer: OutputBuffer, value: unknown, place: Place) => boolean;
}

const DAY = 86_400_000;
const PAST_MILLISECONDS = /[.,]\d{3}(\d{1,3})(\d*)/;

function writeInt64(buffer: OutputBuffer, value: unknown): boolean {
  if (typeof value === 'bigint') {
    if (BigInt.asIntN(64, value) !== value) return false;
    const at = buffer.extend(8);
    buffer.view.setBigInt64(at, value, true);
  } else {
    if (typeof value !== 'number' || !Number.isInteger(value) || value >= 2 ** 63 || value < -(2 ** 63)) return false;
    const at = buffer.extend(8);
    buffer.view.setInt32(at, value | 0, true);
    buffer.view.setInt32(at + 4, Math.floor(value / 2 ** 32), true);
  }
  return true;
}

function writeDouble(buffer: OutputBuffer, value: unknown): boolean {
  if (typeof value !== 'number') return false;
  const at = buffer.extend(8);
  buffer.view.setFloat64(at, value, true);
  return true;
}

function writeBoolean(buffer: OutputBuffer, value: unknown): boolean {
  if (typeof value === 'boolean') buffer.byte(value ? 1 : 0);
  return typeof value === 'boolean';
}

function writeString(buffer: OutputBuffer, value: unknown, place: Place): boolean {
  if (typeof value !== 'string') return false;
  const at = buffer.extend(4);
  if (!buffer.text(value)) place.checkText(value);
  buffer.view.setUint32(at, buffer.length - at - 4, true);
  return true;
}

function writeDecimal(buffer: OutputBuffer, value: unknown, place: Place): boolean {
  return writeString(buffer, typeof value === 'number' || typeof value === 'bigint' ? String(value) : value, place);
}

function writeJsonText(buffer: OutputBuffer, value: unknown, place: Place): boolean {
  return writeString(buffer, place.jsonOf(value), place);
}

/** NaN for what is no date. */
function millisecondsOf(value: unknown): number {
  const date = typeof value === 'string' ? parseDate(value.trim()) : value;
  return date instanceof Date ? date.getTime() : NaN;
}

function writeDay(buffer: OutputBuffer, value: unknown): boolean {
  const days = millisecondsOf(value) / DAY;
  if (!Number.isInteger(days)) return false;
  const at = buffer.extend(4);
  buffer.view.setInt32(at, days, true);
  return true;
}

function writeMicroseconds(buffer: OutputBuffer, value: unknown, place: Place): boolean {
  const milliseconds = millisecondsOf(value);
  if (Number.isNaN(milliseconds)) return false;
  const [, digits = '', finer = ''] = (typeof value === 'string' && PAST_MILLISECONDS.exec(value)) || [];
  if (Number(finer) > 0) place.reportInexact('is cut to microseconds', 'make it a plain string to keep all its digits');
  return writeInt64(buffer, BigInt(milliseconds) * 1000n + BigInt(digits.padEnd(3, '0')));
}

const STRING: LeafType['element'] = { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } };

function timestamp(isAdjustedToUTC: boolean): LeafType {
  const logical_type = { type: 'TIMESTAMP', unit: 'MICROS', isAdjustedToUTC } as const;
  const element = { type: 'INT64', converted_type: 'TIMESTAMP_MICROS', logical_type } as const;
  return { element, wanted: 'a date and time', write: writeMicroseconds };
}

export const LEAF_TYPES: Readonly<Record<LeafKind, LeafType>> = {
  string: { element: STRING, wanted: 'a string', write: writeString },
  // Parquet's own decimals need a scale before the first value, and no schema tells one.
  decimal: { element: STRING, wanted: 'a decimal', write: writeDecimal },
  integer: { element: { type: 'INT64' }, wanted: 'an integer of 64 bits', write: writeInt64 },
  number: { element: { type: 'DOUBLE' }, wanted: 'a number', write: writeDouble },
  boolean: { element: { type: 'BOOLEAN' }, wanted: 'a boolean', write: writeBoolean },
  day: {
    element: { type: 'INT32', converted_type: 'DATE', logical_type: { type: 'DATE' } },
    wanted: 'a date with no time',
    write: writeDay,
  },
  instant: timestamp(true),
  'local-time': timestamp(false),
  json: {
    element: { type: 'BYTE_ARRAY', converted_type: 'JSON', logical_type: { type: 'JSON' } },
    wanted: 'JSON',
    write: writeJsonText,
  },
};
