import { concat, copy, NO_BYTES } from '../bytes.js';
import type { TextBuffer } from '../text-buffer.js';
import { appendWithStrays, LATIN_10, switchEncoding, type Codec } from './codec.js';
import { characterLength, INVALID, UNFINISHED, Utf8 } from './utf8.js';

/** ISO-8859-16 from 0xA0 up. It is the one part of that standard which Node's TextDecoder lacks. */
const LATIN_10_LETTERS =
  '\xa0ĄąŁ€„Š§š©Ș«Ź\xadźŻ°±ČłŽ”¶·žčș»ŒœŸżÀÁÂĂÄĆÆÇÈÉÊËÌÍÎÏĐŃÒÓÔŐÖŚŰÙÚÛÜĘȚßàáâăäćæçèéêëìíîïđńòóôőöśűùúûüęțÿ';

function decodeLatin10(bytes: Uint8Array = NO_BYTES): string {
  return Array.from(bytes, (byte) => (byte < 0xa0 ? String.fromCharCode(byte) : LATIN_10_LETTERS[byte - 0xa0])).join(
    '',
  );
}

/** Reads any other encoding that TextDecoder knows. */
export class Legacy implements Codec {
  private readonly buffer: TextBuffer;
  private readonly decoder: { decode(bytes?: Uint8Array, options?: TextDecodeOptions): string };

  constructor(buffer: TextBuffer, encoding: string) {
    this.buffer = buffer;
    this.decoder = encoding === LATIN_10 ? { decode: decodeLatin10 } : new TextDecoder(encoding);
  }

  write(bytes: Uint8Array, last: boolean): void {
    // Without `stream`, Node 20 decodes windows-1252 as ISO-8859-1.
    const text = this.decoder.decode(bytes, { stream: true }) + (last ? this.decoder.decode() : '');
    appendWithStrays(this.buffer, text, '\ufffd');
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
  private readonly buffer: TextBuffer;
  private readonly label: string;
  private readonly least: number;
  private codec: Codec;
  private settled = false;
  private held = NO_BYTES;

  constructor(buffer: TextBuffer, encoding: string, label: string) {
    this.buffer = buffer;
    this.label = label;
    this.codec = new Legacy(buffer, encoding);
    // One or two characters of these encodings are often valid UTF-8 by chance.
    this.least = /^(gb|big5|euc|shift)/.test(encoding) ? 6 : 2;
  }

  write(chunk: Uint8Array, last: boolean): void {
    if (this.settled) return this.codec.write(chunk, last);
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
    this.settled = true;
    this.codec.write(this.held, last);
  }
}
