import type { Model, Summary, Visitor } from '../events.js';
import { acceptSource, nameOf, sizeOf, type Source } from '../input/source.js';
import { withListenerFailures } from './broadcast.js';
import { drive } from '../engine/task.js';
import type { ReadOptions } from './options.js';
import { Pump } from '../engine/pull-source.js';
import { PushedChunks } from './adapters/pushed-chunks.js';
import { Reading, type ReadingSetup } from '../engine/reading.js';
import { acceptVisitor } from './visitor.js';

/** `read`, for the callers that set more up, or want to look at the reading afterwards. */
export async function readWith(
  setup: Pick<ReadingSetup, 'links' | 'types'>,
  source: Source,
  model: Model,
  visitor: Visitor,
  options: ReadOptions,
): Promise<{ summary: Summary; reading: Reading }> {
  acceptSource(source);
  const reading = new Reading(model, visitor, options, { ...setup, name: nameOf(source), waits: true });
  const pump = new Pump(
    reading,
    visitor.progress && sizeOf(source),
    options.signal !== undefined && !(source instanceof PushedChunks),
  );
  try {
    return { summary: await drive(pump.run(source), reading, options.signal), reading };
  } catch (error) {
    throw withListenerFailures(visitor, error);
  }
}

/**
 * Reads a source to its end, and calls the visitor with each event. A promise that a callback returns is waited for
 * before the next callback, which holds the source back. A fatal fault rejects with `ReadError`.
 */
export async function read<M extends Model>(
  source: Source,
  model: M,
  visitor: Visitor<NoInfer<M>>,
  options: ReadOptions = {},
): Promise<Summary> {
  return (await readWith({}, source, model, acceptVisitor(visitor), options)).summary;
}
