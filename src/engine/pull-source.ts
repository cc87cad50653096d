/** Pulls a source's chunks into a read. A callback that waits holds up everything back to here. */
import { fault, Halt } from '../diagnostics/fault.js';
import type { Summary } from '../events.js';
import { openSource, type OpenSource, type Pulled, type Source } from '../input/source.js';
import { Stop } from './delivery.js';
import type { Intake } from './intake.js';
import type { Reading } from './reading.js';
import { waitFor, type Task } from './task.js';

/** The whole read, up to its `end`. The source is closed before that, however the read ends. */
export function* pullSource(source: Source, intake: Intake, reading: Reading): Task<Summary> {
  const open = openSource(source);
  /** Whether the source has been asked for a chunk, and has not answered. */
  let isPulling = false;

  function* pull(): Task<Pulled> {
    reading.delivery.checkInterruption();
    try {
      isPulling = true;
      const pulled = yield* waitFor(open.next());
      isPulling = false;
      return pulled;
    } catch (cause) {
      reading.delivery.checkInterruption();
      isPulling = false;
      throw new Halt(fault('input/io', { reason: reasonOf(cause) }, 0, 0), { cause });
    }
  }

  function* readAll(): Task {
    try {
      for (let pulled; !(pulled = yield* pull()).done;) yield* intake.write(pulled.value);
      yield* intake.end();
    } catch (error) {
      if (!(error instanceof Halt)) throw error;
      yield* reading.fail(error.fault, 'cause' in error ? { cause: error.cause } : undefined);
    }
    yield* reading.close();
  }

  try {
    yield* readAll();
  } catch (error) {
    const closing = close(open);
    // A source that is stalled may never finish closing.
    if (!isPulling) yield closing;
    if (!(error instanceof Stop)) throw error;
  } finally {
    intake.close();
  }
  return yield* reading.end();
}

/** Node puts a code before its words, and the call and the path behind them. */
function reasonOf(cause: unknown): string {
  return (cause instanceof Error ? cause.message : String(cause)).replace(/^E[A-Z]+: (.*?), \w+(?: '.*')?$/s, '$1');
}

/** The read has its result already, which a failure to close must not replace. */
async function close(source: OpenSource): Promise<void> {
  try {
    await source.close();
  } catch {
    return;
  }
}
