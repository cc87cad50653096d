/** The unpacker for gzip: it finds the members, and has each read by zlib in Node, or else by pako. */
import { fault, Halt } from '../../diagnostics/fault.js';
import { corruptGzip, type MemberReader } from './gzip-member.js';
import type { Slices, Unpacker } from './unpacker.js';
import type { Zlib } from './zlib-inflater.js';
import { ZlibReader } from './zlib-reader.js';

const WHITE_SPACE = [0x09, 0x0a, 0x0d, 0x20];

/** zlib takes some 60 µs to start on a member. Where each line of a log is one, pako is many times faster. */
const MANY_MEMBERS = 100;
const SMALL_MEMBER = 1024;

function findZlib(): Zlib | undefined {
  // Unlike an import, this means nothing to a bundler.
  const zlib = globalThis.process?.getBuiltinModule?.('node:zlib');
  return typeof zlib?.crc32 === 'function' ? zlib : undefined;
}

export class Gunzip implements Unpacker {
  private readonly zlib = findZlib();
  private pako: MemberReader | undefined;
  /** Undefined between two members. */
  private member: MemberReader | undefined;
  private members = 0;
  private packedLength = 0;
  private isAfterWhiteSpace = false;

  async *write(bytes: Uint8Array): Slices {
    this.packedLength += bytes.length;
    for (let rest: Uint8Array | undefined = bytes; rest;) {
      if (!this.member) rest = this.skipPadding(rest);
      if (rest.length === 0) return;
      this.member ??= await this.openMember();
      rest = yield* this.member.write(rest);
      if (rest) this.close();
    }
  }

  end(): undefined {
    if (this.member) throw new Halt(fault('input/truncated', { inside: 'the gzip data' }, 0, 0));
  }

  close(): void {
    this.member?.close();
    this.member = undefined;
  }

  private async openMember(): Promise<MemberReader> {
    const areSmall = ++this.members > MANY_MEMBERS && this.packedLength / this.members < SMALL_MEMBER;
    if (this.zlib && !areSmall) return new ZlibReader(this.zlib);
    return (this.pako ??= new (await import('./pako-reader.js')).PakoReader());
  }

  /** Zeros may follow any member. White space, as a script or a server adds it, may follow only the last. */
  private skipPadding(bytes: Uint8Array): Uint8Array {
    let index = 0;
    for (; index < bytes.length; index++) {
      if (WHITE_SPACE.includes(bytes[index])) this.isAfterWhiteSpace = true;
      else if (bytes[index] !== 0) break;
    }
    if (this.isAfterWhiteSpace && index < bytes.length) throw corruptGzip('other bytes follow its end');
    return bytes.subarray(index);
  }
}
