/** What a format has found and the engine has yet to deliver. Adding to it moves the cursor on. */
import { fault, Halt, type Fault, type Place, type Span } from '../diagnostics/fault.js';
import type { Ancestor, Checkpoint, Location } from '../events.js';
import type { ByteBuffer } from '../input/byte-buffer.js';
import { excerpt, LOOK_BACK_BYTES } from '../input/excerpt.js';
import { Locator } from '../input/locator.js';
import type { RecordType } from '../model/model.js';
import { ancestorsOf, depthOf, type Cursor, type Level } from './cursor.js';
import { DecodingFaults } from './decoding-faults.js';
import { TokenStore } from './kernel/token-store.js';
import { refuseSize, type Limits } from './limits.js';
import { countChild, markRecord, type Outline, type OutlineKey } from './outline.js';
import type { Waiting } from './selection.js';
import { NO_CELLS, NO_WATCHES, type Cell } from './surroundings/holdings.js';
import type { KeptBytes } from './surroundings/kept-bytes.js';
import type { Wait } from './surroundings/waits.js';

/** Selected bytes, with what their format made of them. They are at hand until the record has been delivered. */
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
  /** One for each outer field of its type. */
  readonly outer: readonly Cell[];
  /** Set for a parent, whose positions are those of these bytes. Any other record's are in the input's buffer. */
  readonly kept: KeptBytes | undefined;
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
  /** Whether nothing else is wanted, so that no record will be bound. */
  readonly skims: boolean;
  /** Those at a place where the cursor holds all that the format knows. */
  at(location: Location): Milestone[];
}

export type Finding = FoundRecord | { readonly kind: 'fault'; readonly fault: PlacedFault } | Milestone;

/** What the records of one type at one level have in common. */
export interface Siblings extends Pick<FoundRecord, 'type' | 'ancestors' | 'outer'> {
  readonly path: Outline | undefined;
}

/** What the findings ask of the surroundings, in a model with `outer` or `within`. */
export interface Companion {
  readonly firstWait: Wait | undefined;
  readonly isRecording: boolean;
  /** For a record that ends at `end`. If it must wait, the input is kept from `keepFrom` on. */
  cellsFor(type: RecordType, keepFrom: number, end: number): readonly Cell[];
  /** Tells whether a parent has taken the fault as its own. */
  takeFault(found: PlacedFault): boolean;
  /** All before the position has been read. It throws a `Halt` if a parent has grown too large. */
  moveTo(position: number): void;
  /** Copies what it still needs of the input. */
  save(): void;
  /** Ends all waiting, and gives the errors of the parents that are still open. */
  giveUp(): PlacedFault[];
}

const BATCH = 256;

function saveKept({ kept, outer }: FoundRecord): void {
  kept?.save();
  for (const { value } of outer) value?.bytes.save();
}

/** The findings are in input order, with the decoder's faults merged in. */
export class Findings {
  readonly locator: Locator;
  readonly limits: Limits;
  readonly skims: boolean;
  companion: Companion | undefined = undefined;
  private readonly buffer: ByteBuffer;
  private readonly cursor: Cursor;
  private readonly store = new TokenStore();
  private queue: Finding[] = [];
  /** How many have been taken, and how many were left then, as they wait for an outer value. */
  private taken = 0;
  private held = 0;
  private readonly decoding: DecodingFaults;
  private readonly milestones: Milestones;
  /** How many bytes are kept before what is still to be read. */
  private readonly lookBack: number;

  constructor(buffer: ByteBuffer, cursor: Cursor, limits: Limits, milestones: Milestones) {
    this.buffer = buffer;
    this.cursor = cursor;
    this.limits = limits;
    this.locator = new Locator(buffer, cursor.format && cursor.location);
    this.decoding = new DecodingFaults(buffer, cursor);
    this.milestones = milestones;
    this.skims = milestones.skims;
    this.lookBack = Math.max(LOOK_BACK_BYTES, milestones.lookBack);
  }

  /** Whether it is time to deliver. Bytes that are read again may hold any number of records. */
  get isFull(): boolean {
    return this.queue.length - this.held >= BATCH;
  }

  /** How many there have been. */
  get total(): number {
    return this.taken + this.queue.length;
  }

  take(): Finding[] {
    const wait = this.companion?.firstWait;
    const ready = wait ? this.queue.splice(0, wait.order - this.taken) : this.queue;
    if (!wait) this.queue = [];
    this.taken += ready.length;
    this.held = this.queue.length;
    return ready;
  }

  /** Locates the start of something that is no fault. */
  reach(position: number): Location {
    this.reportDecodingFaults(position);
    return this.locator.locate(position);
  }

