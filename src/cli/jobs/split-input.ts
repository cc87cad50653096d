/** One input under `--jobs`. `plan` skims it and sends its splits off, and `join` takes them back in order. */
import { AsyncQueue } from '../../api/adapters/async-queue.js';
import { LinkedReads } from '../../api/linked-reads.js';
import { type Split, splits } from '../../api/splits.js';
import type { Checkpoint, Progress } from '../../events.js';
import type { Source } from '../../input/source.js';
import type { SplitTask } from '../../parallel/read-split.js';
import type { SplitJoin } from '../../parallel/split-join.js';
import type { Step } from '../../parallel/steps.js';
import type { Joins } from '../joins.js';
import type { HeldText } from './held-text.js';
import { canStartAt, stretchStart } from './text-source.js';
import type { Sent, Threads } from './threads.js';

/** What all inputs of a run share. `size` is that of a split, in bytes. */
export interface Sharing {
  readonly joins: Joins;
  readonly threads: Threads;
  readonly size: number;
}

/** A split on a thread, or a part that is read on this one, up to a checkpoint if it finds one. */
type Part =
  | { readonly split: Split; readonly sent: Sent }
  | { readonly from: Checkpoint | undefined; readonly ended: (at: Checkpoint | undefined) => void };

/** In bytes: by how much a split may pass twice its size before it is too long to hold. */
const LEEWAY = 2 ** 24;
/** In bytes: how far past its size the end of a split is looked for without a skim. */
const OVERHANG = 2 ** 18;
/** In bytes: how much a read on this thread keeps behind it, so that splits can start at a checkpoint there. */
const KEPT_BEHIND = 2 ** 22;

const offsetOf = (checkpoint: Checkpoint | undefined): number => checkpoint?.location.offset ?? 0;

function writtenIn(steps: readonly Step[]): number {
  const end = steps.at(-1);
  return end?.kind === 'end' ? end.written : 0;
}

