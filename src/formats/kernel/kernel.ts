/** The host's side of a WebAssembly kernel: it loads a window of the input, and reads the results. */
import type { ByteBuffer } from '../../input/byte-buffer.js';
import type { LineCounter } from '../../input/locator.js';
import { isSpace } from '../../input/strings.js';
import { decoderFor, fromBase64, type Decode } from '../../input/unicode.js';
import type { NameTable } from '../name-table.js';
import { COLUMN_UNITS, INPUT, INPUT_DONE, MEMORY_BYTES, TAPE, TAPE_DONE, TEXT_AREA, TEXT_DONE } from './memory-map.js';

const PAGE = 65536;

/** What every kernel exports. */
export interface KernelExports {
  countLines(from: number, to: number): number;
  forgetNames(): void;
  listRun(first: number, head: number, mask: number, until: number): number;
}

/** The reader that a kernel scans for. */
export interface KernelClient {
  readonly names: NameTable<unknown>;
  /** The head of a token with this name, but for its kind; or 0 if the careful lane must read it. */
  headOf(written: string): number;
}

/**
 * One instance serves all readers, as each would cost a millisecond and its memory. It keeps nothing from one scan to
 * the next but a cache of names. No user's code runs from a scan until the results have been taken.
 */
export class Kernel<Exports extends KernelExports, Client extends KernelClient> implements LineCounter {
  readonly exports: Exports;
  /** All its memory. */
  readonly words: Int32Array;
  readonly units: Uint16Array;
  /** Takes offsets in bytes. */
  readonly decodeText: Decode;
  /** The position of the window. */
  start = 0;
  private client: Client | undefined = undefined;
  private generation: object | undefined = undefined;
  private readonly bytes: Uint8Array;
  private readonly decodeName: Decode;

  /** `imports` gives what the format's kernel asks for, beside the numbers of names. */
  constructor(base64: string, imports: (client: () => Client) => WebAssembly.ModuleImports) {
    const pages = Math.ceil(MEMORY_BYTES / PAGE);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.bytes = new Uint8Array(memory.buffer);
    this.words = new Int32Array(memory.buffer);
    this.units = new Uint16Array(memory.buffer);
    this.decodeName = decoderFor(this.bytes, 'utf-8');
    this.decodeText = decoderFor(this.bytes.subarray(TEXT_AREA, TAPE), 'utf-16le');
    // A kernel calls its host only in a scan, which has a client.
    const client = (): Client => this.client as Client;
    const headOfName = (at: number, length: number): number => client().headOf(this.decodeName(at, at + length));
    const module = new WebAssembly.Module(fromBase64(base64));
    const instance = new WebAssembly.Instance(module, { env: { memory }, host: { headOfName, ...imports(client) } });
    // The binary is compiled from the source that `Exports` describes.
    this.exports = instance.exports as unknown as Exports;
  }

  /** Copies a window of the input in, and has `scan` run the kernel on it. Gives why that ended. */
  scan(client: Client, buffer: ByteBuffer, from: number, to: number, scan: (exports: Exports) => number): number {
    if (client.names.generation !== this.generation) this.exports.forgetNames();
    this.generation = client.names.generation;
    this.start = from;
    // Whether a line feed ends a line depends on the byte before it.
    this.bytes[INPUT - 1] = buffer.byteAt(from - 1);
    this.bytes.set(buffer.view(from, to), INPUT);
    this.client = client;
    try {
      return scan(this.exports);
    } finally {
      this.client = undefined;
    }
  }

  /** The position after the last token that was taken. */
  get reached(): number {
    return this.positionOf(this.words[INPUT_DONE >> 2]);
  }

  /** How many UTF-16 units of text were written. */
  get textLength(): number {
    return (this.words[TEXT_DONE >> 2] - TEXT_AREA) >> 1;
  }

  get columnUnits(): number {
    return this.words[COLUMN_UNITS >> 2];
  }

  positionOf(address: number): number {
    return this.start + address - INPUT;
  }

  /** They are good until the next scan. */
  get tokens(): Int32Array {
    return this.words.subarray(TAPE >> 2, this.words[TAPE_DONE >> 2] >> 2);
  }

  /** A new string, which pins nothing. */
  text(from: number, to: number): string {
    return from === to ? '' : this.decodeText(2 * from, 2 * to);
  }

  isBlank(from: number, to: number): boolean {
    for (let index = from; index < to; index++) if (!isSpace(this.units[(TEXT_AREA >> 1) + index])) return false;
    return true;
  }

  countLines(from: number, to: number): number {
    return this.exports.countLines(from - this.start, to - this.start);
  }
}
