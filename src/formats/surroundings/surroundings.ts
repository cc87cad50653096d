/**
 * Beside the findings, for a model with `outer` or `within`: it hands outer values to the records that ask for them, and
 * cuts records out of their parents. A format tells it what it finds, and the other models never pay for it.
 */
import { fault, isBeyondRepair, Halt } from '../../diagnostics/fault.js';
import type { RecordType } from '../../model/model.js';
import type { OuterField } from '../../model/surroundings.js';
import type { Level } from '../cursor.js';
import type { Companion, PlacedFault } from '../findings.js';
import type { FormatSetup } from '../format.js';
import { sizeFault } from '../limits.js';
import { cellOf, EMPTY_CELL, holdingFor, NO_CELLS, type Cell, type Holding, type OuterValue } from './holdings.js';
import { KeptBytes } from './kept-bytes.js';
import { Recordings, type Recorded, type Recorder, type Recording } from './recordings.js';
import { Waits, type Wait } from './waits.js';

/** An attribute of the holder itself has come with its start tag, if at all. A name comes before all that it names. */
function mayComeLater({ field, step }: Holding): boolean {
  const { names } = field.path;
  return step < names.length && !names[step].isAttribute;
}

export class Surroundings<Own extends Recorder = Recorder> implements Companion {
  readonly recordings = new Recordings<Own>();
  private readonly setup: FormatSetup;
  private readonly syntax: 'xml' | 'json';
  private readonly waits: Waits;
  /** The values that were given up for their size, until their levels end. */
  private readonly tooLarge = new Map<Level, Recording>();

  constructor(setup: FormatSetup, syntax: 'xml' | 'json') {
    this.setup = setup;
    this.syntax = syntax;
    this.waits = new Waits(setup.limits);
    setup.findings.companion = this;
  }

  get firstWait(): Wait | undefined {
    return this.waits.first;
  }

  get isRecording(): boolean {
    return !this.recordings.isEmpty || this.tooLarge.size > 0;
  }

  keep(start: number, end: number): KeptBytes {
    return new KeptBytes(this.setup.buffer, this.setup.findings.locator.locate(start), end);
  }

  /** Starts a recording of the innermost level: as a parent, or else as the value of some holdings. */
  record(level: Level, type: RecordType | undefined, holdings: readonly Holding[], recorder: Own): void {
    const { buffer, cursor } = this.setup;
    cursor.isStrayReported = false;
    const bytes = new KeptBytes(buffer, level.location, level.end);
    this.recordings.open({ level, bytes, recorder, type, holdings });
  }

  /** Before a record is added, or a parent opened. Its bytes are left out `from` a position, if that is given. */
  cutOut(type: RecordType, start: number, from: number | undefined): void {
    const { recordings } = this;
    this.moveTo(start);
    if (recordings.values.length > 0 || this.tooLarge.size > 0) this.dropValuesAround(type);
    if (from !== undefined) recordings.cut(from);
  }

  /** Tells the parent that something of its own starts at a position. */
  endGap(position: number): void {
    const { recordings } = this;
    const { findings } = this.setup;
    if (recordings.isCut) recordings.parent?.bytes.resume(findings.reach(position));
    else findings.reportDecodingFaults(position);
    recordings.isInGap = false;
  }

  /** Gives holdings the value that ends at a position. One that is broken is undefined, and hides the one before it. */
  fill(holdings: readonly Holding[], value: OuterValue | undefined, end: number): void {
    this.moveTo(end);
    if (value) value.tape.kept = value.bytes;
    else for (const { field } of holdings) this.setup.binding.outerMatches.set(field.path, true);
    for (let index = 0; index < holdings.length; index++) {
      const holding = holdings[index];
      if (holding.isGivenUp && value) this.reportLate(holding.field, value);
      holding.isGivenUp = false;
      if (holding.cell && this.waits.first && this.waits.end(holding)) holding.cell.value = value;
      else holding.cell = cellOf(value);
    }
  }

  /**
   * Leaves the innermost level, which ends at a position. `finish` gives what a recording of it holds. If the level was a
   * parent, it is for the format to add that.
   */
  leave<Result extends Recorded>(
    end: number,
    finish: (recording: Recording<Own>) => Result,
  ): { recording: Recording<Own>; recorded: Result } | undefined {
    const { cursor, findings } = this.setup;
    const { level } = cursor;
    if (!level) return undefined;
    findings.reportDecodingFaults(end);
    this.moveTo(end);
    if (this.waits.first) this.waits.endAll(level.holdings);
    if (this.tooLarge.size > 0) this.refuseValue(level, end);
    let parent;
    for (let recording; (recording = this.recordings.close(level));) {
      const recorded = finish(recording);
      const { tape, faults } = recorded;
      const { bytes, holdings, type } = recording;
      if (tape) tape.kept = bytes;
      if (type) parent = { recording, recorded };
      else
        this.fill(holdings, tape && !faults.some(isBeyondRepair) ? { tape, token: tape.root, bytes } : undefined, end);
    }
    findings.leave();
    return parent;
  }

