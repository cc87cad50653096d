import type { Settings } from '../../engine/settings.js';
import type { Model, ReadEvent, Summary } from '../../events.js';
import type { Source } from '../../input/source.js';
import type { ReadOptions } from '../options.js';
import { PushedChunks } from './pushed-chunks.js';
import { readWith } from '../read.js';
import { acceptVisitor } from '../visitor.js';

export interface Forwarding {
  /** Settles with the read. */
  readonly done: Promise<Summary>;
  /** Ends the read at once, and closes the source. `done` then rejects. */
  readonly cancel: () => void;
}

/**
 * What the iterable, the observable and the stream have in common: all events go to one function, and the consumer can
 * leave. The first event comes after this has returned. `own` is as for `readWith`.
 */
export function forward<M extends Model>(
  source: Source,
  model: M,
  options: ReadOptions,
  emit: (event: ReadEvent<M>) => unknown,
  own: Partial<Settings> = {},
): Forwarding {
  const controller = new AbortController();
  const { signal } = options;
  const abort = (): void => controller.abort(signal?.reason);
  signal?.addEventListener('abort', abort);
  if (signal?.aborted) abort();
  const visitor = acceptVisitor<M>({ node: emit, diagnostic: emit, rejected: emit, progress: emit, end: emit });
  const start = async (): Promise<Summary> =>
    (await readWith(own, source, model, visitor, { ...options, signal: controller.signal })).summary;
  // Pushed chunks give no event before the first is pushed, and must be waited for by then.
  const reading = source instanceof PushedChunks ? start() : Promise.resolve().then(start);
  const done = reading.finally(() => signal?.removeEventListener('abort', abort));
  return { done, cancel: () => controller.abort() };
}
