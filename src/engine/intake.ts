/** The first step of a read: it cuts chunks into slices, unpacks them if they are gzip, and tells of the progress. */
import type { Jump } from '../checkpoint/seek.js';
import { concat, copy, NO_BYTES } from '../input/bytes.js';
import { Slicer } from '../input/chunks.js';
import type { Unpacked } from '../input/source.js';
import type { Slices, Unpacker } from '../input/unpack/unpacker.js';
import { formatByName } from './detect-format.js';
import type { Reading } from './reading.js';
import { waitFor, type Task } from './task.js';

/** In milliseconds. */
const LONGEST_RUN = 50;

export interface IntakeSetup {
  /** It is asked when the first bytes have come, as a server tells the size only with them. */
  readonly totalBytes?: () => number | undefined;
  readonly unpacks: boolean;
  /** Whether timers and events must get a turn. Input that is all at hand would never let one run that aborts the read. */
  readonly yieldsToEventLoop: boolean;
}

export class Intake {
  private readonly reading: Reading;
  private readonly slicer = new Slicer();
  private askTotal: IntakeSetup['totalBytes'];
  /** How many bytes a source that unpacks itself has read. Those count, and not the ones that it gives. */
  private ownBytes: number | undefined;
  /** The first byte, while there is no second to tell whether it is gzip. */
  private head: Uint8Array | undefined;
  private unpacker: Unpacker | undefined = undefined;
  private wasGzip = false;
  private nextTurn: number;

  constructor(reading: Reading, { totalBytes, unpacks, yieldsToEventLoop }: IntakeSetup) {
    this.reading = reading;
    this.askTotal = totalBytes;
    this.head = unpacks ? NO_BYTES : undefined;
    this.nextTurn = yieldsToEventLoop ? Date.now() + LONGEST_RUN : Infinity;
  }

  /** For a source that is known not to be packed, and whose start is left out. */
  jump(jump: Jump): void {
    this.head = undefined;
    this.reading.jump(jump);
  }

  note({ ownBytes, name, wasGzip }: Unpacked): void {
    if (wasGzip) [this.wasGzip, this.head] = [true, undefined];
    this.reading.delivery.countBytes(ownBytes - (this.ownBytes ?? 0));
    this.ownBytes = ownBytes;
    if (name !== undefined) this.reading.settings.format ??= formatByName(name);
  }

  *write(chunk: unknown): Task {
    if (this.askTotal) [this.reading.delivery.totalBytes, this.askTotal] = [this.askTotal(), undefined];
    for (const slice of this.slicer.slices(chunk)) yield* this.writeSlice(slice);
  }

  /** Passes on what was held back. Packed input that is cut off throws a `Halt` here. */
  *end(): Task {
    yield* this.writeSlice(this.slicer.rest());
    if (this.head?.length) yield* this.reading.write(this.head, 'bytes');
    const lastSlices = this.unpacker?.end();
    if (lastSlices) yield* this.writeUnpacked(lastSlices);
  }

  /** Call it however the read ends. */
  close(): void {
    this.unpacker?.close();
  }

  private *writeSlice(slice: Uint8Array): Task {
    if (slice.length === 0) return;
    const { isText } = this.slicer;
    const bytes = this.head ? concat(this.head, slice) : slice;
    if (this.ownBytes === undefined) this.reading.delivery.countBytes(slice.length);
    if (this.head && bytes[0] === 0x1f && !isText) {
      this.head = copy(bytes);
      if (bytes.length < 2) return;
      // The code to unpack is loaded only for input that needs it.
      if (bytes[1] === 0x8b) this.unpacker = new (yield* waitFor(import('../input/unpack/gunzip.js'))).Gunzip();
    }
    this.head = undefined;
    if (this.unpacker) yield* this.writeUnpacked(this.unpacker.write(bytes));
    else yield* this.reading.write(bytes, isText ? 'text' : this.wasGzip ? 'gzip' : 'bytes');
    yield* this.afterWrite();
  }

  private *writeUnpacked(slices: Slices): Task {
    for (let next; !(next = yield* waitFor(slices.next())).done;) {
      yield* this.reading.write(next.value, 'gzip');
      yield* this.afterWrite();
    }
  }

  private *afterWrite(): Task {
    if (!this.reading.settings.skims) yield* this.reading.progress();
    if (this.nextTurn === Infinity || Date.now() <= this.nextTurn) return;
    yield new Promise((resolve) => setTimeout(resolve));
    this.nextTurn = Date.now() + LONGEST_RUN;
  }
}
