import { concat, copy, NO_BYTES } from '../bytes.js';
import type { ByteBuffer } from '../byte-buffer.js';
import { findWide, isContinuation, isUtf8, skipAscii } from '../unicode.js';
import { switchEncoding, type Codec } from './codec.js';

const LONGEST_CHARACTER = 4;
export const INVALID = 0;
export const UNFINISHED = -1;

/** The length of the UTF-8 character at an index, or INVALID, or UNFINISHED where the bytes run out. */
export function characterLength(bytes: Uint8Array, index: number): number {
  const lead = bytes[index];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return INVALID;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  // The range of the second byte rules out overlong forms, surrogates and anything past U+10FFFF.
  let least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  let most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  for (let i = index + 1; i < index + length; i++, least = 0x80, most = 0xbf) {
    if (i === bytes.length) return UNFINISHED;
    if (bytes[i] < least || bytes[i] > most) return INVALID;
  }
  return length;
}

function lengthOfWholeCharacters(bytes: Uint8Array): number {
  for (let i = Math.max(0, bytes.length - 3); i < bytes.length; i++) {
    if (characterLength(bytes, i) === UNFINISHED) return i;
  }
  return bytes.length;
}

/**
 * Whether a valid multi-byte character is more than chance in windows-1252. Ordinary text makes some: `ß“` in German,
 * `É»`, and `é` with a no-break space and `»` in French. Under a label, only Latin letters and punctuation count.
 */
function isEvidence(bytes: Uint8Array, index: number, isLabelled: boolean): boolean {
  if (characterLength(bytes, index) < 2) return false;
  const [first, second, third] = bytes.subarray(index, index + 3);
  if (isLabelled) return first <= 0xc3 || (first === 0xe2 && second <= 0x84);
  return first !== 0xc9 && first !== 0xdf && !(first >= 0xe0 && second === 0xa0 && third === 0xbb);
}

// These give the length of the bytes if there is none.

function findInvalid(bytes: Uint8Array): number {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let index = 0;
  for (let length; (index = skipAscii(words, index)) < bytes.length && (length = characterLength(bytes, index)) > 0;)
    index += length;
  return index;
}

function findEvidence(bytes: Uint8Array, isLabelled: boolean): number {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let index = 0;
  while ((index = skipAscii(words, index)) < bytes.length && !isEvidence(bytes, index, isLabelled)) index++;
  return index;
}

/** Reads UTF-8. Until a multi-byte character has proved the encoding, other bytes are taken for windows-1252. */
export class Utf8 implements Codec {
  private readonly buffer: ByteBuffer;
  private proven = false;
  /** Under a label that says windows-1252, nothing proves UTF-8 for good. */
  private isLabelled = false;
  private fallback: TextDecoder | undefined;
  private held = NO_BYTES;

  constructor(buffer: ByteBuffer, proven: boolean) {
    this.buffer = buffer;
    if (proven) this.prove(buffer.end);
  }

  /** For input that is labelled windows-1252, and has borne that out. UTF-8 may still have been pasted into it. */
  static underWindows1252(buffer: ByteBuffer): Utf8 {
    const codec = new Utf8(buffer, false);
    codec.isLabelled = true;
    codec.fallback = new TextDecoder('windows-1252');
    return codec;
  }

  write(chunk: Uint8Array, last: boolean): void {
    // Joining all of a chunk to the start of a character that the last one cut would cost a copy.
    const join =
      this.held.length > 0 && chunk.length > 2 * LONGEST_CHARACTER
        ? chunk.findIndex((byte, index) => index === LONGEST_CHARACTER || !isContinuation(byte))
        : 0;
    if (join > 0) this.decode(concat(this.held, chunk.subarray(0, join)), false);
    this.decode(concat(this.held, chunk.subarray(join)), last);
  }

  private decode(all: Uint8Array, last: boolean): void {
    const whole = last ? all.length : lengthOfWholeCharacters(all);
    this.held = copy(all, whole);
    let bytes = all.subarray(0, whole);
    if (!this.fallback && this.appendIfValid(bytes)) return;
    while (bytes.length > 0) {
      bytes = bytes.subarray(this.fallback ? this.readFallback(bytes, this.fallback) : this.readToFault(bytes));
    }
  }

  private prove(position: number): void {
    this.proven = true;
    this.buffer.provenFrom = Math.min(this.buffer.provenFrom, position);
  }

  private appendIfValid(bytes: Uint8Array): boolean {
    if (!isUtf8(bytes)) return false;
    const wide = this.proven ? -1 : findWide(bytes);
    if (wide >= 0) this.prove(this.buffer.end + wide + 1);
    this.buffer.appendBytes(bytes);
    return true;
  }

  /** Reads up to an invalid byte, deals with it, and tells how many bytes that took. */
  private readToFault(bytes: Uint8Array): number {
    const index = findInvalid(bytes);
    if (index > 0) this.appendIfValid(bytes.subarray(0, index));
    if (index === bytes.length) return index;
    if (this.proven && !this.isLabelled) {
      this.buffer.appendStray();
      return index + 1;
    }
    switchEncoding(this.buffer, 'bytes here are not UTF-8', 'windows-1252');
    this.fallback = new TextDecoder('windows-1252');
    return index;
  }

  /** Reads up to a valid multi-byte character, and tells how many bytes that took. */
  private readFallback(bytes: Uint8Array, fallback: TextDecoder): number {
    const index = findEvidence(bytes, this.isLabelled);
    // Without `stream`, Node 20 decodes windows-1252 as ISO-8859-1.
    this.buffer.append(fallback.decode(bytes.subarray(0, index), { stream: true }));
    if (index < bytes.length) {
      switchEncoding(this.buffer, 'bytes here are valid UTF-8, unlike earlier ones', 'UTF-8');
      this.fallback = undefined;
      this.prove(this.buffer.end);
    }
    return index;
  }
}
