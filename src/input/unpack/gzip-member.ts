/** What `Gunzip` asks of zlib and of pako. */
import { fault, Halt } from '../../diagnostics/fault.js';

/** Slices of unpacked bytes. The result is the input behind the member's end, or undefined if it has not ended. */
export type MemberSlices =
  AsyncGenerator<Uint8Array, Uint8Array | undefined, void> | Generator<Uint8Array, Uint8Array | undefined, void>;

/** Unpacks one member of a gzip file. */
export interface MemberReader {
  write(bytes: Uint8Array): MemberSlices;
  close(): void;
}

export function corruptGzip(reason: string): Halt {
  return new Halt(fault('input/corrupt-gzip', { reason }, 0, 0));
}
