import { concat, copy, NO_BYTES } from '../bytes.js';
import { HALF_A_PAIR } from '../strings.js';
import type { ByteBuffer } from '../byte-buffer.js';
import { appendWithStrays, type Codec } from './codec.js';

/** Stands for a unit of UTF-32 that is no character. */
const NO_CHARACTER = 0xdc00;
const MOST_ARGUMENTS = 8192;

/** Reads UTF-16 and UTF-32. TextDecoder has no UTF-32, and cannot tell where UTF-16 is invalid. */
export class Wide implements Codec {
  private readonly buffer: ByteBuffer;
  private readonly width: number;
  private readonly littleEndian: boolean;
  private held = NO_BYTES;

  constructor(buffer: ByteBuffer, encoding: string) {
    this.buffer = buffer;
    this.width = encoding.startsWith('UTF-16') ? 2 : 4;
    this.littleEndian = encoding.endsWith('LE');
  }

  write(chunk: Uint8Array, last: boolean): void {
    const bytes = concat(this.held, chunk);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let count = Math.floor(bytes.length / this.width);
    if (!last && count > 0 && (this.unit(view, count - 1) & ~0x3ff) === 0xd800) count--;
    this.held = copy(bytes, count * this.width);

    const text = this.decodeValid(bytes.subarray(0, count * this.width)) ?? this.decodeUnits(view, count);
    if (text.isWellFormed()) this.buffer.append(text);
    else appendWithStrays(this.buffer, text, HALF_A_PAIR);
    if (last && this.held.length > 0) this.buffer.appendStray();
  }

  /** Gives undefined for UTF-32, and for UTF-16 with half a pair in it. */
  private decodeValid(bytes: Uint8Array): string | undefined {
    if (this.width !== 2) return undefined;
    try {
      return new TextDecoder(this.littleEndian ? 'utf-16le' : 'utf-16be', { fatal: true, ignoreBOM: true }).decode(
        bytes,
      );
    } catch {
      return undefined;
    }
  }

  private decodeUnits(view: DataView, count: number): string {
    const parts: string[] = [];
    for (let start = 0; start < count; start += MOST_ARGUMENTS) {
      const units: number[] = [];
      for (let i = start; i < count && i < start + MOST_ARGUMENTS; i++) units.push(this.unit(view, i));
      parts.push(String.fromCodePoint(...units));
    }
    return parts.join('');
  }

  private unit(view: DataView, index: number): number {
    if (this.width === 2) return view.getUint16(index * 2, this.littleEndian);
    const code = view.getUint32(index * 4, this.littleEndian);
    return code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ? NO_CHARACTER : code;
  }
}
