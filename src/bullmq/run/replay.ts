/** Tells a listener, from the journals in their order, what a plain read would have told it. */
import { mention } from '../../api/linked-reads.js';
import type { ReadOptions } from '../../api/options.js';
import { total } from '../../api/read-all.js';
import type { Fault } from '../../diagnostics/fault.js';
import type { Model, Summary } from '../../events.js';
import type { Remark } from '../../input/listing.js';
import { failing } from '../../node/inputs/input.js';
import { ReadError } from '../../diagnostics/read-error.js';
import { type JoinListener, SplitJoin, stateForNextInput } from '../../parallel/split-join.js';
import { type Failure, failureOf } from '../folder/manifest.js';
import type { Entry, Part } from '../journal.js';

export interface RunListener extends Omit<JoinListener, 'piece'> {
  /** After each input, also one that a fatal fault has ended. */
  end?(summary: Summary): unknown;
}

export class Replay {
  summary = total([]);
  readonly parts: Part[] = [];
  readonly failures: Failure[] = [];
  readonly #model: Model;
  readonly #options: ReadOptions;
  readonly #listener: RunListener;
  /** That of the input in hand. */
  #join: SplitJoin;
  #isOpen = false;
  #hasTooManyErrors = false;

  constructor(model: Model, options: ReadOptions, listener: RunListener) {
    this.#model = model;
    this.#options = options;
    this.#listener = {
      ...listener,
      diagnostic: (diagnostic) => {
        if (diagnostic.severity === 'fatal') this.failures.push(failureOf(diagnostic));
        return listener.diagnostic?.(diagnostic);
      },
    };
    this.#join = new SplitJoin(this.#listener, options);
  }

  /** Whether the input in hand has ended early, so that its later splits do not count. */
  get isOver(): boolean {
    return this.#isOpen && this.#join.isOver;
  }

  /** The first input in a journal goes on with the one in hand, until `endInput`. Any others are entries of an archive. */
  async add(journal: Iterable<Entry>): Promise<void> {
    let isFirst = true;
    for (const entry of journal) {
      if (entry.kind === 'remark') await this.remark(entry);
      else if (entry.kind === 'begin') {
        if (!isFirst) await this.endInput();
        [isFirst, this.#isOpen] = [false, true];
      } else if (entry.kind === 'steps') {
        this.#hasTooManyErrors ||= !this.#join.isOver && this.#join.hasLastError(entry.steps);
        await this.#join.add(entry.steps);
      }
      // The worker could not know which error was one too many, so those parts may go on past it.
      else if (!this.#hasTooManyErrors) this.parts.push(...entry.parts);
    }
  }

  async endInput(): Promise<void> {
    if (!this.#isOpen) return;
    const { summary, state } = this.#join;
    this.#join = new SplitJoin(this.#listener, this.#options, stateForNextInput(state));
    this.#isOpen = this.#hasTooManyErrors = false;
    await this.#count(summary);
  }

  async remark(remark: Remark): Promise<void> {
    await this.endInput();
    const visitor = { diagnostic: this.#listener.diagnostic?.bind(this.#listener) };
    const summary = await mention(remark, this.#model, visitor, this.#options).catch((error: unknown) => {
      if (error instanceof ReadError) return error.summary;
      throw error;
    });
    await this.#count(summary);
  }

  /** For an input that cannot be opened. */
  async fault(name: string, fault: Fault): Promise<void> {
    this.#isOpen = true;
    await this.#join.read({ source: failing(name, fault), model: this.#model, options: this.#options, tables: [] });
    await this.endInput();
  }

  async #count(summary: Summary): Promise<void> {
    this.summary = total([this.summary, summary]);
    await this.#listener.end?.(summary);
  }
}