  /** Opens a level in the innermost. */
  enter<Syntax>(
    key: OutlineKey,
    { name, attributes }: Ancestor,
    { start, end }: Span,
    waiting: Waiting,
    syntax: Syntax,
  ): Level<Syntax> {
    const { cursor } = this;
    const location = this.reach(start);
    // A cursor's levels are all of one format.
    const parent = cursor.level as Level<Syntax> | undefined;
    return (cursor.level = {
      name,
      attributes,
      start,
      end,
      parent,
      depth: depthOf(cursor) + 1,
      outline: this.count(key, start),
      location,
      waiting,
      syntax,
      place: undefined,
      ancestor: undefined,
      ancestors: undefined,
      holdings: undefined,
      watches: NO_WATCHES,
    });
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
    const all = this.decoding.areAhead ? this.decoding.addTo(faults, end) : faults;
    const index = cursor.counts[type.position]++;
    const ancestors = ancestorsOf(cursor);
    const outer = this.companion ? this.companion.cellsFor(type, start, end) : NO_CELLS;
    const kept = undefined;
    this.queue.push({
      kind: 'record',
      type,
      index,
      name,
      ancestors,
      start,
      end,
      location,
      faults: all,
      content,
      outer,
      kept,
    });
    return { type, ancestors, outer, path };
  }

  /** For a level that has been left at `inputEnd`, and is a record but for those inside it. */
  addParent(
    type: RecordType,
    { location, outline }: Level,
    name: string | number,
    kept: KeptBytes,
    inputEnd: number,
    { tape: content, faults }: { readonly tape: unknown; readonly faults: Fault[] },
  ): void {
    const { cursor } = this;
    const { start, end } = kept;
    markRecord(outline ?? cursor.level?.outline);
    cursor.isStrayReported = false;
    const index = cursor.counts[type.position]++;
    const ancestors = ancestorsOf(cursor);
    const outer = this.companion?.cellsFor(type, inputEnd, inputEnd) ?? NO_CELLS;
    this.queue.push({
      kind: 'record',
      type,
      index,
      name,
      ancestors,
      start,
      end,
      location,
      faults,
      content,
      outer,
      kept,
    });
  }

  /** How many records of a type there have been. */
  countOf({ position }: RecordType): number {
    return this.cursor.counts[position];
  }

  /** For clean records that follow one of their kind, with no fault of the decoder between. A skim only counts them. */
  addSiblings({ type, path }: Siblings, records: readonly FoundRecord[]): void {
    if (path) path.count += records.length;
    this.cursor.counts[type.position] += records.length;
    this.locator.goOnFrom(records[records.length - 1].location);
    if (!this.skims) this.queue.push(...records);
  }

  /** Gives a kernel's tokens in a form that is good for as long as their tapes may be looked at. */
  keep(tokens: Int32Array): Int32Array {
    // An outer value outlives its delivery.
    if (this.companion) return tokens.slice();
    return this.skims ? tokens : this.store.keep(tokens);
  }

  /** A copy of the cursor is due after the first record that ends here or later. */
  get nextCopy(): number {
    return this.companion?.isRecording ? Infinity : this.milestones.due;
  }

  isCopyDue(position: number): boolean {
    return position >= this.nextCopy;
  }

  /** For a position after a record, where the cursor holds all that the format knows. */
  addCopyIfDue(position: number): void {
    if (!this.isCopyDue(position) || this.companion?.firstWait) return;
    this.placeLevels();
    const location = this.reach(position);
    this.queue.push(...this.milestones.at(location));
  }

  /** For a fault outside the records that are read as a whole. It may be a parent's. */
  report(found: Fault): void {
    this.reportDecodingFaults(found.start);
    this.route(found);
  }

  /** For a fault that is no record's. */
  addFault(found: PlacedFault): void {
    this.queue.push({ kind: 'fault', fault: found });
  }

  /** Before a fatal fault: what waits goes on as it is, and no parent will end. */
  giveUp(): void {
    for (const found of this.companion?.giveUp() ?? []) this.addFault(found);
    this.companion = undefined;
  }

  /** Reports the decoder's faults before a position, none of which is in a record. */
  reportDecodingFaults(position: number): void {
    if (!this.decoding.areAhead) return;
    for (const found of this.decoding.takeBefore(position)) this.route(found);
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
  release(doneUntil: number): void {
    const { companion } = this;
    this.store.release();
    const position = Math.min(doneUntil, companion?.firstWait?.keepFrom ?? doneUntil);
    if (position <= this.buffer.start + this.lookBack) return;
    companion?.save();
    for (const finding of this.queue) if (finding.kind === 'record') saveKept(finding);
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

  private route(found: Fault): void {
    const placed = this.placed(found);
    if (!this.companion?.takeFault(placed)) this.addFault(placed);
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

  placeOf(level: Level): Place {
    return level.place ?? { location: level.location, ...excerpt(this.buffer, level, level.end) };
  }

  private count(key: OutlineKey, start: number): Outline | undefined {
    const { level, outline } = this.cursor;
    const parent = level ? level.outline : outline;
    return parent && countChild(parent, key, start, this.locator);
  }
}
