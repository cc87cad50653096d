/** Makes a source of one text out of bytes that may be packed. The code that unpacks is loaded only if they are. */
import { copy } from '../../input/bytes.js';
import { LEND_CHUNKS, OPEN_RANGE, openRange, type Lending, type Pulled, type Seeking } from '../../input/source.js';
import { ByteReader } from './byte-reader.js';
import { Layers, type RawSource } from './layers.js';
import { HEAD, packingOf } from './packing.js';

export type NamedSource = Pick<RawSource, 'name' | 'size' | typeof Symbol.asyncIterator>;

type Step = IteratorResult<Uint8Array, undefined> & Pulled;

class Unpacker implements AsyncIterator<Uint8Array, undefined> {
  readonly #layers: Layers;
  readonly #lends: boolean;
  #opening: Promise<void> | undefined;
  #innerName: string | undefined;

  constructor(layers: Layers, lends: boolean) {
    this.#layers = layers;
    this.#lends = lends;
  }

  async next(): Promise<Step> {
    const layers = this.#layers;
    try {
      await (this.#opening ??= this.#open());
      const bytes = await layers.top.next();
      const unpacked = layers.isUnpacking ? { ownBytes: layers.own.position, name: this.#innerName } : undefined;
      if (bytes.length > 0) return { value: this.#lends ? bytes : copy(bytes), unpacked };
      return { done: true, value: undefined, unpacked };
    } catch (error) {
      await layers.close();
      throw error;
    }
  }

  async return(): Promise<Step> {
    await this.#layers.close();
    return { done: true, value: undefined };
  }

  async #open(): Promise<void> {
    const layers = this.#layers;
    for (let archive; (archive = await layers.decompress());) {
      const { onlyDataFile } = await import('./only-data-file.js');
      layers.add(onlyDataFile(archive, layers.top, layers.file, (path) => (this.#innerName = path)));
    }
  }
}

async function isPlain(raw: RawSource): Promise<boolean> {
  const head = await openRange(raw, 0, HEAD);
  if (!head) return false;
  const reader = new ByteReader(head);
  try {
    return (packingOf(await reader.read(HEAD)) ?? 'plain') === 'plain';
  } catch {
    // The read will say why.
    return false;
  } finally {
    await reader.close();
  }
}

/** `open` starts a read. It may hand over layers that are open already, of which nothing has been taken. */
export function unpacking(raw: RawSource, open = (): Layers => new Layers(raw)): NamedSource {
  const source: NamedSource & Lending & Seeking = {
    name: raw.name,
    get size() {
      return raw.size;
    },
    [Symbol.asyncIterator]: () => new Unpacker(open(), false),
    [LEND_CHUNKS]: () => new Unpacker(open(), true),
    [OPEN_RANGE]: async (start, end) => ((await isPlain(raw)) ? openRange(raw, start, end) : undefined),
  };
  return source;
}

/** As `unpacking`, but whoever iterates it by hand gets its own bytes. */
export function unpackedWhenRead(raw: RawSource): NamedSource {
  return Object.assign(unpacking(raw), { [Symbol.asyncIterator]: () => raw[Symbol.asyncIterator]() });
}
