/** Saves checkpoints beside the reading, each after the output that it counts is on the disk. */
import { dirname } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Position } from '../joins.js';
import type { JournalWriter } from './journal.js';
import type { KeptFile } from './kept-file.js';
import { adoptDraft, draftRun, syncFolder } from './saved-run.js';

/** In milliseconds, from the start of one save to that of the next. */
const INTERVAL = 250;

export class Saver {
  /** Whether this run has saved any. */
  hasSaved = false;
  readonly #path: string;
  readonly #mode: number | undefined;
  readonly #files: readonly KeptFile[];
  readonly #journal: JournalWriter;
  #dueAt = performance.now() + INTERVAL;
  #saving: Promise<void> | undefined;
  #failure: { readonly error: unknown } | undefined;

  /** `files` are in the order of a checkpoint's marks. */
  constructor(path: string, mode: number | undefined, files: readonly KeptFile[], journal: JournalWriter) {
    this.#path = path;
    this.#mode = mode;
    this.#files = files;
    this.#journal = journal;
  }

  /**
   * Starts to save if it is time, and the last save has ended. It throws if that has failed. While a save is under way
   * it gives a short wait, as a read that has its input at hand would give that no turn.
   */
  offer(finished: number, position: () => Position): Promise<void> | undefined {
    if (this.#failure) throw this.#failure.error;
    if (this.#saving) return nextTurn();
    if (performance.now() < this.#dueAt) return undefined;
    this.#dueAt = performance.now() + INTERVAL;
    this.#saving = this.#save(finished, position())
      .catch((error: unknown) => void (this.#failure = { error }))
      .finally(() => (this.#saving = undefined));
    return nextTurn();
  }

  /** Waits for a save that is under way. */
  async settle(): Promise<void> {
    await this.#saving;
  }

  /** Notes that all is written. */
  async saveEnd(finished: number): Promise<void> {
    await this.settle();
    if (this.#failure) throw this.#failure.error;
    await this.#save(finished, undefined);
  }

  /** Up to its first wait it takes stock, before anything more can be written. */
  async #save(finished: number, position: Position | undefined): Promise<void> {
    this.#journal.flush();
    const marks = await Promise.all(this.#files.map((file) => file.mark()));
    await Promise.all([
      ...this.#files.map((file) => file.sync()),
      draftRun(this.#path, { finished, position, marks }, this.#mode),
      this.hasSaved ? undefined : syncFolder(dirname(this.#path)),
    ]);
    adoptDraft(this.#path);
    this.hasSaved = true;
  }
}
