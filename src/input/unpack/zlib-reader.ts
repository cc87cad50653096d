/**
 * Unpacks gzip with Node's zlib. That gets only the deflate data: its own gunzip drops the last slice before a wrong
 * checksum or a line end, and passes in silence over all that follows a zero.
 */
import { copy } from '../bytes.js';
import { checkHeader, checkTrailer, feed, started, type ByteParser } from './gzip-frame.js';
import { corruptGzip, type MemberReader, type MemberSlices } from './gzip-member.js';
import { Inflater, type Zlib } from './zlib-inflater.js';

/** In packed bytes. Up to here a member is kept, to be unpacked again if it proves damaged. */
const LONGEST_KEPT = 8 * 1024 * 1024;

export class ZlibReader implements MemberReader {
  private readonly zlib: Zlib;
  private readonly inflater: Inflater;
  private header: ByteParser | undefined;
  private trailer: ByteParser | undefined;
  private checksum = 0;
  private unpackedLength = 0;
  private packedLength = 0;
  private kept: Uint8Array[] = [];

  constructor(zlib: Zlib) {
    this.zlib = zlib;
    this.inflater = new Inflater(zlib.createInflateRaw);
    this.header = started(checkHeader(zlib.crc32));
  }

  async *write(bytes: Uint8Array): MemberSlices {
    if (this.trailer) return feed(this.trailer, bytes);
    const data = this.header ? feed(this.header, bytes) : bytes;
    if (data) this.header = undefined;
    let rest: Uint8Array | undefined;
    try {
      if (data?.length) rest = yield* this.inflater.write(data, (slice) => this.count(slice));
    } catch (error) {
      yield* this.lostSlices(bytes);
      throw corruptGzip(error instanceof Error ? error.message : String(error));
    }
    if (!rest) return void this.keep(bytes);
    this.trailer = started(checkTrailer(this.checksum, this.unpackedLength));
    return feed(this.trailer, rest);
  }

  close(): void {
    this.inflater.close();
  }

  private count(slice: Uint8Array): void {
    this.checksum = this.zlib.crc32(slice, this.checksum);
    this.unpackedLength += slice.length;
  }

  private keep(bytes: Uint8Array): void {
    this.packedLength += bytes.length;
    if (this.packedLength <= LONGEST_KEPT) this.kept.push(copy(bytes));
    else this.kept = [];
  }

  /** Node drops the slice in which it meets damaged data. pako does not, but it has to start from the beginning. */
  private async *lostSlices(damaged: Uint8Array): AsyncGenerator<Uint8Array, void, void> {
    if (this.packedLength > LONGEST_KEPT) return;
    const { PakoReader } = await import('./pako-reader.js');
    const reader = new PakoReader();
    let given = this.unpackedLength;
    for (const bytes of [...this.kept, damaged]) {
      for (const slice of reader.write(bytes)) {
        if (slice.length > given) yield slice.subarray(Math.max(0, given));
        given -= slice.length;
      }
    }
  }
}
