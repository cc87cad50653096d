import { byPosition, fault, Halt, type Fault, type Place, type Span } from '../diagnostics/fault.js';
import type { Ancestor, Location } from '../events.js';
import type { FoundRecord } from './format.js';
import { excerpt, LOOK_BACK } from '../input/excerpt.js';
import { Locator } from '../input/locator.js';
import { utf8Length } from '../input/strings.js';
import type { TextBuffer } from '../input/text-buffer.js';
import type { RecordType } from '../model/model.js';
import { Outline, type OutlineKey } from './outline.js';

/** A fault outside the records, located while its text was at hand. */
type PlacedFault = Fault & { readonly place: Place };

/** An open element, object or array that is not a record. With the position, these are all the state between records. */
interface Level extends Span, Ancestor {
  readonly parent: Level | undefined;
  readonly depth: number;
  readonly outline: Outline | undefined;
  readonly location: Location;
  /** Taken before the opener's text is released, for it is blamed if it is never closed. */
  place: Place | undefined;
  /** Made for the first record inside, and shared by the others. */
  ancestors: readonly Ancestor[] | undefined;
}

const BATCH = 256;
const NO_ANCESTORS: readonly Ancestor[] = Object.freeze([]);
const NO_FAULTS: readonly Fault[] = [];

function ancestorsAt(level: Level | undefined): readonly Ancestor[] {
  if (!level) return NO_ANCESTORS;
  if (level.ancestors) return level.ancestors;
  const ancestors: Ancestor[] = [];
  for (let at: Level | undefined = level; at; at = at.parent) {
    ancestors.push(Object.freeze({ name: at.name, attributes: Object.freeze(at.attributes) }));
  }
  return (level.ancestors = Object.freeze(ancestors.reverse()));
}

/** What a format has found and the reader has yet to deliver, in input order, with the decoder's faults merged in. */
export class Findings {
  readonly outline = new Outline({ line: 1, column: 1, offset: 0 });
  /** The innermost level that is open. */
  level: Level | undefined;
  readonly locator: Locator;
  private readonly buffer: TextBuffer;
  private readonly recordSize: number;
  private queue: (FoundRecord | PlacedFault)[] = [];
  /** The decoder's faults before this position have been taken. */
  private merged = 0;
  /** Invalid bytes are reported once for a record, and once between two. */
  private strayReported = false;

  constructor(buffer: TextBuffer, recordSize: number) {
    this.buffer = buffer;
    this.locator = new Locator(buffer);
    this.recordSize = recordSize;
  }

  /** How many levels are open. */
  get depth(): number {
    return this.level ? this.level.depth : 0;
  }

  /** Whether it is time to deliver. Text that is read again may hold any number of records. */
  get isFull(): boolean {
    return this.queue.length >= BATCH;
  }

  take(): (FoundRecord | PlacedFault)[] {
    const queue = this.queue;
    this.queue = [];
    return queue;
  }

  enter(key: OutlineKey, { name, attributes }: Ancestor, start: number, end: number): void {
    const location = this.reach(start);
    const outline = this.visit(key, location);
    const [parent, depth] = [this.level, this.depth + 1];
    this.level = {
      name,
      attributes,
      start,
      end,
      parent,
      depth,
      outline,
      location,
      place: undefined,
      ancestors: undefined,
    };
  }

  leave(): void {
    this.level = this.level?.parent;
  }

  /** Counts a value that is neither a record nor a level. */
  skip(key: OutlineKey, start: number): void {
    this.visit(key, this.reach(start));
  }

  record(
    type: RecordType,
    key: OutlineKey,
    name: string | number,
    span: Span,
    faults: Fault[],
    content: unknown,
  ): void {
    const { start, end } = span;
    const location = this.reach(start);
    // The formats have bounded the characters, of which each takes up to three bytes.
    if ((end - start) * 3 > this.recordSize && utf8Length(this.buffer.slice(start, end)) > this.recordSize) {
      this.refuseSize(`this ${type.name}`, start);
    }
    (this.visit(key, location) ?? this.level?.outline)?.markRecord();
    this.strayReported = false;
    const decoding = this.takeDecodingFaults(end);
    this.strayReported = false;
    // What else is wrong with an invalid byte goes without saying.
    const stray = decoding.find(({ code }) => code === 'input/invalid-bytes');
    const all = decoding.length === 0 ? faults : [...decoding, ...faults.filter((f) => f.start !== stray?.start)];
    this.queue.push({ type, name, ancestors: ancestorsAt(this.level), start, end, location, faults: all, content });
  }

  /** Adds a fault outside the records. */
  report(found: Fault): void {
    this.settle(found.start);
    this.queue.push(this.placed(found));
  }

  /** Points a fault at the opener of the innermost level. */
  atLevel(found: Fault): Fault {
    const level = this.level;
    return level ? { ...found, start: level.start, end: level.end, place: this.placeOf(level) } : found;
  }

  refuseSize(what: string, start: number): never {
    throw new Halt(fault('limit/record-size', { what, limit: this.recordSize }, start, start + 1));
  }

  /** The input ends inside something: the construct at `opener`, or else the innermost level. */
  refuseTruncated(inside: string, opener?: Span): never {
    const { start, end } = opener ?? { start: this.buffer.end, end: this.buffer.end };
    const related = [{ message: 'the input ends here', start: this.buffer.end }];
    const found = { ...fault('input/truncated', { inside }, start, end), related };
    throw new Halt(opener ? found : this.atLevel(found));
  }

  /** Locates a fault outside the records. Its excerpt ends with its token, as what follows may not have arrived. */
  placed(found: Fault): PlacedFault {
    const place = found.place ?? {
      location: this.locator.locate(found.start),
      ...excerpt(this.buffer, found, found.end),
    };
    return { ...found, place };
  }

  /** Reports the decoder's faults before a position, none of which is in a record. */
  settle(position: number): void {
    for (const found of this.takeDecodingFaults(position)) this.queue.push(this.placed(found));
  }

  /** Lets go of the text before a position, once all that was found there has been delivered. */
  release(position: number): void {
    if (position === 0) return;
    for (let level = this.level; level && !level.place; level = level.parent) level.place = this.placeOf(level);
    this.locator.anchor(position, this.locator.locate(position));
    this.buffer.release(position - LOOK_BACK - 1);
  }

  private placeOf(level: Level): Place {
    return level.place ?? { location: level.location, ...excerpt(this.buffer, level, level.end) };
  }

  private reach(position: number): Location {
    this.settle(position);
    return this.locator.locate(position);
  }

  private visit(key: OutlineKey, location: Location): Outline | undefined {
    return (this.level ? this.level.outline : this.outline)?.visit(key, location);
  }

  private takeDecodingFaults(before: number): readonly Fault[] {
    const buffer = this.buffer;
    const { notes, strays, encoding } = buffer;
    if (before <= this.merged || (notes.length === 0 && strays.length === 0)) return NO_FAULTS;
    const faults = notes.splice(0, notes.filter(({ start }) => start < before).length);
    const stray = strays.at(buffer.straysBefore(this.merged)) ?? Infinity;
    if (stray < before && !this.strayReported) {
      faults.push(fault('input/invalid-bytes', { encoding }, stray, stray + 1));
      this.strayReported = true;
    }
    this.merged = before;
    return faults.sort(byPosition);
  }
}
