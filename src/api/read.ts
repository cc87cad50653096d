import { Intake } from '../engine/intake.js';
import { pullSource } from '../engine/pull-source.js';
import { Reading } from '../engine/reading.js';
import type { Settings } from '../engine/settings.js';
import { runWaiting, type Task } from '../engine/task.js';
import type { Model, Summary, Visitor } from '../events.js';
import type { Cursor } from '../formats/cursor.js';
import type { PathListener } from '../formats/outline.js';
import { acceptSource, nameOf, sizeOf, type Source } from '../input/source.js';
import { PushedChunks } from './adapters/pushed-chunks.js';
import { withListenerFailures } from './broadcast.js';
import { settingsOf, type ReadOptions } from './options.js';
import { acceptVisitor } from './visitor.js';

/** Runs a task of a read to its end. `visitor` is the one that `acceptVisitor` gave. */
export async function run(
  task: Task<Summary>,
  reading: Reading,
  visitor: Visitor,
  signal?: AbortSignal,
): Promise<Summary> {
  try {
    return await runWaiting(task, signal, (reason) => reading.delivery.interrupt(reason));
  } catch (error) {
    throw withListenerFailures(visitor, error);
  }
}

/** `read`, for the callers that have settings of their own, or want to look at the cursor afterwards. */
export async function readWith(
  { pathListener, ...own }: Partial<Settings> & { readonly pathListener?: PathListener },
  source: Source,
  model: Model,
  visitor: Visitor,
  options: ReadOptions,
): Promise<{ summary: Summary; cursor: Cursor }> {
  acceptSource(source);
  const reading = new Reading(visitor, { ...settingsOf(model, options, true, nameOf(source)), ...own });
  reading.cursor.outline.tree.listener = pathListener;
  const intake = new Intake(reading, {
    totalBytes: visitor.progress && (() => sizeOf(source)),
    unpacks: true,
    yieldsToEventLoop: options.signal !== undefined && !(source instanceof PushedChunks),
  });
  return {
    summary: await run(pullSource(source, intake, reading), reading, visitor, options.signal),
    cursor: reading.cursor,
  };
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
