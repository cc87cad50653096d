/** Pulls a source's chunks into a read. A callback that waits holds up everything back to here. */
import { canSeek, seek } from '../checkpoint/seek.js';
import { Halt } from '../diagnostics/fault.js';
import type { Summary } from '../events.js';
import { faultOf } from '../input/source-error.js';
import { openSource, type OpenSource, type Source } from '../input/source.js';
import { Stop } from './delivery.js';
import type { Intake } from './intake.js';
import type { Reading } from './reading.js';
import { waitFor, type Task } from './task.js';

/** The whole read, up to its `end`. The source is closed before that, however the read ends. */
export function* pullSource(source: Source, intake: Intake, reading: Reading): Task<Summary> {
  let open: OpenSource | undefined;
  /** Whether the source has been asked for something, and has not answered. */
  let isPulling = false;

  function* pull<Answer>(ask: () => Answer | PromiseLike<Answer>): Task<Answer> {
    reading.delivery.checkInterruption();
    try {
      isPulling = true;
      const answer = yield* waitFor(ask());
      isPulling = false;
      return answer;
    } catch (cause) {
      reading.delivery.checkInterruption();
      isPulling = false;
      throw cause instanceof Halt ? cause : new Halt(faultOf(cause), { cause });
    }
  }

  function* readAll(): Task {
    try {
      const jump = canSeek(source, reading.settings) ? yield* pull(() => seek(source, reading.settings)) : undefined;
      if (jump) intake.jump(jump);
      const chunks = (open = openSource(jump ? jump.rest : source));
      for (;;) {
        const { done, value, unpacked } = yield* pull(() => chunks.next());
        if (unpacked) intake.note(unpacked);
        if (done) break;
        yield* intake.write(value);
      }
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
    const closing = open && close(open);
    // A source that is stalled may never finish closing.
    if (closing && !isPulling) yield closing;
    if (!(error instanceof Stop)) throw error;
  } finally {
    intake.close();
  }
  return yield* reading.end();
}

/** The read has its result already, which a failure to close must not replace. */
async function close(source: OpenSource): Promise<void> {
  try {
    await source.close();
  } catch {
    return;
  }
}
