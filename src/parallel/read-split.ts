/** Reads one split into steps. It knows nothing of the splits before it: `SplitJoin` makes up for that. */
import type { LinkedReads } from '../api/linked-reads.js';
import type { ReadOptions } from '../api/options.js';
import { readWith } from '../api/read.js';
import { Policy } from '../diagnostics/policy.js';
import { ReadError } from '../diagnostics/read-error.js';
import { isAtLeast, SEVERITIES } from '../diagnostics/severity.js';
import type { Checkpoint, Model, Summary, Visitor } from '../events.js';
import { copy } from '../input/bytes.js';
import { messageOf } from '../input/source-error.js';
import type { Source } from '../input/source.js';
import type { Encoder } from '../output/encoders/encoding.js';
import { loadEncoding } from '../output/encoders/load-encoding.js';
import { limited, tellingOmissions, type WriteNode } from '../output/node-writers.js';
import { noCounts, type PieceStep, type SplitTable, type Step } from './steps.js';
import { topicMarker, withColumnTopic } from './topics.js';

export interface SplitTask {
  readonly source: Source;
  readonly model: Model;
  /** Those of a plain read, with the split's `from` and `until`. */
  readonly options: ReadOptions;
  /** None for a check. */
  readonly tables: readonly SplitTable[];
  /** The read stops after so many records have gone to the tables. */
  readonly limit?: number;
  /** For an input that is one of several, where a type need not occur in each. Without keys, a new one will do. */
  readonly series?: LinkedReads;
  /** Tells whether the split is to end at a checkpoint that `checkpointEvery` has given, as it would at `until`. */
  readonly endsAt?: (checkpoint: Checkpoint) => boolean;
  /** Gives a visitor that does more, and passes each event on to the one that makes the steps. */
  readonly around?: (visitor: Visitor) => Visitor;
}

/** The bytes of a piece are only lent. A promise that it gives holds the reader back. */
export type TakeStep = (step: Step) => unknown;

/** Only the join knows which error is one too many. For that it must hear of all that count. */
function optionsOfSplit(options: ReadOptions): ReadOptions {
  const level = options.level && isAtLeast(options.level, 'warning') ? 'warning' : options.level;
  return { ...options, level, failFast: undefined, maxErrors: undefined };
}

class SplitReader {
  readonly #task: SplitTask;
  readonly #encoders: readonly Encoder[];
  readonly #take: TakeStep;
  readonly #told = noCounts();
  #nodes = 0;
  #written = 0;
  #isAtCheckpoint = false;

  constructor(task: SplitTask, encoders: readonly Encoder[], take: TakeStep) {
    this.#task = task;
    this.#encoders = encoders;
    this.#take = take;
  }

  async toEnd(): Promise<void> {
    let summary: Summary;
    try {
      summary = await this.#read();
    } catch (error) {
      if (!(error instanceof ReadError)) throw error;
      summary = error.summary;
    } finally {
      for (const table of this.#encoders.keys()) await this.#flush(table);
    }
    const untold = noCounts();
    for (const severity of SEVERITIES) untold[severity] = summary.counts[severity] - this.#told[severity];
    const stopped = summary.stopped && !this.#isAtCheckpoint;
    await this.#take({ kind: 'end', nodes: summary.nodes, stopped, written: this.#written, untold });
  }

  async #read(): Promise<Summary> {
    const { source, model, series } = this.#task;
    const options = optionsOfSplit(this.#task.options);
    const own = { policy: new Policy(options, topicMarker(model)) };
    const visitor = this.#task.around?.(this.#visitor()) ?? this.#visitor();
    if (series) return series.read(source, visitor, options, own);
    return (await readWith(own, source, model, visitor, options)).summary;
  }

  #visitor(): Visitor {
    const { tables, limit, endsAt } = this.#task;
    const writers = tables.map((_, table) => this.#writerOf(table));
    const byType = new Map(tables.flatMap(({ types }, table) => types.map((type) => [type, writers[table]])));
    const write = limited([...byType.keys()], (node, context) => byType.get(node.type)?.(node, context), limit);
    return {
      node: (node, context) => (this.#nodes++, write(node, context)),
      diagnostic: (diagnostic) => {
        this.#told[diagnostic.severity]++;
        return this.#afterLines({
          kind: 'diagnostic',
          diagnostic: withColumnTopic(diagnostic, tables),
          nodes: this.#nodes,
        });
      },
      rejected: (record) => this.#afterLines(record),
      progress: (progress, context) => {
        this.#isAtCheckpoint = !!progress.checkpoint && !!endsAt?.(progress.checkpoint);
        if (this.#isAtCheckpoint) context.stop();
        return this.#afterLines({ ...progress, written: this.#written });
      },
    };
  }

  #writerOf(table: number): WriteNode {
    const encoder = this.#encoders[table];
    return tellingOmissions(this.#task.tables[table].omissions, (node, context) => {
      this.#written++;
      encoder.add(node, context);
      return encoder.isFull() ? this.#flush(table) : undefined;
    });
  }

  /** Lines go out in order with the other events. A row group cannot be cut so short. */
  #afterLines(step: Step): unknown {
    const results = this.#task.tables.map(({ layout }, table) => layout.format !== 'parquet' && this.#flush(table));
    const waiting = results.filter((result) => result instanceof Promise);
    return waiting.length > 0 ? Promise.all(waiting).then(() => this.#take(step)) : this.#take(step);
  }

  #flush(table: number): unknown {
    const piece = this.#encoders[table].take();
    return piece && this.#take({ kind: 'piece', table, piece });
  }
}

/** Gives each step as it comes. What a schema or `take` throws is thrown, after the pieces that were still to come. */
export async function readSteps(task: SplitTask, take: TakeStep): Promise<void> {
  const encodings = await Promise.all(task.tables.map(({ layout }) => loadEncoding(layout)));
  const encoders = encodings.map((encoding) => encoding.encoder());
  await new SplitReader(task, encoders, take).toEnd();
}

/**
 * Gives all the steps at once. With `write`, the pieces go there, with bytes that are only lent, and are not among the
 * steps. It throws only for an abort, and what `write` throws.
 */
export async function readSplit(task: SplitTask, write?: (step: PieceStep) => unknown): Promise<Step[]> {
  const steps: Step[] = [];
  let failure: { readonly error: unknown } | undefined;
  const pass = async (step: PieceStep): Promise<void> => {
    try {
      await write?.(step);
    } catch (error) {
      failure ??= { error };
      throw error;
    }
  };
  try {
    await readSteps(task, (step) => {
      if (step.kind !== 'piece') return void steps.push(step);
      return write ? pass(step) : void steps.push({ ...step, piece: { ...step.piece, bytes: copy(step.piece.bytes) } });
    });
  } catch (error) {
    if (failure) throw failure.error;
    task.options.signal?.throwIfAborted();
    steps.push({ kind: 'thrown', message: messageOf(error) });
  }
  return steps;
}
