/** A source that is being unpacked: a reader of its own bytes, and on top of that one for each layer of packing. */
import { ByteReader } from './byte-reader.js';
import { peekPacking, type ArchiveKind } from './packing.js';

/** Bytes that may be packed. */
export interface RawSource extends AsyncIterable<Uint8Array> {
  readonly name: string;
  readonly size: number | undefined;
  /** The path, if it is a regular file. */
  readonly file?: string;
  /** Whether it can be read only once. */
  readonly isPipe?: boolean;
}

/** An archive can hold itself. What is packed deeper than this is left as it is, and the read refuses it. */
const MOST_LAYERS = 6;

export class Layers {
  readonly own: ByteReader;
  /** The reader of what has been unpacked so far. */
  top: ByteReader;
  readonly #raw: RawSource;
  readonly #all: ByteReader[];

  constructor(raw: RawSource) {
    this.#raw = raw;
    this.#all = [(this.own = this.top = new ByteReader(raw))];
  }

  get isUnpacking(): boolean {
    return this.top !== this.own;
  }

  /** The path of a file whose bytes are those of the top. */
  get file(): string | undefined {
    return this.isUnpacking ? undefined : this.#raw.file;
  }

  /** `bytes` are made from those of the top, and take its place. */
  add(bytes: AsyncIterable<Uint8Array>): void {
    this.#all.push((this.top = new ByteReader(bytes)));
  }

  /** Undoes all compression, and tells if the top is then an archive. A failure shows when the top is read. */
  async decompress(): Promise<ArchiveKind | undefined> {
    for (let packing; this.#all.length <= MOST_LAYERS && (packing = await peekPacking(this.top));) {
      if (packing === 'zip' || packing === 'tar') return packing;
      this.add((await import('./decompress.js')).decompress(packing, this.top));
    }
    return undefined;
  }

  /** The lowest goes first: while that is stalled, those above wait for it and cannot close. */
  async close(): Promise<void> {
    for (const reader of this.#all) await reader.close();
  }
}