export class SplitInput {
  readonly #text: HeldText;
  readonly #isAlone: boolean;
  readonly #sharing: Sharing;
  readonly #longest: number;
  readonly #parts = new AsyncQueue<Part>();
  /** Aborts when no more of this input is wanted. */
  readonly #over = new AbortController();
  readonly #whenOver = new Promise<undefined>((resolve) => {
    this.#over.signal.addEventListener('abort', () => resolve(undefined));
  });
  /** Where the next part starts. */
  #from: Checkpoint | undefined;
  /** False once a read in the place of a skim has been in vain. */
  #findsEnds = true;

  constructor(text: HeldText, from: Checkpoint | undefined, isAlone: boolean, sharing: Sharing) {
    this.#text = text;
    this.#from = from;
    this.#isAlone = isAlone;
    this.#sharing = sharing;
    this.#longest = 2 * sharing.size + LEEWAY;
  }

  /** Ends when the source is no longer needed. What goes wrong is thrown by `join`. */
  async plan(): Promise<void> {
    try {
      await Promise.race([this.#planParts(), this.#whenOver]);
      this.#parts.close();
    } catch (error) {
      this.#parts.close({ error });
    }
    await this.#text.close();
  }

  /** Ends `plan`, also while the source is stalled. With an error, `join` throws that. */
  abandon(failure?: { readonly error: unknown }): void {
    if (failure) this.#parts.discard(failure);
    this.#over.abort();
  }

  /** Progress in the terms of the source, which the threads have not seen. */
  inSource(progress: Progress): Progress {
    const { size } = this.#text;
    return {
      ...progress,
      bytes: this.#text.ownBytesAt(progress.bytes),
      ...(size !== undefined && { totalBytes: size }),
    };
  }

  /** `reach` is told of each place between two splits. */
  async join(join: SplitJoin, reach: (checkpoint: Checkpoint) => unknown): Promise<void> {
    for (let next; !(next = await this.#parts.next()).done;) {
      const part = next.value;
      if ('sent' in part) {
        if (!join.isOver) await this.#joinSplit(join, part.split, await part.sent.steps());
        if (!join.isOver && part.split.until) await reach(part.split.until);
        if (part.split.until) this.#text.releaseBefore(stretchStart(part.split.until));
        part.sent.done();
      } else if (!join.isOver) part.ended(await this.#readHere(join, part.from));
      if (join.isOver) this.abandon();
    }
    this.#text.releaseBefore(Infinity);
  }

  async #planParts(): Promise<void> {
    const [text, { size, threads }] = [this.#text, this.#sharing];
    do {
      const [from, start] = [this.#from, offsetOf(this.#from)];
      if (canStartAt(from)) await text.reach(start + size);
      this.#over.signal.throwIfAborted();
      const isLong = canStartAt(from) && text.end > start + size;
      if (isLong) {
        threads.start();
        while (await this.#skim()) await this.#readInsteadOfSkim();
      }
      const fits = text.ending && canStartAt(from) && text.end - offsetOf(this.#from) <= this.#longest;
      // For one small input, the threads would take longer to start than to read.
      if (fits && (isLong || !this.#isAlone)) return await this.#send({ from: this.#from });
      this.#from = await new Promise((ended) => this.#push({ from: this.#from, ended }));
    } while (this.#from);
  }

  /**
   * Sends splits off, until the input ends, or comes to a part that no thread can take. It gives true if it has only
   * paused, for the main thread's turn.
   */
  async #skim(): Promise<boolean> {
    const { joins, size, threads } = this.#sharing;
    const tooLong = new AbortController();
    const source = this.#text.source((offset) => offset - offsetOf(this.#from) > this.#longest && tooLong.abort());
    const signal = AbortSignal.any([this.#over.signal, tooLong.signal]);
    try {
      for await (const split of splits(source, joins.model, { ...joins.options, from: this.#from, size, signal })) {
        if (!split.until || !canStartAt(split.until)) break;
        await this.#send(split);
        this.#from = split.until;
        if (this.#findsEnds && threads.isMainsTurn) return true;
      }
    } catch (error) {
      if (error !== tooLong.signal.reason) throw error;
    }
    return false;
  }

  /** A split that the main thread reads needs no skim, as the read finds its end. */
  async #readInsteadOfSkim(): Promise<void> {
    const [text, { threads, size }] = [this.#text, this.#sharing];
    while (this.#findsEnds) {
      const from = this.#from;
      await text.reach(offsetOf(from) + size + OVERHANG);
      await threads.waitUntilFree();
      this.#over.signal.throwIfAborted();
      if (text.ending || !threads.isMainsTurn) return;
      const stretch = text.stretchFrom(stretchStart(from));
      const sent = threads.send({ stretch, split: { from }, size, isAlone: this.#isAlone }, 1);
      const until = await sent.until();
      this.#findsEnds = !!until && !this.#over.signal.aborted;
      if (!this.#findsEnds) return sent.done();
      this.#push({ split: { from, until }, sent });
      this.#from = until;
    }
  }

  async #send(split: Split): Promise<void> {
    const { threads, size } = this.#sharing;
    await threads.waitUntilFree();
    this.#over.signal.throwIfAborted();
    const stretch = this.#text.stretchFrom(stretchStart(split.from));
    const length = (split.until?.location.offset ?? this.#text.end) - offsetOf(split.from);
    this.#push({ split, sent: threads.send({ stretch, split, isAlone: this.#isAlone }, length / size) });
  }

  #push(part: Part): void {
    this.#over.signal.throwIfAborted();
    this.#parts.push(part);
  }

  /** Where the read ends inside a split, only reading that again gives the records up to there and no more. */
  #joinSplit(join: SplitJoin, split: Split, steps: Step[] | undefined): Promise<void> {
    const { limit, signal } = this.#sharing.joins;
    signal.throwIfAborted();
    const goesOn = steps && join.written + writtenIn(steps) < limit && !join.hasLastError(steps);
    return goesOn ? join.add(steps) : join.read(this.#task(join, this.#text.source(), split));
  }

  /** Gives the checkpoint at which it has ended, if splits can go on from there. */
  async #readHere(join: SplitJoin, from: Checkpoint | undefined): Promise<Checkpoint | undefined> {
    const text = this.#text;
    let end: Checkpoint | undefined;
    await text.reach(stretchStart(from));
    const source = text.source((offset) => text.releaseBefore(offset - KEPT_BEHIND));
    await join.read({
      ...this.#task(join, source, { from, checkpointEvery: this.#sharing.size }),
      endsAt: (checkpoint) => canStartAt(checkpoint) && text.holds(stretchStart(checkpoint)) && !!(end = checkpoint),
    });
    return end;
  }

  #task(join: SplitJoin, source: Source, options: SplitTask['options']): SplitTask {
    const { joins } = this.#sharing;
    return joins.task(join, source, options, this.#isAlone ? undefined : new LinkedReads(joins.model));
  }
}
