import { concat, NO_BYTES } from './bytes.js';
import { HALF_A_PAIR } from './strings.js';
import { STRAY } from './unicode.js';

/** A part of the input: text, or bytes in any encoding. It may end anywhere, also inside a character. */
export type Chunk = string | ArrayBuffer | ArrayBufferView;

/** The most that is read before its events are delivered, so that one huge chunk queues no more than a small one. */
export const SLICE = 64 * 1024;

export function isChunk(value: unknown): value is Chunk {
  return typeof value === 'string' || ArrayBuffer.isView(value) || value instanceof ArrayBuffer;
}

export function asBytes(chunk: Exclude<Chunk, string>): Uint8Array {
  return ArrayBuffer.isView(chunk)
    ? new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength)
    : new Uint8Array(chunk);
}

/** Half a surrogate pair becomes an invalid byte, which is reported, where TextEncoder would make it U+FFFD. */
function encode(text: string): Uint8Array {
  const encoder = new TextEncoder();
  if (text.isWellFormed()) return encoder.encode(text);
  const bytes = new Uint8Array(text.length * 3 + 1);
  let length = 0;
  for (const part of text.split(HALF_A_PAIR)) {
    length += encoder.encodeInto(part, bytes.subarray(length)).written;
    bytes[length++] = STRAY;
  }
  return bytes.subarray(0, length - 1);
}

/** Cuts chunks into slices of bytes. Text becomes UTF-8, so that all that follows has one kind of input. */
export class Slicer {
  /** Whether the input began as text, so that no label of an encoding applies to it. */
  isText: boolean | undefined = undefined;
  private firstHalf = '';

  *slices(chunk: unknown): Generator<Uint8Array> {
    if (!isChunk(chunk)) {
      throw new TypeError(`a chunk must be a string or bytes, found ${chunk === null ? 'null' : typeof chunk}`);
    }
    const data = typeof chunk === 'string' ? chunk : asBytes(chunk);
    for (let start = 0; start < data.length; start += SLICE) {
      this.isText ??= typeof data === 'string';
      yield typeof data === 'string'
        ? this.encode(data.slice(start, start + SLICE))
        : concat(this.rest(), data.subarray(start, start + SLICE));
    }
  }

  /** What was held back for a second half that has not come. */
  rest(): Uint8Array {
    if (this.firstHalf === '') return NO_BYTES;
    this.firstHalf = '';
    return Uint8Array.of(STRAY);
  }

  private encode(slice: string): Uint8Array {
    const text = this.firstHalf + slice;
    const whole = (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800 ? text.length - 1 : text.length;
    this.firstHalf = text.slice(whole);
    return encode(text.slice(0, whole));
  }
}
