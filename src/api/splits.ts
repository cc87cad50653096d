import { ReadError } from '../diagnostics/read-error.js';
import { describe } from '../diagnostics/wording.js';
import type { Checkpoint, Model } from '../events.js';
import { acceptSource, type Source } from '../input/source.js';
import { iterate } from './iterate-events.js';
import { checkOptions, isCount, type ReadOptions } from './options.js';

/** A part of an input, as options for a read. The first has no `from`, and the last no `until`. */
export interface Split {
  readonly from?: Checkpoint;
  readonly until?: Checkpoint;
}

/** The options with which the splits will be read, and their size. With `from` or `until`, only that part is split. */
export interface SplitOptions extends ReadOptions {
  /** In unpacked bytes. A split ends with the first record that takes it to this size. */
  readonly size: number;
}

function splitOf(from: Checkpoint | undefined, until: Checkpoint | undefined): Split {
  return { ...(from && { from }), ...(until && { until }) };
}

async function* skim(source: Source, model: Model, options: ReadOptions): AsyncGenerator<Split> {
  let { from } = options;
  try {
    for await (const event of iterate(source, model, options, { skims: true })) {
      const until = event.kind === 'progress' ? event.checkpoint : undefined;
      if (!until || until.location.offset === options.until?.location.offset) continue;
      yield splitOf(from, until);
      from = until;
    }
  } catch (error) {
    // The last split takes all the rest, so whoever reads that meets the fault.
    if (!(error instanceof ReadError)) throw error;
  }
  yield splitOf(from, options.until);
}

/**
 * Cuts an input into parts that can be read apart, and in turn give the events of a whole read. It skims: it builds no
 * values and reports nothing. A fatal fault belongs to the last split. Leaving the loop closes the source.
 */
export function splits(source: Source, model: Model, options: SplitOptions): AsyncIterable<Split> {
  acceptSource(source);
  const { size, ...others } = { ...options };
  checkOptions(model, others);
  if (!isCount(size)) throw new TypeError(`option size must be a whole number from 1, found ${describe(size)}`);
  const skimming = { ...others, checkpointEvery: size, handlers: undefined };
  return { [Symbol.asyncIterator]: () => skim(source, model, skimming) };
}
