/** Turns pushing into pulling: a queue that is an async iterator. */
export class AsyncQueue<Item> implements AsyncIterableIterator<Item, undefined> {
  private items: Item[] = [];
  private taken = 0;
  /** Set once nothing more will be pushed. An error is thrown after the last item. */
  private ending: { error?: unknown } | undefined = undefined;
  private readonly takers: (() => void)[] = [];
  private readonly onEmpty: () => void;

  /** `onEmpty` is called whenever a taker has to wait. */
  constructor(onEmpty: () => void = () => undefined) {
    this.onEmpty = onEmpty;
  }

  get length(): number {
    return this.items.length - this.taken;
  }

  push(item: Item): void {
    if (this.ending) return;
    this.items.push(item);
    if (this.takers.length > 0) this.takers.shift()?.();
  }

  close(ending: { error?: unknown } = {}): void {
    this.ending ??= ending;
    for (const wake of this.takers.splice(0)) wake();
  }

  /** Closes it, and drops what has not been taken. */
  discard(ending: { error?: unknown } = {}): void {
    [this.items, this.taken, this.ending] = [[], 0, ending];
    this.close();
  }

  next(): Promise<IteratorResult<Item, undefined>> {
    if (this.length > 0) return Promise.resolve({ done: false, value: this.take() });
    const ending = this.ending;
    if (ending) {
      this.ending = {};
      return 'error' in ending ? Promise.reject(ending.error) : Promise.resolve({ done: true, value: undefined });
    }
    return new Promise((resolve) => {
      this.takers.push(() => resolve(this.next()));
      this.onEmpty();
    });
  }

  return(): Promise<IteratorResult<Item, undefined>> {
    this.discard();
    return this.next();
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  private take(): Item {
    const item = this.items[this.taken++];
    if (this.taken === this.items.length) [this.items, this.taken] = [[], 0];
    return item;
  }
}
