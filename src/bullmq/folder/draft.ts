import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { reasonOf } from '../../node/system-error.js';

/** A file that takes its name whole and on disk, or not at all. Of two drafts for one name, either may be the last. */
export class Draft {
  size = 0;
  readonly #target: string;
  readonly #path: string;
  #fd: number | undefined;

  /** `drafts` is a folder in the target's file system. */
  constructor(drafts: string, target: string) {
    this.#target = target;
    this.#path = join(drafts, randomUUID());
    this.#fd = this.#writing(() => fs.openSync(this.#path, 'wx'));
  }

  write(bytes: Uint8Array): void {
    this.#writing(() => fs.writeFileSync(this.#open(), bytes));
    this.size += bytes.length;
  }

  commit(): void {
    this.#writing(() => {
      fs.fsyncSync(this.#open());
      this.#close();
      fs.renameSync(this.#path, this.#target);
    });
  }

  /** It leaves a file alone that has been committed. */
  discard(): void {
    this.#close();
    fs.rmSync(this.#path, { force: true });
  }

  #open(): number {
    if (this.#fd === undefined) throw new Error('it is closed');
    return this.#fd;
  }

  #close(): void {
    const fd = this.#fd;
    this.#fd = undefined;
    if (fd !== undefined) fs.closeSync(fd);
  }

  #writing<Result>(step: () => Result): Result {
    try {
      return step();
    } catch (cause) {
      throw new Error(`cannot write ${this.#target}: ${reasonOf(cause)}`, { cause });
    }
  }
}
