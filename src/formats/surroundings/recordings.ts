/** The parents and outer values that are open. They are levels, and a recording takes what is their own. */
import type { Fault } from '../../diagnostics/fault.js';
import type { Location } from '../../events.js';
import type { RecordType } from '../../model/model.js';
import type { Level } from '../cursor.js';
import type { Tape } from '../tape.js';
import type { Holding } from './holdings.js';
import type { KeptBytes } from './kept-bytes.js';

/** What a format makes of a recording. */
export interface Recorder {
  readonly faults: readonly Fault[];
  report(found: Fault): void;
}

export interface Recorded<Content extends Tape<unknown> = Tape<unknown>> {
  /** Undefined if it is broken. */
  readonly tape: Content | undefined;
  readonly faults: Fault[];
}

export interface Recording<Own extends Recorder = Recorder> {
  readonly level: Level;
  readonly bytes: KeptBytes;
  readonly recorder: Own;
  /** Set for a parent. */
  readonly type: RecordType | undefined;
  /** Those whose value it is. */
  holdings: readonly Holding[];
}

export class Recordings<Own extends Recorder = Recorder> {
  /** Those that take what is being read, outermost first. Only the first can be a parent. */
  active: Recording<Own>[] = [];
  /** Whether nothing of their own has come since a record. What lies between two records leaves with them. */
  isInGap = false;
  /** For each open parent, those that it is cut out of. */
  private readonly suspended: Recording<Own>[][] = [];

  get parent(): Recording<Own> | undefined {
    return this.active.length > 0 && this.active[0].type ? this.active[0] : undefined;
  }

  get isEmpty(): boolean {
    return this.active.length === 0 && this.suspended.length === 0;
  }

  /** Whether any is that of an outer value. */
  get hasValues(): boolean {
    return this.suspended.reduce((count, list) => count + list.length, this.active.length) > this.suspended.length;
  }

  /** Outermost first. */
  all(): Recording<Own>[] {
    return [...this.suspended.flat(), ...this.active];
  }

  open(recording: Recording<Own>): void {
    if (recording.type) {
      this.suspended.push(this.active);
      this.active = [];
    }
    this.active.push(recording);
    this.isInGap = false;
  }

  /** Gives the innermost, if it ends with a level. */
  close(level: Level): Recording<Own> | undefined {
    const { active } = this;
    if (active.length === 0 || active[active.length - 1].level !== level) return undefined;
    const recording = active.pop();
    if (recording?.type) {
      this.active = this.suspended.pop() ?? [];
      this.isInGap = this.active.length > 0 && this.active[0].bytes.isCut;
    }
    return recording;
  }

  drop(isUseless: (recording: Recording<Own>) => boolean): void {
    for (const list of [...this.suspended, this.active]) {
      for (let index = list.length - 1; index >= 0; index--) if (isUseless(list[index])) list.splice(index, 1);
    }
  }

  /** Leaves out a record that starts at a position, with the gap before it. */
  cut(start: number): void {
    const { active } = this;
    for (let index = 0; index < active.length; index++) {
      const { bytes } = active[index];
      bytes.cut(this.isInGap ? bytes.lastStart : bytes.ownPosition(start));
    }
    this.isInGap = this.active.length > 0;
  }

  get isCut(): boolean {
    return this.active.length > 0 && this.active[0].bytes.isCut;
  }

  resume(location: Location): void {
    for (let index = 0; index < this.active.length; index++) this.active[index].bytes.resume(location);
  }

  /** The size of an active one. A gap counts by itself, as it may yet be left out. */
  sizeOf({ bytes }: Recording<Own>): number {
    const { start, lastStart, end } = bytes;
    return this.isInGap ? Math.max(lastStart - start, end - lastStart) : end - start;
  }
}
