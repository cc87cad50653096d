/** The part of the input that one read covers: it makes sure of the places at its ends, and takes checkpoints between. */
import { faultAt, Halt, type Fault } from '../diagnostics/fault.js';
import type { Policy } from '../diagnostics/policy.js';
import type { Location } from '../events.js';
import type { Cursor } from '../formats/cursor.js';
import type { Milestone, Milestones } from '../formats/findings.js';
import type { FormatOptions } from '../formats/format.js';
import type { ByteBuffer } from '../input/byte-buffer.js';
import { encodingAt } from '../input/decoder.js';
import { fingerprint, fingerprintOfSelectors, Head, SAMPLE, sampleStart } from './fingerprints.js';
import { saveCursor } from './forms/cursor-form.js';
import { seal, type StoredCheckpoint } from './stored.js';

export interface StretchOptions extends FormatOptions {
  readonly policy: Policy;
  readonly from: StoredCheckpoint | undefined;
  readonly until: StoredCheckpoint | undefined;
  /** In bytes. Infinity if none are wanted. */
  readonly checkpointEvery: number;
  /** Whether it only looks for checkpoints: records are found and counted, and nothing else is delivered. */
  readonly skims: boolean;
}

const [LF, CR] = [10, 13];
const START: Location = { line: 1, column: 1, offset: 0 };

/** Whether all before `from` must be read again in silence, as a checkpoint does not hold the keys. */
export function recallsKeys({ from, types, skims }: StretchOptions): boolean {
  return from !== undefined && !skims && types.some(({ key }) => key !== undefined);
}

export function changedBefore({ location }: StoredCheckpoint): Fault {
  return faultAt('input/changed', { problem: 'it differs before this place' }, { ...location });
}

export class Stretch implements Milestones {
  due: number;
  readonly lookBack: number;
  readonly skims: boolean;
  head = new Head();
  /** The checkpoints at its ends that the read has yet to come to. */
  private readonly ahead: StoredCheckpoint[];
  private readonly options: StretchOptions;
  private readonly buffer: ByteBuffer;
  private readonly cursor: Cursor;
  private nextCheckpoint: number;
  private selectors: string | undefined = undefined;

  constructor(options: StretchOptions, buffer: ByteBuffer, cursor: Cursor) {
    const { from, until, checkpointEvery } = options;
    this.options = options;
    this.skims = options.skims;
    this.buffer = buffer;
    this.cursor = cursor;
    this.ahead = [from, until].filter((end) => end !== undefined);
    this.nextCheckpoint = (from?.location.offset ?? 0) + checkpointEvery;
    this.due = this.findDue();
    this.lookBack = this.due === Infinity ? 0 : SAMPLE;
  }

  /** What it means if the input ends here, or turns out to be none of the formats. Undefined past the last checkpoint. */
  get shortfall(): Fault | undefined {
    const [next] = this.ahead as (StoredCheckpoint | undefined)[];
    return next && faultAt('input/changed', { problem: 'it does not reach this place' }, { ...next.location });
  }

  /** Tells whether enough has come to know that the input starts as it did. If it does not, this throws a `Halt`. */
  confirmHead(): boolean {
    const { head, ahead } = this;
    if (!ahead.every(({ location }) => head.reaches(location.offset))) return false;
    if (ahead.every((end) => head.matches(end))) return true;
    throw new Halt(faultAt('input/changed', { problem: 'it starts differently' }, { ...START }));
  }

  at(location: Location): Milestone[] {
    const { offset } = location;
    const isDue = offset >= this.nextCheckpoint && !this.isInLastLine(offset);
    if (isDue) this.nextCheckpoint = offset + this.options.checkpointEvery;
    const ends = this.arrive(offset);
    return isDue ? [{ kind: 'checkpoint', checkpoint: this.save(location) }, ...ends] : ends;
  }

  /** Passes the ends that lie up to a position. It throws a `Halt` unless the input is there as it was. */
  private arrive(position: number): Milestone[] {
    const { ahead, buffer, cursor } = this;
    const milestones: Milestone[] = [];
    while (ahead.length > 0 && ahead[0].location.offset <= position) {
      const [end] = ahead;
      const isSame =
        end.location.offset === position &&
        end.input.sample === fingerprint(buffer.view(sampleStart(buffer, position), position)) &&
        end.cursor.counts.every((count, type) => count === cursor.counts[type]);
      if (!isSame) throw new Halt(changedBefore(end));
      milestones.push({ kind: end === this.options.from ? 'from' : 'until' });
      ahead.shift();
    }
    this.due = this.findDue();
    return milestones;
  }

  private findDue(): number {
    return Math.min(this.nextCheckpoint, this.ahead.at(0)?.location.offset ?? Infinity);
  }

  /** A line that has no end may still be being written, and would go on after the checkpoint. */
  private isInLastLine(position: number): boolean {
    const last = this.buffer.byteAt(position - 1);
    return this.cursor.format === 'ndjson' && last !== LF && last !== CR;
  }

  private save(location: Location): StoredCheckpoint {
    const { buffer, cursor, options } = this;
    const { offset } = location;
    const start = sampleStart(buffer, offset);
    const { canSeek, isProven } = encodingAt(buffer, offset);
    const mentionsSkipped = options.policy.mentionOf('model/skipped') !== 'never';
    const stored = saveCursor(cursor, offset, mentionsSkipped);
    return seal({
      location: { ...location },
      input: {
        head: this.head.fingerprintFor(offset),
        sample: fingerprint(buffer.view(start, offset)),
        sampleStart: start,
        isPlain: canSeek,
        isProven,
      },
      selectors: (this.selectors ??= fingerprintOfSelectors(options, stored.document.format)),
      cursor: stored,
    });
  }
}
