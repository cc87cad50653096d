/** The parents and outer values that are open. They are levels, and a recording takes what is their own. */
import type { Fault } from '../../diagnostics/fault.js';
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
  /** The innermost, from which records are cut out. Those around it wait for its end. */
  parent: Recording<Own> | undefined = undefined;
  /** Outermost first. A value has all that is written in it, records too. */
  readonly values: Recording<Own>[] = [];
  /** Whether nothing of the parent's own has come since a record. What lies between two records leaves with them. */
  isInGap = false;
  private readonly outerParents: Recording<Own>[] = [];

  get isEmpty(): boolean {
    return !this.parent && this.values.length === 0;
  }

  get isCut(): boolean {
    return this.parent !== undefined && this.parent.bytes.isCut;
  }

  /** Outermost first. */
  get parents(): Recording<Own>[] {
    return this.parent ? [...this.outerParents, this.parent] : [];
  }

  open(recording: Recording<Own>): void {
    if (!recording.type) return void this.values.push(recording);
    if (this.parent) this.outerParents.push(this.parent);
    this.parent = recording;
    this.isInGap = false;
  }

  /** Gives one that ends with a level, for as long as there is one. */
  close(level: Level): Recording<Own> | undefined {
    const { values, parent } = this;
    if (values.length > 0 && values[values.length - 1].level === level) return values.pop();
    if (parent?.level !== level) return undefined;
    this.parent = this.outerParents.pop();
    this.isInGap = this.isCut;
    return parent;
  }

  /** Leaves a record that starts at a position out of the parent, with the gap before it. */
  cut(start: number): void {
    const bytes = this.parent?.bytes;
    if (!bytes) return;
    bytes.cut(this.isInGap ? bytes.lastStart : bytes.ownPosition(start));
    this.isInGap = true;
  }

  /** A gap counts by itself, as it may yet be left out. */
  sizeOf({ bytes, type }: Recording<Own>): number {
    const { start, lastStart, end } = bytes;
    return type && this.isInGap ? Math.max(lastStart - start, end - lastStart) : end - start;
  }
}
