import { fault } from '../../diagnostics/fault.js';
import type { ByteBuffer } from '../byte-buffer.js';
import { standardName } from './standard-decoder.js';

/** Decodes one encoding into a byte buffer. What it makes of the bytes never depends on where they were cut. */
export interface Codec {
  write(bytes: Uint8Array, last: boolean): void;
}

/** Warns that the text from here on is read in another encoding. */
export function switchEncoding(buffer: ByteBuffer, problem: string, encoding: string): void {
  buffer.encoding = encoding;
  buffer.unchangedUntil = Math.min(buffer.unchangedUntil, buffer.end);
  buffer.notes.push(fault('input/encoding', { problem, encoding }, buffer.end, buffer.end + 1));
}

/** Appends text in which each match of `invalid` stands for bytes that are no character. */
export function appendWithStrays(buffer: ByteBuffer, text: string, invalid: RegExp | string): void {
  for (const [index, part] of text.split(invalid).entries()) {
    if (index > 0) buffer.appendStray();
    buffer.append(part);
  }
}

/** The names that Windows, Java and Python write for encodings that the WHATWG standard knows by others. */
const CODE_PAGES: Readonly<Record<string, string>> = { 932: 'shift_jis', 936: 'gbk', 949: 'euc-kr', 950: 'big5' };

/** The usual name for a label, or undefined if nothing here can decode it. */
export function encodingOf(label: string): string | undefined {
  const wide = /^(?:utf[-_]?(16|32)|(?:iso-10646-)?ucs-?([24]))-?(le|be)?$/i.exec(label.trim());
  if (wide) return `UTF-${wide[1] ?? Number(wide[2]) * 8}${wide[3]?.toUpperCase() ?? ''}`;
  if (/^latin-?10$|^iso[-_]?8859-16$/i.test(label.trim())) return standardName('iso-8859-16');
  const [, page = ''] = /^(?:cp|ms|(?:x-)?windows)-?(\d+)$/i.exec(label.trim()) ?? [];
  return standardName(CODE_PAGES[page] ?? label)?.replace(/^utf-.*/, (name) => name.toUpperCase());
}
