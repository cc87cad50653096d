import { concat, copy, NO_BYTES } from '../bytes.js';
import type { ByteBuffer } from '../byte-buffer.js';
import { appendWithStrays, switchEncoding, type Codec } from './codec.js';
import { createDecoder, type StreamDecoder } from './standard-decoder.js';
import { characterLength, INVALID, UNFINISHED, Utf8 } from './utf8.js';

const REPLACEMENT = '\ufffd';
const GB_REPLACEMENT = [0x84, 0x31, 0xa4, 0x37];

/** Reads any other encoding of the WHATWG standard. */
export class Legacy implements Codec {
  private readonly buffer: ByteBuffer;
  private readonly decoder: StreamDecoder;
  private readonly canWriteReplacement: boolean;
  /** How many of the bytes of `GB_REPLACEMENT` the input has just had. */
  private matched = 0;

  constructor(buffer: ByteBuffer, encoding: string) {
    this.buffer = buffer;
    this.decoder = createDecoder(encoding);
    this.canWriteReplacement = encoding.startsWith('gb');
  }

  write(bytes: Uint8Array, last: boolean): void {
    const rest = this.canWriteReplacement ? this.writeReplacements(bytes) : bytes;
    appendWithStrays(this.buffer, this.decode(rest) + (last ? this.decoder.decode() : ''), REPLACEMENT);
  }

  private decode(bytes: Uint8Array): string {
    // Without `stream`, Node 20 decodes windows-1252 as ISO-8859-1.
    return this.decoder.decode(bytes, { stream: true });
  }

  /**
   * A decoder gives U+FFFD for damage, but GB18030 can also hold that character. Its last byte, decoded alone, tells
   * which it is. Writes up to the last such byte, and gives the rest.
   */
  private writeReplacements(bytes: Uint8Array): Uint8Array {
    let start = 0;
    for (let index = 0; index < bytes.length; index++) {
      const byte = bytes[index];
      this.matched = byte === GB_REPLACEMENT[this.matched] ? this.matched + 1 : Number(byte === GB_REPLACEMENT[0]);
      if (this.matched < GB_REPLACEMENT.length) continue;
      this.matched = 0;
      appendWithStrays(this.buffer, this.decode(bytes.subarray(start, index)), REPLACEMENT);
      start = index + 1;
      this.buffer.append(this.decode(bytes.subarray(index, start)));
    }
    return bytes.subarray(start);
  }
}

/** How many bytes, from the first that is not ASCII, must all be valid UTF-8 to overrule a declaration. */
const EVIDENCE = 256;

/** Whether the bytes are UTF-8 with at least so many bytes in wide characters. Undefined if more must be seen. */
function isUtf8(bytes: Uint8Array, last: boolean, least: number): boolean | undefined {
  let wide = 0;
  for (let index = 0; index < EVIDENCE;) {
    if (index === bytes.length) return last ? wide >= least : undefined;
    const length = characterLength(bytes, index);
    if (length === INVALID) return false;
    if (length === UNFINISHED) return last ? false : undefined;
    if (length > 1) wide += length;
    index += length;
  }
  return wide >= least;
}

/** Reads a declared legacy encoding, unless the first text that is not ASCII shows that the file was saved as UTF-8. */
export class Declared implements Codec {
  private readonly buffer: ByteBuffer;
  private readonly label: string;
  private readonly least: number;
  private codec: Codec;
  private isDecided = false;
  private held = NO_BYTES;

  constructor(buffer: ByteBuffer, encoding: string, label: string) {
    this.buffer = buffer;
    this.label = label;
    this.codec = new Legacy(buffer, encoding);
    // One or two characters of these encodings are often valid UTF-8 by chance.
    this.least = /^(gb|big5|euc|shift)/.test(encoding) ? 6 : 2;
  }

  write(chunk: Uint8Array, last: boolean): void {
    if (this.isDecided) return this.codec.write(chunk, last);
    const bytes = concat(this.held, chunk);
    let ascii = 0;
    while (ascii < bytes.length && bytes[ascii] < 0x80) ascii++;
    this.codec.write(bytes.subarray(0, ascii), false);
    this.held = copy(bytes, ascii);

    const overruled = isUtf8(this.held, last, this.least);
    if (overruled === undefined) return;
    if (overruled) {
      switchEncoding(this.buffer, `the declaration says ${this.label}, but bytes here are UTF-8`, 'UTF-8');
      this.codec = new Utf8(this.buffer, true);
    } else if (this.buffer.encoding === 'windows-1252') {
      this.codec = Utf8.underWindows1252(this.buffer);
    }
    this.isDecided = true;
    this.codec.write(this.held, last);
  }
}
