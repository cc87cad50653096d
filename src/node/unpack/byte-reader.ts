/** Takes a source's bytes in the portions that a format asks for. */
import { SLICE } from '../../input/chunks.js';
import { openSource, type OpenSource } from '../../input/source.js';

const END: Uint8Array = new Uint8Array(0);

export class ByteReader implements AsyncIterable<Uint8Array> {
  /** Of the next byte. */
  position: number;
  readonly #source: OpenSource;
  /** What has come and is not yet taken, last first. */
  readonly #ahead: Uint8Array[] = [];
  /** It is thrown at each call, once all before it has been taken. */
  #failure: { readonly error: unknown } | undefined;
  #hasEnded = false;

  constructor(source: AsyncIterable<Uint8Array>, position = 0) {
    this.#source = openSource(source);
    this.position = position;
  }

  /** Whatever is at hand, which is good until the next call. It is empty only at the end. */
  async next(most = Infinity): Promise<Uint8Array> {
    const bytes = this.#ahead.pop() ?? (await this.#pull());
    if (bytes.length > most) this.#ahead.push(bytes.subarray(most));
    this.position += Math.min(bytes.length, most);
    return bytes.length > most ? bytes.subarray(0, most) : bytes;
  }

  /** Puts back bytes that were the last to be taken. */
  unread(bytes: Uint8Array): void {
    if (bytes.length > 0) this.#ahead.push(bytes);
    this.position -= bytes.length;
  }

  /** A copy of so many bytes. It is shorter only at the end. */
  async read(length: number): Promise<Buffer> {
    const copy = Buffer.allocUnsafe(length);
    let filled = 0;
    for (let bytes; filled < length && (bytes = await this.next(length - filled)).length > 0; filled += bytes.length) {
      copy.set(bytes, filled);
    }
    return copy.subarray(0, filled);
  }

  /** Passes over all that is left, which is where the checks of a layer are. */
  async drain(): Promise<void> {
    while ((await this.next()).length > 0);
  }

  /** All that is left. Leaving the loop does not close the reader. */
  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array, void> {
    for (let bytes; (bytes = await this.next(SLICE)).length > 0;) yield bytes;
  }

  async close(): Promise<void> {
    this.#failure ??= { error: new Error('it has been closed') };
    await this.#source.close();
  }

  async #pull(): Promise<Uint8Array> {
    while (!this.#failure && !this.#hasEnded) {
      try {
        const { done, value } = await this.#source.next();
        // The source gives bytes.
        if (!done && (value as Uint8Array).length > 0) return value as Uint8Array;
        this.#hasEnded ||= done === true && !this.#failure;
      } catch (error) {
        this.#failure = { error };
      }
    }
    if (this.#hasEnded) return END;
    throw this.#failure?.error;
  }
}
