/** Checks the header and the trailer around a gzip member's deflate data (RFC 1952). Faults have zlib's words. */
import { corruptGzip } from './gzip-member.js';

/** Takes one byte at each `yield`, so it may be fed in pieces of any size. */
export type ByteParser<Result = void> = Generator<void, Result, number>;

const MARK = 0x8b1f;
const DEFLATE = 8;
const FLAGS = { checksum: 2, extra: 4, name: 8, comment: 16, reserved: 0xe0 };
/** The time, the hint of the compression level, and the system. */
const UNUSED_BYTES = 6;

function* readNumber(length: number): ByteParser<number> {
  let value = 0;
  for (let index = 0; index < length; index++) value += (yield) * 256 ** index;
  return value;
}

function* skip(length: number): ByteParser {
  for (let index = 0; index < length; index++) yield;
}

function* skipString(): ByteParser {
  while ((yield) !== 0);
}

/** Gives the flags. */
function* readFields(): ByteParser<number> {
  if ((yield* readNumber(2)) !== MARK) throw corruptGzip('incorrect header check');
  const [method, flags] = [yield, yield];
  if (method !== DEFLATE) throw corruptGzip('unknown compression method');
  if (flags & FLAGS.reserved) throw corruptGzip('unknown header flags set');
  yield* skip(UNUSED_BYTES);
  if (flags & FLAGS.extra) yield* skip(yield* readNumber(2));
  if (flags & FLAGS.name) yield* skipString();
  if (flags & FLAGS.comment) yield* skipString();
  return flags;
}

export function* checkHeader(crc32: (bytes: Uint8Array, before: number) => number): ByteParser {
  const fields = readFields();
  const byte = new Uint8Array(1);
  let checksum = 0;
  let step = fields.next();
  for (; !step.done; step = fields.next(byte[0])) {
    byte[0] = yield;
    checksum = crc32(byte, checksum);
  }
  if (step.value & FLAGS.checksum && (yield* readNumber(2)) !== (checksum & 0xffff)) {
    throw corruptGzip('header crc mismatch');
  }
}

export function* checkTrailer(checksum: number, length: number): ByteParser {
  if ((yield* readNumber(4)) !== checksum) throw corruptGzip('incorrect data check');
  if ((yield* readNumber(4)) !== length % 2 ** 32) throw corruptGzip('incorrect length check');
}

/** Brings a new parser to where it waits for its first byte. */
export function started(parser: ByteParser): ByteParser {
  parser.next();
  return parser;
}

/** Gives the bytes that are left when the parser is done, or undefined if it needs more. */
export function feed(parser: ByteParser, bytes: Uint8Array): Uint8Array | undefined {
  for (let index = 0; index < bytes.length; index++) {
    if (parser.next(bytes[index]).done) return bytes.subarray(index + 1);
  }
  return undefined;
}
