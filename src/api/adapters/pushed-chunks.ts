import { Handover } from '../../engine/task.js';
import type { Chunk } from '../../input/chunks.js';

type Pulled = IteratorResult<Chunk, undefined>;

/**
 * A source whose chunks are pushed. As a rule a chunk has been read by the time `push` returns. They queue only while
 * the read waits for something else.
 */
export class PushedChunks {
  private readonly queue: (() => Pulled)[] = [];
  private taken = 0;
  private waiting: Handover<Pulled> | undefined = undefined;
  private readonly onClose: () => void;

  /** `onClose` is called if the read ends before the chunks do. */
  constructor(onClose: () => void) {
    this.onClose = onClose;
  }

  push(value: Chunk): void {
    this.add(() => ({ value }));
  }

  end(): void {
    this.add(() => ({ done: true, value: undefined }));
  }

  fail(error: unknown): void {
    this.add(() => {
      throw error;
    });
  }

  [Symbol.asyncIterator](): AsyncIterator<Chunk> {
    const iterator = { next: () => this.next(), return: this.onClose };
    // A read takes what is no promise as it is, and waits for anything that has `then`.
    return iterator as unknown as AsyncIterator<Chunk>;
  }

  private next(): Pulled | Handover<Pulled> {
    if (this.taken === this.queue.length) return (this.waiting = new Handover());
    const pull = this.queue[this.taken++];
    if (this.taken === this.queue.length) this.taken = this.queue.length = 0;
    return pull();
  }

  private add(pull: () => Pulled): void {
    const { waiting } = this;
    this.waiting = undefined;
    if (!waiting) return void this.queue.push(pull);
    let pulled: Pulled;
    try {
      pulled = pull();
    } catch (error) {
      return waiting.fail?.(error);
    }
    waiting.resume?.(pulled);
  }
}
