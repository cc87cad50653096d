/** The most bytes of UTF-8 for one UTF-16 unit. */
const WIDEST = 3;
/** From about this length, a call of the engine's own encoder costs less than it gains. */
const LONG_TEXT = 32;

/** In bytes. Memory past this is given back where little of it was needed. */
const KEPT = 2 ** 18;

const UTF8 = new TextEncoder();

type WriteUtf8 = (this: Uint8Array, text: string, at: number, room: number) => number;

function encodeInto(this: Uint8Array, text: string, at: number): number {
  return UTF8.encodeInto(text, this.subarray(at)).written;
}

/** Node's own takes half the time for a line, as it needs no view and makes no result. Its types leave it out. */
const writeUtf8 =
  (globalThis as { Buffer?: { prototype: { utf8Write?: WriteUtf8 } } }).Buffer?.prototype.utf8Write ?? encodeInto;

/** Bytes that are being written, in memory that grows and is used again. */
export class OutputBuffer {
  bytes = new Uint8Array(64);
  view = new DataView(this.bytes.buffer);
  length = 0;

  /** Adds bytes for the caller to set, and gives their place. */
  extend(count: number): number {
    this.reserve(count);
    return (this.length += count) - count;
  }

  byte(value: number): void {
    this.reserve(1)[this.length++] = value;
  }

  append(bytes: Uint8Array): void {
    const at = this.extend(bytes.length);
    this.bytes.set(bytes, at);
  }

  /** Writes UTF-8, and tells whether it was all ASCII. Half a surrogate pair becomes U+FFFD. */
  text(text: string): boolean {
    const bytes = this.reserve(text.length * WIDEST);
    const start = this.length;
    let copied = 0;
    if (text.length < LONG_TEXT) {
      for (let code; copied < text.length && (code = text.charCodeAt(copied)) < 0x80;) bytes[start + copied++] = code;
    }
    this.length += copied === text.length ? copied : writeUtf8.call(bytes, text, start, bytes.length - start);
    return this.length - start === text.length;
  }

  /** Empties the buffer, and lends what it held until the next write. */
  take(): Uint8Array {
    const taken = this.bytes.subarray(0, this.length);
    this.length = 0;
    if (this.bytes.length > Math.max(KEPT, 8 * taken.length)) this.resize(taken.length);
    return taken;
  }

  private reserve(count: number): Uint8Array {
    if (this.length + count > this.bytes.length) this.resize(Math.max(this.length + count, 2 * this.bytes.length));
    return this.bytes;
  }

  private resize(size: number): void {
    const held = this.bytes.subarray(0, this.length);
    this.bytes = new Uint8Array(size);
    this.bytes.set(held);
    this.view = new DataView(this.bytes.buffer);
  }
}