  cellsFor(type: RecordType, keepFrom: number, end: number): readonly Cell[] {
    const { waits } = this;
    const order = this.setup.findings.total;
    waits.expire(end, order);
    const fields = type.outer[this.syntax]?.fields;
    if (!fields) return NO_CELLS;
    const cells: Cell[] = [];
    for (let index = 0; index < fields.length; index++) {
      const holding = holdingFor(this.setup.cursor.level, fields[index]);
      if (holding && !holding.cell && mayComeLater(holding)) {
        holding.cell = cellOf(undefined);
        holding.wasAwaited = true;
        waits.begin({ holding, since: end, order, keepFrom });
      }
      cells.push(holding?.cell ?? EMPTY_CELL);
    }
    return cells;
  }

  takeFault(found: PlacedFault): boolean {
    const { values, isInGap, parent } = this.recordings;
    for (const { recorder } of values) recorder.report(found);
    if (isInGap || !parent) return false;
    const { findings, limits } = this.setup;
    const related = found.related?.map((other) =>
      'start' in other ? { ...other, location: findings.locator.locate(other.start) } : other,
    );
    // It has its place, so its position only serves to sort it among the others.
    const start = parent.bytes.ownPosition(found.start);
    // Whether reading gets past the limit before it is noticed depends on the chunks.
    if (start - parent.bytes.start <= limits.recordSize) parent.recorder.report({ ...found, related, start });
    return true;
  }

  moveTo(position: number): void {
    const { parent, values } = this.recordings;
    if (this.waits.first) this.waits.expire(position, this.setup.findings.total);
    if (parent && this.outgrows(parent, position)) throw new Halt(this.sizeFault(parent, `this ${parent.type?.name}`));
    for (let index = values.length - 1; index >= 0; index--) {
      if (this.outgrows(values[index], position)) this.tooLarge.set(values[index].level, values.splice(index, 1)[0]);
    }
  }

  save(): void {
    for (const { bytes } of [...this.recordings.parents, ...this.recordings.values]) bytes.save();
    for (let { level } = this.setup.cursor; level; level = level.parent) {
      for (const { cell } of level.holdings ?? []) cell?.value?.bytes.save();
    }
  }

  giveUp(): PlacedFault[] {
    const faults = this.recordings.parents.flatMap(({ recorder }) => recorder.faults);
    this.waits.expire(Infinity, Infinity);
    return faults.filter((found): found is PlacedFault => isBeyondRepair(found) && found.place !== undefined);
  }

  private outgrows(recording: Recording<Own>, position: number): boolean {
    recording.bytes.extendTo(position);
    return this.recordings.sizeOf(recording) > this.setup.limits.recordSize;
  }

  /** No value holds the record that asks for it. */
  private dropValuesAround({ position }: RecordType): void {
    const { values } = this.recordings;
    for (let index = values.length - 1; index >= 0; index--) {
      const value = values[index];
      value.holdings = value.holdings.filter(({ field }) => field.owner !== position);
      if (value.holdings.length === 0) values.splice(index, 1);
    }
    for (const [level, { holdings }] of this.tooLarge) {
      if (holdings.every(({ field }) => field.owner === position)) this.tooLarge.delete(level);
    }
  }

  private sizeFault({ level }: Recording, what: string): PlacedFault {
    const { findings, limits } = this.setup;
    // It has no position, as its bytes are gone.
    return { ...sizeFault(limits, what, -1), place: findings.placeOf(level) };
  }

  private refuseValue(level: Level, end: number): void {
    const recording = this.tooLarge.get(level);
    if (!recording) return;
    this.tooLarge.delete(level);
    const { holdings } = recording;
    const what = `the value of the outer field ${holdings[0].field.key}`;
    this.setup.findings.addFault({ ...this.sizeFault(recording, what), severity: 'error' });
    this.fill(holdings, undefined, end);
  }

  private reportLate({ key, owner }: OuterField, { bytes }: OuterValue): void {
    const { findings, types, limits } = this.setup;
    const parameters = { field: key, type: types[owner].name, limit: limits.recordSize };
    findings.addFault({ ...fault('model/late-value', parameters, bytes.start, bytes.end), place: bytes.place(bytes) });
  }
}

/** Whether a model has any use for surroundings in a syntax. */
export function hasSurroundings(types: readonly RecordType[], syntax: 'xml' | 'json'): boolean {
  return types.some(({ outer, isParent }) => isParent || outer[syntax] !== undefined);
}

/** Whether a checkpoint may follow a level that is no parent. */
export function wasAwaited({ holdings }: Level): boolean {
  return holdings !== undefined && holdings.some((holding) => holding.wasAwaited);
}

/** Whether any outer field is a `name()`. */
export function asksForNames(types: readonly RecordType[], syntax: 'xml' | 'json'): boolean {
  return types.some(({ outer }) => outer[syntax]?.fields.some(({ path }) => path.names.length === 0));
}
