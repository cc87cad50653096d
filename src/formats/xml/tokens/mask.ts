/**
 * Makes the text that sax is shown. It has one character for each byte, so sax's positions are ours, and nothing needs
 * decoding. References and line ends are ours to read, so they are hidden. A wide character becomes letters if XML lets
 * it start a name, and differs from every other then, so sax can still judge names.
 */
import type { ByteBuffer } from '../../../input/byte-buffer.js';
import { isSpace } from '../../../input/strings.js';
import { decoderFor, type Decode } from '../../../input/unicode.js';

export const LONGEST_MASK = 16 * 1024;
/** Stands for the first byte of a character that may be in a name, but cannot start one. */
export const NOT_A_START = '\xb7';

const [CR, SPACE, BANG, DOLLAR, AMPERSAND, LESS, QUESTION_MARK, TILDE] = [13, 32, 33, 36, 38, 60, 63, 126];
/** Is the one lead byte that is no letter in Latin-1, and the one letter that is no lead byte. */
const [TIMES, SPARE_LETTER] = [0xd7, 0xc0];
const FOR_CONTINUATION = Uint8Array.from('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_.', (letter) =>
  letter.charCodeAt(0),
);

/** Nothing stays in it from one call to the next. */
let scratch: { readonly bytes: Uint8Array; readonly decode: Decode } | undefined;

function startsName(code: number): boolean {
  if (code >= 0x3001)
    return (
      code <= 0xd7ff || (code >= 0xf900 && code <= 0xeffff && (code < 0xfdd0 || code > 0xfdef) && code >> 1 !== 0x7fff)
    );
  if (code <= 0x2ff) return code >= 0xc0 && code !== 0xd7 && code !== 0xf7;
  if (code <= 0x1fff) return code >= 0x370 && code !== 0x37e;
  return code === 0x200c || code === 0x200d || (code >= 0x2070 && code <= 0x218f) || (code >= 0x2c00 && code <= 0x2fef);
}

function continuesName(code: number): boolean {
  return code === 0xb7 || (code >= 0x300 && code <= 0x36f) || code === 0x203f || code === 0x2040;
}

function maskLead(bytes: Uint8Array, index: number): number {
  const lead = bytes[index];
  // A stray is read as U+FFFD, which is a letter to XML.
  if (lead === 0xff) return lead;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  let code = lead & (0x7f >> length);
  for (let next = 1; next < length; next++) code = (code << 6) | (bytes[index + next] & 0x3f);
  if (startsName(code)) return lead === TIMES ? SPARE_LETTER : lead;
  return continuesName(code) ? NOT_A_START.charCodeAt(0) : TILDE;
}

/** It stops before a later `<` that may start something other than a tag, as sax lets too much pass there. */
export function mask({ bytes, base }: ByteBuffer, from: number, to: number): string {
  if (!scratch) {
    const room = new Uint8Array(LONGEST_MASK);
    scratch = { bytes: room, decode: decoderFor(room, 'latin1') };
  }
  const masked = scratch.bytes;
  const [first, end] = [from - base, to - base];
  let index = first;
  for (; index < end; index++) {
    let byte = bytes[index];
    if (byte > LESS) {
      if (byte >= 0x80) byte = byte < 0xc0 ? FOR_CONTINUATION[byte - 0x80] : maskLead(bytes, index);
    } else if (byte === LESS) {
      const next = index + 1 < end ? bytes[index + 1] : SPACE;
      if (index > first && (next === BANG || next === QUESTION_MARK || isSpace(next))) break;
    } else if (byte === AMPERSAND || byte === CR) {
      byte = byte === CR ? SPACE : DOLLAR;
    }
    masked[index - first] = byte;
  }
  return scratch.decode(0, index - first);
}
