/** What a format has found and the engine has yet to deliver. Adding to it moves the cursor on. */
import { byPosition, fault, Halt, type Fault, type Place, type Span } from '../diagnostics/fault.js';
import type { Ancestor, Checkpoint, Location } from '../events.js';
import type { ByteBuffer } from '../input/byte-buffer.js';
import { excerpt, LOOK_BACK_BYTES } from '../input/excerpt.js';
import { Locator } from '../input/locator.js';
import type { RecordType } from '../model/model.js';
import { ancestorsOf, depthOf, type Cursor, type Level } from './cursor.js';
import { refuseSize, type Limits } from './limits.js';
import { countChild, markRecord, type Outline, type OutlineKey } from './outline.js';
import type { Waiting } from './selection.js';

/** Selected bytes, with what their format made of them. They are in the buffer until the record has been delivered. */
export interface FoundRecord<Content = unknown> extends Span {
  readonly kind: 'record';
  readonly type: RecordType;
  /** Counts from 0 among the type's records. */
  readonly index: number;
  readonly name: string | number;
  readonly ancestors: readonly Ancestor[];
  readonly location: Location;
  readonly faults: Fault[];
  /** Its tape. It may be missing if one of the faults is beyond repair, and is not bound then. */
  readonly content: Content;
}

/** A fault outside the records, located while its bytes were at hand. */
export type PlacedFault = Fault & { readonly place: Place };

/** A place between two records: one to store, or one that the read was told to go from or until. */
export type Milestone =
  { readonly kind: 'checkpoint'; readonly checkpoint: Checkpoint } | { readonly kind: 'from' | 'until' };

/** Knows which places are milestones. */
export interface Milestones {
  /** None lies before this position. */
  readonly due: number;
  /** How many bytes before one it needs. */
  readonly lookBack: number;
  /** Those at a place where the cursor holds all that the format knows. */
  at(location: Location): Milestone[];
}

export type Finding = FoundRecord | { readonly kind: 'fault'; readonly fault: PlacedFault } | Milestone;

/** What the records of one type at one level have in common. */
export interface Siblings extends Pick<FoundRecord, 'type' | 'ancestors'> {
  readonly path: Outline | undefined;
}

const BATCH = 256;

/** The findings are in input order, with the decoder's faults merged in. */
export class Findings {
  readonly locator: Locator;
  private readonly buffer: ByteBuffer;
  private readonly cursor: Cursor;
  private readonly limits: Limits;
  private queue: Finding[] = [];
  /** The decoder's faults before this position have been taken. */
  private merged: number;
  private readonly milestones: Milestones;
  /** How many bytes are kept before what is still to be read. */
  private readonly lookBack: number;

  constructor(buffer: ByteBuffer, cursor: Cursor, limits: Limits, milestones: Milestones) {
    this.buffer = buffer;
    this.cursor = cursor;
    this.limits = limits;
    this.locator = new Locator(buffer, cursor.format && cursor.location);
    this.merged = cursor.location.offset;
    this.milestones = milestones;
    this.lookBack = Math.max(LOOK_BACK_BYTES, milestones.lookBack);
  }

  /** Whether it is time to deliver. Bytes that are read again may hold any number of records. */
  get isFull(): boolean {
    return this.queue.length >= BATCH;
  }

  take(): Finding[] {
    const queue = this.queue;
    this.queue = [];
    return queue;
  }

  /** Locates the start of something that is no fault. */
  reach(position: number): Location {
    this.reportDecodingFaults(position);
    return this.locator.locate(position);
  }

  /** Opens a level in the innermost. */
  enter(
    key: OutlineKey,
    { name, attributes }: Ancestor,
    { start, end }: Span,
    waiting: Waiting,
    syntax: unknown,
  ): void {
    const { cursor } = this;
    const location = this.reach(start);
    cursor.level = {
      name,
      attributes,
      start,
      end,
      parent: cursor.level,
      depth: depthOf(cursor) + 1,
      outline: this.count(key, start),
      location,
      waiting,
      syntax,
      place: undefined,
      ancestors: undefined,
    };
  }

  leave(): void {
    this.cursor.level = this.cursor.level?.parent;
  }

  /** Counts what is neither a record nor a level, and gives its path. */
  skip(key: OutlineKey, start: number): Outline | undefined {
    this.reportDecodingFaults(start);
    return this.count(key, start);
  }

  /** `location` is what `reach` gave for its start. */
  addRecord(
    type: RecordType,
    key: OutlineKey,
    name: string | number,
    location: Location,
    end: number,
    faults: Fault[],
    content: unknown,
  ): Siblings {
    const { cursor } = this;
    const start = location.offset;
    if (end - start > this.limits.recordSize) refuseSize(this.limits, `this ${type.name}`, start);
    const path = this.count(key, start);
    markRecord(path ?? cursor.level?.outline);
    cursor.isStrayReported = false;
    const all = this.hasDecodingFaults ? this.withDecodingFaults(faults, end) : faults;
    const index = cursor.counts[type.position]++;
    const ancestors = ancestorsOf(cursor);
    this.queue.push({ kind: 'record', type, index, name, ancestors, start, end, location, faults: all, content });
    return { type, ancestors, path };
  }

