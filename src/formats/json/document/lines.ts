/** NDJSON: each line is read by itself, so that a fault costs no more than its line. */
import { fault, type Fault, type Span } from '../../../diagnostics/fault.js';
import { isSpace } from '../../../input/strings.js';
import type { FormatSetup } from '../../format.js';
import { limitFaultOf, sizeFault } from '../../limits.js';
import { findGluedRecord } from '../recovery/glued-line.js';
import type { ReadValue } from '../tokens/careful-lane.js';
import { bracketOf, RECORD_SEPARATOR, type Bracket } from '../tokens/lexer.js';
import { JsonDocument } from './document.js';
import type { Lanes } from './lanes.js';

const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];
/** A shorter line that the fast lane has left has a fault. A longer one may only have been too long for one scan. */
const LONG_LINE = 16 * 1024;

/** For a line that is an opening bracket and no more. */
function asPrettyPrinted(found: Fault): Fault {
  const advice = "in NDJSON a value has one line; if these have more, set the format option to 'json'";
  return { ...found, parameters: { ...found.parameters, advice } };
}

export class Lines {
  /** The start of the line being read, or of what is left of it. */
  doneUntil: number;
  private readonly setup: FormatSetup;
  private readonly lanes: Lanes;
  /** Set while the careful lane has the line: from its start to here, it goes on. */
  private searched: number | undefined = undefined;
  /** What is left of a line that is begun: more values, or more than may be held. */
  private rest: 'values' | 'too-long' | undefined = undefined;

  constructor(setup: FormatSetup, lanes: Lanes) {
    this.setup = setup;
    this.lanes = lanes;
    this.doneUntil = setup.start;
  }

  step(): boolean {
    const { buffer, findings, limits } = this.setup;
    const { fast } = this.lanes;
    while ((this.doneUntil < buffer.end || this.rest) && !findings.isFull) {
      if (fast && this.searched === undefined) {
        const stop = Math.min(buffer.end, this.doneUntil + limits.recordSize + 1);
        const next = fast.readLines(
          this.doneUntil,
          stop,
          buffer.closed || stop < buffer.end || stop - this.doneUntil > limits.recordSize,
        );
        this.doneUntil = fast.reached;
        if (next === 'more-bytes') return false;
        if (next === 'fast-lane') continue;
      }
      if (!this.readLine()) return false;
    }
    return findings.isFull;
  }

  /** Tells whether the line has come to its end. */
  private readLine(): boolean {
    const { buffer, limits } = this.setup;
    const start = this.doneUntil;
    const end = (this.searched = buffer.findLineEnd(this.searched ?? start, buffer.end));
    if (!this.rest && end - start > limits.recordSize) this.refuseLongLine(start);
    if (this.rest === 'too-long') this.doneUntil = end;
    if (end === buffer.end && !buffer.closed) return false;

    const line = this.trim(this.doneUntil, end);
    const next = line.start < line.end ? this.takeValue(line) : undefined;
    if (typeof next === 'number') {
      this.lanes.containers.passValues(1);
      this.rest = 'values';
      this.doneUntil = next;
      return true;
    }
    this.doneUntil = Math.min(end + 1, buffer.end);
    if (next === 'taken' || this.rest) this.lanes.containers.endLine(this.doneUntil);
    this.searched = this.rest = undefined;
    return true;
  }

  private refuseLongLine(start: number): void {
    const { limits } = this.setup;
    const head = this.trim(start, start + limits.recordSize);
    const step = head.start < head.end ? this.lanes.containers.select(this.bracketAt(head.start)) : undefined;
    this.lanes.rejectAtLimit(sizeFault(limits, 'this line', step ? head.start : start), step, head);
    this.rest = 'too-long';
  }

  private trim(lineStart: number, lineEnd: number): Span {
    const { buffer } = this.setup;
    let [start, end] = [lineStart, lineEnd];
    // Files that were joined bring their byte-order marks along.
    const isMark = (): boolean => BYTE_ORDER_MARK.every((byte, index) => buffer.byteAt(start + index) === byte);
    const isPadding = (byte: number): boolean => isSpace(byte) || byte === RECORD_SEPARATOR;
    while (start < end && (isPadding(buffer.byteAt(start)) || isMark())) start = buffer.boundary(start + 1);
    while (start < end && isSpace(buffer.byteAt(end - 1))) end--;
    return { start, end };
  }

  /** A broken line is most likely an object, and may be one that a filter would take. */
  private bracketAt(start: number): Bracket {
    return bracketOf(this.setup.buffer.byteAt(start)) ?? '{';
  }

  /** Takes the first value of a line. Gives the start of the next, if there is one. */
  private takeValue(line: Span): 'taken' | 'comments' | number {
    const { containers } = this.lanes;
    const bracket = this.bracketAt(line.start);
    const candidate = containers.select(bracket);
    if (!candidate || containers.parentStep(bracketOf(this.setup.buffer.byteAt(line.start))))
      return this.takeInside(line);
    let value: ReadValue;
    try {
      value = this.read(line);
    } catch (error) {
      this.lanes.rejectAtLimit(limitFaultOf(error), candidate, line);
      return 'taken';
    }
    const { tape, faults } = value;
    if (!tape && faults.every(({ code }) => code === 'json/comment')) {
      for (const found of faults) this.setup.findings.report(found);
      return 'comments';
    }
    const { buffer } = this.setup;
    const at = tape ? undefined : findGluedRecord(buffer, value, containers.syntax.samples[candidate.type.position]);
    if (at !== undefined) {
      containers.addRecord(candidate, this.lanes.readCutShort(line.start, { at, guess: undefined }), true);
      return at;
    }
    if (!tape && line.end === line.start + 1 && bracketOf(buffer.byteAt(line.start)))
      faults.push(...faults.splice(0).map(asPrettyPrinted));
    const step = tape ? containers.select(bracket, tape) : candidate;
    if (step) containers.addRecord(step, value, true);
    else if (faults.length > 0 || containers.hasStepsInside(bracket)) this.takeInside(value);
    else containers.skip(value);
    const { next } = value;
    if (next !== undefined)
      this.setup.findings.report(fault('json/multiple-values', { areLines: false }, next, next + 1));
    return next ?? 'taken';
  }

  private read({ start, end }: Span): ReadValue {
    const { lanes } = this;
    const long = !this.rest && end - start > LONG_LINE ? lanes.fast?.beginLong(start).read(end, true) : undefined;
    return typeof long === 'object' && long.end === end ? long : lanes.readCarefully(start, end, true);
  }

  /** What is not a record may hold some. */
  private takeInside({ start, end }: Span): 'taken' {
    this.lanes.containers.startText();
    new JsonDocument(this.setup, this.lanes, { kind: 'line', start, end: () => end }).readLine();
    return 'taken';
  }
}
