import { ReadError } from '../diagnostics/read-error.js';
import { SEVERITIES } from '../diagnostics/severity.js';
import { runWaiting, waitFor } from '../engine/task.js';
import type { Diagnostic, Model, Summary, Visitor } from '../events.js';
import { isChunk } from '../input/chunks.js';
import { LIST, type Listed, type Listing } from '../input/listing.js';
import { acceptSource, nameOf, type Source } from '../input/source.js';
import { withListenerFailures } from './broadcast.js';
import { LinkedReads, mention } from './linked-reads.js';
import { checkOptions, type ReadOptions } from './options.js';
import { acceptVisitor } from './visitor.js';

type Sources = Iterable<Source> | AsyncIterable<Source>;

function acceptSources(sources: Sources): void {
  const isList = Symbol.iterator in Object(sources) || Symbol.asyncIterator in Object(sources);
  // One source is an iterable too, whose chunks would each be read as a whole input.
  if (!isList || isChunk(sources) || nameOf(sources as Source) !== undefined || 'getReader' in sources) {
    throw new TypeError('readAll takes an iterable of sources, such as an array or the result of sourcesAt');
  }
  if (Array.isArray(sources)) sources.forEach(acceptSource);
}

async function* listOf(sources: Sources, signal: AbortSignal | undefined): AsyncGenerator<Listed, void> {
  if (LIST in sources) yield* (sources as Listing)[LIST](signal);
  else for await (const source of sources) yield { source };
}

/** An abort ends the wait at once. */
function unlessAborted<Value>(promise: Promise<Value>, signal: AbortSignal | undefined): Promise<Value> {
  return runWaiting(waitFor(promise), signal, () => undefined);
}

export function total(summaries: readonly Summary[]): Summary {
  const sum = (of: (summary: Summary) => number): number => summaries.reduce((all, one) => all + of(one), 0);
  const counts = SEVERITIES.map((severity) => [severity, sum(({ counts }) => counts[severity])]);
  return {
    kind: 'end',
    ok: summaries.every(({ ok }) => ok),
    nodes: sum(({ nodes }) => nodes),
    rejected: sum(({ rejected }) => rejected),
    counts: Object.fromEntries(counts) as Summary['counts'],
    bytes: sum(({ bytes }) => bytes),
    stopped: summaries.some(({ stopped }) => stopped),
  };
}

class Series {
  private summary = total([]);
  private readonly model: Model;
  private readonly reads: LinkedReads;
  private readonly options: ReadOptions;
  /** The user's visitor, without its `end`. */
  private readonly visitor: Visitor;
  private lastDelivered: Diagnostic | undefined;
  /** The first fatal fault that must not end in a mere count. */
  private failure: ReadError | undefined;
  private unnamed = 0;

  constructor(model: Model, given: Visitor, options: ReadOptions) {
    this.model = model;
    this.reads = new LinkedReads(model);
    this.options = options;
    this.visitor = {
      node: given.node?.bind(given),
      rejected: given.rejected?.bind(given),
      progress: given.progress?.bind(given),
      diagnostic: given.diagnostic && ((event, context) => given.diagnostic?.((this.lastDelivered = event), context)),
    };
  }

  private get isOver(): boolean {
    return this.summary.stopped || (this.failure !== undefined && this.options.failFast === true);
  }

  async read(list: AsyncGenerator<Listed, void>): Promise<Summary> {
    const { signal } = this.options;
    try {
      for (let next; !this.isOver && !(next = await unlessAborted(list.next(), signal)).done;) {
        await this.count(this.readOne(next.value));
      }
    } finally {
      await unlessAborted(list.return(), signal);
    }
    // What a reference points at may be in the part that was not read.
    if (!this.isOver) await this.count(this.reads.finish(this.visitor, this.options));
    const { failure, summary } = this;
    if (failure)
      throw new ReadError(failure.diagnostic, summary, 'cause' in failure ? { cause: failure.cause } : undefined);
    return summary;
  }

  private readOne(item: Listed): Promise<Summary> {
    const { reads, visitor, options } = this;
    if ('remark' in item) return mention(item, this.model, visitor, options);
    acceptSource(item.source);
    const name = nameOf(item.source) ?? `${options.name ?? 'input'}-${++this.unnamed}`;
    return reads.read(item.source, visitor, { ...options, name });
  }

  private async count(reading: Promise<Summary>): Promise<void> {
    const summary = await reading.catch((error: unknown) => {
      const isHeard = this.visitor.diagnostic !== undefined;
      // A callback may have thrown the error of a read of its own.
      if (!(error instanceof ReadError) || (isHeard && error.diagnostic !== this.lastDelivered)) throw error;
      if (!isHeard || this.options.failFast) this.failure ??= error;
      return error.summary;
    });
    this.summary = total([this.summary, summary]);
  }
}

/**
 * Reads sources in turn, with keys and references across them, and one `end` that counts them all. A fatal fault ends
 * only its own source, and the summary is then not `ok`. It is thrown as a `ReadError` at once under `failFast`, and in
 * place of `end` if the visitor takes no diagnostics.
 */
export async function readAll<M extends Model>(
  sources: Iterable<Source> | AsyncIterable<Source>,
  model: M,
  visitor: Visitor<NoInfer<M>>,
  options: ReadOptions = {},
): Promise<Summary> {
  acceptSources(sources);
  checkOptions(model, options);
  if (options.from ?? options.until)
    throw new TypeError('a checkpoint belongs to one source, so readAll takes no from or until');
  const accepted = acceptVisitor(visitor);
  try {
    const summary = await new Series(model, accepted, options).read(listOf(sources, options.signal));
    await unlessAborted(Promise.resolve(accepted.end?.(summary)), options.signal);
    return summary;
  } catch (error) {
    throw withListenerFailures(accepted, error);
  }
}
