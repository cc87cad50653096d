import { fault, Halt } from '../diagnostics/fault.js';
import type { Summary } from '../events.js';
import { concat, copy, NO_BYTES } from '../input/bytes.js';
import { Slicer } from '../input/chunks.js';
import { openSource, type OpenSource, type Source } from '../input/source.js';
import type { Slices, Unpacker } from '../input/unpack/unpacker.js';
import { isPromise, Stop, type Steps } from './delivery.js';
import type { Reading } from './reading.js';

/** In milliseconds. */
const LONGEST_RUN = 50;

/** Pulls a source's chunks, unpacks them if they are gzip, and writes them to a reading. */
export class Pump {
  private readonly reading: Reading;
  private readonly totalBytes: number | undefined;
  private readonly slicer = new Slicer();
  /** The first byte, while there is no second to tell whether it is gzip. */
  private head: Uint8Array | undefined = NO_BYTES;
  private unpacker: Unpacker | undefined;
  /** Whether the source has been asked for a chunk, and has not answered. */
  private isPulling = false;
  private nextBreath: number;

  constructor(reading: Reading, totalBytes: number | undefined, isAbortable: boolean) {
    this.reading = reading;
    this.totalBytes = totalBytes;
    this.nextBreath = isAbortable ? Date.now() + LONGEST_RUN : Infinity;
  }

  /** The whole read, up to its `end`. The source is closed before that, however the read ends. */
  *run(source: Source): Steps<Summary> {
    const open = openSource(source);
    try {
      yield* this.readAll(open);
    } catch (error) {
      const closing = close(open);
      // A source that is stalled may never finish closing.
      if (!this.isPulling) yield closing;
      if (!(error instanceof Stop)) throw error;
    } finally {
      this.unpacker?.close();
    }
    return yield* this.reading.end();
  }

  private *readAll(source: OpenSource): Steps {
    const reading = this.reading;
    try {
      for (let pulled = yield* this.pull(source); !pulled.done; pulled = yield* this.pull(source)) {
        for (const bytes of this.slicer.slices(pulled.value)) yield* this.write(bytes);
      }
      yield* this.write(this.slicer.rest());
      if (this.head) yield* reading.write(this.head, false);
      const lastSlices = this.unpacker?.end();
      if (lastSlices) yield* this.writeUnpacked(lastSlices);
    } catch (error) {
      if (!(error instanceof Halt)) throw error;
      yield* reading.report(reading.scanner.atEnd(error.fault), 'cause' in error ? { cause: error.cause } : undefined);
    }
    yield* reading.close();
  }

  private *pull(source: OpenSource): Steps<Awaited<ReturnType<OpenSource['next']>>> {
    const { delivery } = this.reading;
    delivery.checkInterruption();
    try {
      const pulled = source.next();
      if (!isPromise(pulled)) return pulled;
      this.isPulling = true;
      const arrived = (yield pulled) as Awaited<typeof pulled>;
      this.isPulling = false;
      return arrived;
    } catch (cause) {
      delivery.checkInterruption();
      this.isPulling = false;
      throw new Halt(fault('input/io', { reason: reasonOf(cause) }, 0, 0), { cause });
    }
  }

  private *write(slice: Uint8Array): Steps {
    if (slice.length === 0) return;
    const reading = this.reading;
    const isText = this.slicer.isText ?? false;
    const bytes = this.head ? concat(this.head, slice) : slice;
    reading.delivery.bytes += slice.length;
    if (this.head && bytes[0] === 0x1f && !isText) {
      this.head = copy(bytes);
      if (bytes.length < 2) return;
      if (bytes[1] === 0x8b) yield* this.startGunzip();
    }
    this.head = undefined;
    if (this.unpacker) yield* this.writeUnpacked(this.unpacker.write(bytes));
    else yield* reading.write(bytes, isText);
    yield* this.afterWrite();
  }

  private *writeUnpacked(slices: Slices): Steps {
    for (;;) {
      const next = slices.next();
      const { done, value } = (yield next) as Awaited<typeof next>;
      if (done) return;
      yield* this.reading.write(value, false);
      yield* this.afterWrite();
    }
  }

  private *afterWrite(): Steps {
    yield* this.reading.delivery.progress(this.totalBytes);
    if (Date.now() > this.nextBreath) yield* this.breathe();
  }

  /** Lets timers and events have a turn. Input that is all at hand would never let the one run that aborts the read. */
  private *breathe(): Steps {
    yield new Promise((resolve) => setTimeout(resolve));
    this.nextBreath = Date.now() + LONGEST_RUN;
  }

  /** The code to unpack is loaded only for input that needs it. */
  private *startGunzip(): Steps {
    const loading = import('../input/unpack/gunzip.js');
    const { Gunzip } = (yield loading) as Awaited<typeof loading>;
    this.unpacker = new Gunzip();
    this.reading.scanner.gzip = true;
  }
}

/** Node puts a code before its words, and the call and the path behind them. */
function reasonOf(cause: unknown): string {
  return (cause instanceof Error ? cause.message : String(cause)).replace(/^E[A-Z]+: (.*?), \w+(?: '.*')?$/s, '$1');
}

/** The read has its outcome already, which a failure to close must not replace. */
async function close(source: OpenSource): Promise<void> {
  try {
    await source.close();
  } catch {
    return;
  }
}
