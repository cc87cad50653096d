import type { ByteBuffer } from './byte-buffer.js';

/** The buffer holds more than this before any token. */
const DEEPEST_INDENT = 60;

/** How far the token at a position is indented, or undefined if it is not the first on its line. */
export function indentAt(buffer: ByteBuffer, position: number): number | undefined {
  const { bytes, base, start } = buffer;
  for (let indent = 0; indent < DEEPEST_INDENT && position - indent > start; indent++) {
    const byte = bytes[position - base - indent - 1];
    if (byte === 10 || byte === 13) return indent;
    if (byte !== 32 && byte !== 9) break;
  }
  return undefined;
}
