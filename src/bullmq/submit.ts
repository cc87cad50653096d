import { checkOptions, type ReadOptions } from '../api/options.js';
import { ReadError } from '../diagnostics/read-error.js';
import type { Diagnostic, Model, Progress, Summary } from '../events.js';
import { checkKeys } from '../model/model.js';
import { placeOf } from '../node/inputs/list-inputs.js';
import { runOnQueue } from './run/run.js';
import { checkCounts, queueNameOf } from './shared-options.js';

/** They are functions, or belong to one source. */
const NOT_SENT = ['name', 'handlers', 'messages', 'signal', 'checkpointEvery', 'from', 'until'] as const;

export interface SubmitOptions {
  /** A `redis://` or `rediss://` URL. */
  readonly queue: string | URL;
  /** Says what the workers do. Only those with the same name, types and selectors take the work. */
  readonly name: string;
  /** How the workers read. */
  readonly read?: Omit<ReadOptions, (typeof NOT_SENT)[number]>;
  /** In bytes. By default from 8 to 64 MiB, by the size of the inputs. */
  readonly splitSize?: number;
  /** How many milliseconds Redis, or all workers, may be away. Default: 10,000 for a first worker, and then 300,000. */
  readonly wait?: number;
  /** Hears the diagnostics of all inputs, in their order. */
  readonly diagnostic?: (diagnostic: Diagnostic) => unknown;
  /** Hears how many bytes of all inputs the workers have read. */
  readonly progress?: (progress: Progress) => unknown;
  /** Hears that Redis or the workers are away, or back. */
  readonly notice?: (message: string) => unknown;
  /** Stops waiting. The run stays in Redis, and the same call picks it up. */
  readonly signal?: AbortSignal;
}

const OPTIONS = ['queue', 'name', 'read', 'splitSize', 'wait', 'diagnostic', 'progress', 'notice', 'signal'];

/**
 * Has workers read files, folders, archives and URLs, and gives one summary for all. A fatal fault ends only its own
 * input, and is thrown at the end as a `ReadError` if `diagnostic` is not given. A split that keeps failing rejects.
 */
export async function submit(
  inputs: string | URL | readonly (string | URL)[],
  model: Model,
  options: SubmitOptions,
): Promise<Summary> {
  checkKeys(options, OPTIONS, 'option');
  const { read = {}, splitSize, wait, diagnostic, progress, notice = () => undefined, signal } = options;
  checkCounts({ splitSize, wait });
  checkOptions(model, read);
  const unsent = NOT_SENT.find((name) => (read as ReadOptions)[name] !== undefined);
  if (unsent) throw new TypeError(`option ${unsent} cannot be sent to workers`);
  const queue = queueNameOf(model, options.name);
  const places = await Promise.all([inputs].flat().map((input) => placeOf(input)));
  let unheard: Diagnostic | undefined;
  const keepFatal = (one: Diagnostic): unknown => one.severity === 'fatal' && (unheard ??= one);
  const summary = await runOnQueue({
    ...{ url: options.queue, queue, places, model, splitSize, wait, progress, notice, signal },
    // JSON has no Infinity.
    options: JSON.parse(
      JSON.stringify(read, (_, value: unknown) => (value === Infinity ? Number.MAX_SAFE_INTEGER : value)),
    ) as ReadOptions,
    listener: { diagnostic: diagnostic ?? keepFatal },
  });
  if (unheard) throw new ReadError(unheard, summary);
  return summary;
}
