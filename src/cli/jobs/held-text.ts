/** One input, read and unpacked once. The skim and the threads all take their bytes from here, whatever the source is. */
import { type Fault, Halt } from '../../diagnostics/fault.js';
import { concat, copy, NO_BYTES } from '../../input/bytes.js';
import { errorOf, faultOf } from '../../input/source-error.js';
import { bytesOf, openRange, openSource, type OpenSource, type Source } from '../../input/source.js';
import { Gunzip } from '../../input/unpack/gunzip.js';
import type { NamedSource } from '../../node/unpack/unpacking.js';
import type { SharedBytes } from './shared-bytes.js';
import { HEAD_LENGTH, type TextFacts, textSource } from './text-source.js';

/** How the text ends: as it should, or with the fault of its source. */
export interface Ending {
  readonly fault?: Fault;
}

/** All that is held of a text from some place on, for another thread. */
export interface Stretch extends TextFacts {
  readonly start: number;
  readonly chunks: readonly Uint8Array[];
  /** Undefined if the text goes on. */
  readonly ending: Ending | undefined;
}

/** Its places are offsets in the unpacked bytes. */
export class HeldText {
  /** How far it has been read. */
  end = 0;
  ending: Ending | undefined;
  /** The size of the source, if it has told that. */
  size: number | undefined;
  readonly #source: NamedSource;
  readonly #bytes: SharedBytes;
  /** The first offset that is wanted, and what to add to an offset to find it among the shared bytes. */
  readonly #first: number;
  readonly #shift: number;
  readonly #chunks = this.#unpack();
  #open: OpenSource | undefined;
  #filling: Promise<void> | undefined;
  #head = NO_BYTES;
  #innerName: string | undefined;
  #gunzip: Gunzip | undefined;
  #ownBytes = 0;

  /** No other text may add to `bytes` until this one has ended. */
  constructor(source: NamedSource, bytes: SharedBytes, first: number) {
    this.#source = source;
    this.#bytes = bytes;
    this.#first = first;
    this.#shift = bytes.end - first;
  }

  /** About how many of the source's own bytes lie before an offset. */
  ownBytesAt(offset: number): number {
    return this.end > 0 ? Math.round(offset * (this.#ownBytes / this.end)) : 0;
  }

  holds(offset: number): boolean {
    return offset >= this.#first && offset + this.#shift >= this.#bytes.start;
  }

  /** It gives up the texts before this one too. */
  releaseBefore(offset: number): void {
    this.#bytes.releaseBefore(Math.min(offset, this.end) + this.#shift);
  }

  /** Reads on until it has the head, and the byte at an offset. */
  async reach(offset: number): Promise<void> {
    while (!this.ending && this.end <= Math.max(offset, HEAD_LENGTH)) {
      await (this.#filling ??= this.#fill().finally(() => (this.#filling = undefined)));
    }
  }

  stretchFrom(start: number): Stretch {
    const chunks: Uint8Array[] = [];
    for (let at = start; at < this.end; at += chunks[chunks.length - 1].length) chunks.push(this.#viewAt(at));
    return { ...this.#facts(), start, chunks, ending: this.ending };
  }

  /** A source for this thread, which reads on as far as it is asked. `beforeChunk` is told each chunk's offset. */
  source(beforeChunk?: (offset: number) => void): Source {
    return textSource(this.#facts(), (start) => this.#chunksFrom(start, beforeChunk));
  }

  /** It does not wait for a source that is stalled. */
  async close(): Promise<void> {
    if (this.ending) return;
    this.ending = {};
    const closing = Promise.resolve(this.#open?.close()).catch(() => undefined);
    void this.#chunks.return().catch(() => undefined);
    if (!this.#filling) await closing;
  }

  #facts(): TextFacts {
    return { name: this.#source.name, head: this.#head, innerName: this.#innerName, wasGzip: !!this.#gunzip };
  }

  #viewAt(offset: number): Uint8Array {
    return this.#bytes.viewAt(offset + this.#shift).subarray(0, this.end - offset);
  }

  async *#chunksFrom(start: number, beforeChunk?: (offset: number) => void): AsyncGenerator<Uint8Array> {
    for (let at = start; ;) {
      beforeChunk?.(at);
      await this.reach(at);
      if (at >= this.end) break;
      const chunk = this.#viewAt(at);
      at += chunk.length;
      yield chunk;
    }
    if (this.ending?.fault) throw errorOf(this.ending.fault);
  }

  async #fill(): Promise<void> {
    try {
      const { done, value } = await this.#chunks.next();
      if (done) this.ending ??= {};
      else if (!this.ending) this.#add(value);
    } catch (error) {
      const closing = this.close();
      this.ending = { fault: error instanceof Halt ? error.fault : faultOf(error) };
      await closing;
    }
  }

  #add(chunk: Uint8Array): void {
    if (this.end < HEAD_LENGTH) this.#head = copy(concat(this.#head, chunk.subarray(0, HEAD_LENGTH - this.end)));
    this.#bytes.add(chunk.subarray(Math.max(this.#first - this.end, 0)));
    this.end += chunk.length;
  }

  /** Leaves out what lies between the head and the first offset that is wanted, where the source can seek. */
  async #seek(): Promise<Source> {
    const head = this.#first > HEAD_LENGTH && (await openRange(this.#source, 0, HEAD_LENGTH));
    if (!head) return this.#source;
    for await (const chunk of bytesOf(head)) this.#add(chunk);
    const rest = await openRange(this.#source, this.#first);
    if (!rest) throw new Error('it can no longer be read from the middle');
    this.end = this.#ownBytes = this.#first;
    return rest;
  }

  async *#unpack(): AsyncGenerator<Uint8Array, void> {
    const open = (this.#open = openSource(await this.#seek()));
    try {
      for (let isFirst = true; ; isFirst = false) {
        const { done, value, unpacked } = await open.next();
        if (isFirst) [this.size, this.#innerName] = [this.#source.size, unpacked?.name];
        // These sources give only bytes, and their first chunk is long enough to tell how it is packed.
        const chunk = done ? NO_BYTES : (value as Uint8Array);
        this.#ownBytes = unpacked?.ownBytes ?? this.#ownBytes + chunk.length;
        if (done) return this.#gunzip?.end();
        if (this.end === 0 && isFirst && chunk[0] === 0x1f && chunk[1] === 0x8b) this.#gunzip = new Gunzip();
        yield* this.#gunzip?.write(chunk) ?? [chunk];
      }
    } finally {
      this.#gunzip?.close();
    }
  }
}
