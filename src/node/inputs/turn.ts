/** An entry's turn at an archive that streams past. A read that starts in its turn holds the archive up until it ends. */

export class Turn {
  /** What the read was told, if it failed. */
  failure: unknown;
  readonly #bytes: AsyncIterator<Uint8Array>;
  #isOpen = true;
  #reading: Promise<void> | undefined;

  constructor(bytes: AsyncIterable<Uint8Array>) {
    this.#bytes = bytes[Symbol.asyncIterator]();
  }

  /** Undefined once the turn has been taken, or is over. */
  take(): AsyncIterator<Uint8Array> | undefined {
    if (!this.#isOpen) return undefined;
    this.#isOpen = false;
    let release: () => void;
    this.#reading = new Promise((resolve) => (release = resolve));
    return {
      next: async () => {
        const step = await this.#bytes.next().catch((error: unknown) => {
          this.failure = error;
          release();
          throw error;
        });
        if (step.done) release();
        return step;
      },
      // It does not wait for a chunk that has been asked for: the archive may be stalled.
      return: () => {
        release();
        return Promise.resolve({ done: true, value: undefined });
      },
    };
  }

  /** Waits for the read, if there is one. */
  async end(): Promise<void> {
    this.#isOpen = false;
    await this.#reading;
  }

  /** Waits until the archive is no longer being read for this entry. */
  async close(): Promise<void> {
    await this.#bytes.return?.();
  }
}
