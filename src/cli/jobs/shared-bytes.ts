/** The text that is under way, in memory that all threads see. It is added to at one end and given up at the other. */

const BLOCK = 2 ** 20;

export class SharedBytes {
  /** The positions of the first byte that is held, and of the next to come. They count all bytes that ever came. */
  start = 0;
  end = 0;
  readonly #blocks: Uint8Array[] = [];
  /** A block is freed only when every thread has collected its garbage, so it is used again instead. */
  readonly #spare: Uint8Array[] = [];

  add(bytes: Uint8Array): void {
    for (let rest = bytes; rest.length > 0;) {
      const at = this.end % BLOCK;
      if (at === 0) this.#blocks.push(this.#spare.pop() ?? new Uint8Array(new SharedArrayBuffer(BLOCK)));
      const part = rest.subarray(0, BLOCK - at);
      this.#blocks[this.#blocks.length - 1].set(part, at);
      this.end += part.length;
      rest = rest.subarray(part.length);
    }
  }

  /** The bytes from a position on, as far as they lie together. They are good until they are released. */
  viewAt(position: number): Uint8Array {
    const at = position % BLOCK;
    return this.#blocks[Math.floor((position - this.start) / BLOCK)].subarray(at, at + this.end - position);
  }

  releaseBefore(position: number): void {
    for (; this.start + BLOCK <= position; this.start += BLOCK) this.#spare.push(...this.#blocks.splice(0, 1));
  }
}