  /**
   * For a clean record that follows another at its level and is selected alike, with no fault of the decoder between the
   * two. Nearly all records come this way, so it does the least that it can.
   */
  addSibling(
    { type, ancestors, path }: Siblings,
    name: string | number,
    start: number,
    end: number,
    content: unknown,
  ): void {
    if (end - start > this.limits.recordSize) refuseSize(this.limits, `this ${type.name}`, start);
    if (path) path.count++;
    const index = this.cursor.counts[type.position]++;
    const location = this.locator.locate(start);
    this.queue.push({ kind: 'record', type, index, name, ancestors, start, end, location, faults: [], content });
  }

  /** Whether a copy of the cursor is due at a position after a record. */
  isCopyDue(position: number): boolean {
    return position >= this.milestones.due;
  }

  /** For a position after a record, where the cursor holds all that the format knows. */
  addCopyIfDue(position: number): void {
    if (!this.isCopyDue(position)) return;
    this.placeLevels();
    const location = this.reach(position);
    this.queue.push(...this.milestones.at(location));
  }

  /** Adds a fault outside the records. */
  report(found: Fault): void {
    this.reportDecodingFaults(found.start);
    this.queue.push({ kind: 'fault', fault: this.placed(found) });
  }

  /** Reports the decoder's faults before a position, none of which is in a record. */
  reportDecodingFaults(position: number): void {
    if (!this.hasDecodingFaults) return;
    for (const found of this.takeDecodingFaults(position))
      this.queue.push({ kind: 'fault', fault: this.placed(found) });
  }

  /** Points a fault at the opener of the innermost level. */
  atLevel(found: Fault): Fault {
    const { level } = this.cursor;
    return level ? { ...found, start: level.start, end: level.end, place: this.placeOf(level) } : found;
  }

  /** The input ends inside something: the construct at `opener`, or else the innermost level. */
  refuseTruncated(inside: string, opener?: Span): never {
    const { start, end } = opener ?? { start: this.buffer.end, end: this.buffer.end };
    const related = [{ message: 'the input ends here', start: this.buffer.end }];
    const found = { ...fault('input/truncated', { inside }, start, end), related };
    throw new Halt(opener ? found : this.atLevel(found));
  }

  /** Lets go of the bytes before a position, once all that was found there has been delivered. */
  release(position: number): void {
    if (position <= this.buffer.start + this.lookBack) return;
    this.placeLevels();
    this.locator.forgetBefore(position);
    this.buffer.release(position - this.lookBack);
  }

  /** Drops what comes before the cursor that a read goes on from. */
  skipBefore(position: number): void {
    const { buffer } = this;
    while (buffer.notes.length > 0 && buffer.notes[0].start < position) buffer.notes.shift();
    buffer.release(Math.min(position, buffer.end) - this.lookBack);
  }

  /** Its excerpt ends with its token, as what follows may not have arrived. */
  private placed(found: Fault): PlacedFault {
    const place = found.place ?? {
      location: this.locator.locate(found.start),
      ...excerpt(this.buffer, found, found.end),
    };
    return { ...found, place };
  }

  private placeLevels(): void {
    for (let { level } = this.cursor; level && !level.place; level = level.parent) level.place = this.placeOf(level);
  }

  private placeOf(level: Level): Place {
    return level.place ?? { location: level.location, ...excerpt(this.buffer, level, level.end) };
  }

  private count(key: OutlineKey, start: number): Outline | undefined {
    const { level, outline } = this.cursor;
    const parent = level ? level.outline : outline;
    return parent && countChild(parent, key, start, this.locator);
  }

  private get hasDecodingFaults(): boolean {
    return this.buffer.notes.length > 0 || this.buffer.strays.length > 0;
  }

  private withDecodingFaults(faults: Fault[], end: number): Fault[] {
    const decoding = this.takeDecodingFaults(end);
    this.cursor.isStrayReported = false;
    // What else is wrong with an invalid byte goes without saying.
    const stray = decoding.find(({ code }) => code === 'input/invalid-bytes');
    return [...decoding, ...faults.filter(({ start }) => start !== stray?.start)];
  }

  private takeDecodingFaults(before: number): Fault[] {
    const { buffer, cursor } = this;
    const { notes, encoding } = buffer;
    if (before <= this.merged) return [];
    const later = notes.findIndex(({ start }) => start >= before);
    const faults = notes.splice(0, later < 0 ? notes.length : later);
    const stray = buffer.nextStray(this.merged) ?? before;
    if (stray < before && !cursor.isStrayReported) {
      faults.push(fault('input/invalid-bytes', { encoding }, stray, stray + 1));
      cursor.isStrayReported = true;
    }
    this.merged = before;
    return faults.sort(byPosition);
  }
}
