/** Checks and decodes bytes. Node's own ways are several times as fast as the standard ones, which serve elsewhere. */

const node = globalThis.process?.getBuiltinModule?.('node:buffer');

/** What a Buffer's `toString` calls in the end. They are not documented, so they may be missing. */
const SLICES = { 'utf-8': 'utf8Slice', 'utf-16le': 'ucs2Slice', latin1: 'latin1Slice' } as const;

type Slicing = Partial<Record<(typeof SLICES)[keyof typeof SLICES], Decode>>;

/** Gives the text of a stretch of some bytes. */
export type Decode = (from: number, to: number) => string;

/** For bytes that stay where they are. It never drops a byte-order mark. */
export function decoderFor(bytes: Uint8Array, encoding: keyof typeof SLICES): Decode {
  if (node) {
    const buffer: Buffer & Slicing = node.Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    const slice = buffer[SLICES[encoding]];
    return slice?.bind(buffer) ?? ((from, to) => buffer.toString(encoding, from, to));
  }
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  return (from, to) => decoder.decode(bytes.subarray(from, to));
}

export function isUtf8(bytes: Uint8Array): boolean {
  if (node) return node.isUtf8(bytes);
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** The first index from one on that has no ASCII, or else the length. It looks at four bytes at a time. */
export function skipAscii(words: DataView, from: number): number {
  const length = words.byteLength;
  let index = from;
  while (index + 4 <= length && (words.getInt32(index) & 0x80808080) === 0) index += 4;
  while (index < length && words.getUint8(index) < 0x80) index++;
  return index;
}

/** The index of the first byte that is not ASCII, or -1. */
export function findWide(bytes: Uint8Array): number {
  if (node?.isAscii(bytes)) return -1;
  const index = skipAscii(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), 0);
  return index < bytes.length ? index : -1;
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  return node ? node.Buffer.from(text, 'base64') : Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

export function toBase64(bytes: Uint8Array): string {
  if (node) return node.Buffer.from(bytes).toString('base64');
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

/** Stands for a byte that was no character. It is never in UTF-8, is decoded as U+FFFD, and takes the place of one byte. */
export const STRAY = 0xff;

export function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

/** How many UTF-16 units the character has that starts with a byte; none for the later bytes of one. */
export function unitsOf(byte: number): number {
  return isContinuation(byte) ? 0 : byte >= 0xf0 && byte !== STRAY ? 2 : 1;
}
