/** Reads one split of an input into its parts and the job's journal. */
import { LinkedReads } from '../../api/linked-reads.js';
import type { Model, Visitor } from '../../events.js';
import type { Source } from '../../input/source.js';
import { readSteps } from '../../parallel/read-split.js';
import type { PieceStep, Step } from '../../parallel/steps.js';
import { type JobData, optionsOf } from '../jobs.js';
import type { Results } from './results.js';

/** In steps, and in UTF-16 units of rejected text. */
const BATCH = 500;
const BATCH_TEXT = 2 ** 20;

type Noted = Exclude<Step, PieceStep>;

export interface SplitSetup {
  readonly job: JobData;
  readonly model: Model;
  readonly results: Results;
  /** Hears how far into the source the read is, in bytes. */
  readonly progress: (bytes: number) => void;
  readonly signal: AbortSignal | undefined;
}

export interface SplitInput {
  readonly name: string;
  readonly source: Source;
  /** As for `partName`. */
  readonly place: number;
  /** Whether it is the run's only input. */
  readonly isAlone: boolean;
  /** Adds to the visitor that takes the steps. */
  readonly around: (visitor: Visitor) => Visitor;
}

/** Gathers steps into entries. Of several progress events in a row it keeps the last. */
class Batches {
  readonly #results: Results;
  #steps: Noted[] = [];
  #text = 0;

  constructor(results: Results) {
    this.#results = results;
  }

  add(given: Noted): void {
    const isHeldBack = given.kind === 'rejected' && !this.#results.takesRecords;
    const step = isHeldBack ? { ...given, text: '', label: undefined, ancestors: [], diagnostics: [] } : given;
    if (step.kind === 'progress' && this.#steps.at(-1)?.kind === 'progress') this.#steps.pop();
    if (step.kind === 'rejected') this.#text += step.text.length;
    if (this.#steps.push(step) >= BATCH || this.#text >= BATCH_TEXT) this.flush();
  }

  flush(): void {
    this.#results.note({ kind: 'steps', steps: this.#steps });
    [this.#steps, this.#text] = [[], 0];
  }
}

/** Counts the records by type. It stops where the split alone has too many errors, as the join will have by then. */
function counting(visitor: Visitor, records: Map<string, number>, { options }: JobData): Visitor {
  let errorsLeft = options.failFast ? 1 : (options.maxErrors ?? Infinity);
  return {
    ...visitor,
    node(node, context) {
      records.set(node.type, (records.get(node.type) ?? 0) + 1);
      return visitor.node?.(node, context);
    },
    diagnostic(diagnostic, context) {
      // What is said of a column may have been said by an earlier split, and then does not count.
      if (diagnostic.severity === 'error' && !diagnostic.code.startsWith('output/') && --errorsLeft === 0)
        context.stop();
      return visitor.diagnostic?.(diagnostic, context);
    },
  };
}

/** It throws for a source that fails, which is no fault in the data, and may go better the next time. */
export async function recordSplit(
  input: SplitInput,
  { job, model, results, progress, signal }: SplitSetup,
): Promise<void> {
  const [parts, batches, records] = [results.partsAt(input.place), new Batches(results), new Map<string, number>()];
  results.note({ kind: 'begin', name: input.name });
  await readSteps(
    {
      source: input.source,
      model,
      options: { ...optionsOf(job), signal },
      tables: results.tables,
      series: input.isAlone ? undefined : new LinkedReads(model),
      around: (visitor) => counting(input.around(visitor), records, job),
    },
    (step) => {
      if (step.kind === 'piece') return parts.add(step.table, step.piece);
      if (step.kind === 'diagnostic' && step.diagnostic.code === 'input/io') throw new Error(step.diagnostic.message);
      if (step.kind === 'progress') progress(step.bytes);
      batches.add(step);
    },
  );
  batches.flush();
  results.note({ kind: 'close', parts: parts.commit(input.name, records) });
}
