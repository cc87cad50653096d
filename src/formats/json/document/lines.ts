/** NDJSON: each line is read by itself, so that a fault costs no more than its line. */
import type { Span } from '../../../diagnostics/fault.js';
import { isSpace } from '../../../input/strings.js';
import type { FormatSetup } from '../../format.js';
import { refuseSize } from '../../limits.js';
import { bracketOf, type Bracket } from '../tokens/lexer.js';
import { JsonDocument } from './document.js';
import type { Lanes } from './lanes.js';

const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];
/** A shorter line that the fast lane has left has a fault. A longer one may only have been too long for one scan. */
const LONG_LINE = 16 * 1024;

export class Lines {
  /** The start of the line being read. */
  doneUntil: number;
  private readonly setup: FormatSetup;
  private readonly lanes: Lanes;
  /** Set while the careful lane has the line: from its start to here, it goes on. */
  private searched: number | undefined = undefined;

  constructor(setup: FormatSetup, lanes: Lanes) {
    this.setup = setup;
    this.lanes = lanes;
    this.doneUntil = setup.start;
  }

  step(): boolean {
    const { buffer, findings, limits } = this.setup;
    const { fast } = this.lanes;
    while (this.doneUntil < buffer.end && !findings.isFull) {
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
    return this.doneUntil < buffer.end;
  }

  /** Tells whether the line has come to its end. */
  private readLine(): boolean {
    const { buffer, limits } = this.setup;
    const start = this.doneUntil;
    const end = (this.searched = buffer.findLineEnd(this.searched ?? start, buffer.end));
    if (end - start > limits.recordSize) refuseSize(limits, 'this line', start);
    if (end === buffer.end && !buffer.closed) return false;
    this.searched = undefined;
    const line = this.trim(start, end);
    if (line.start < line.end) this.takeLine(line, end);
    this.doneUntil = Math.min(end + 1, buffer.end);
    return true;
  }

  private trim(lineStart: number, lineEnd: number): Span {
    const { buffer } = this.setup;
    let [start, end] = [lineStart, lineEnd];
    // Files that were joined bring their byte-order marks along.
    const isMark = (): boolean => BYTE_ORDER_MARK.every((byte, index) => buffer.byteAt(start + index) === byte);
    while (start < end && (isSpace(buffer.byteAt(start)) || isMark())) start = buffer.boundary(start + 1);
    while (start < end && isSpace(buffer.byteAt(end - 1))) end--;
    return { start, end };
  }

  private takeLine(line: Span, lineEnd: number): void {
    // A broken line is most likely an object, and may be one that a filter would take.
    const taken = this.takeWhole(line, bracketOf(this.setup.buffer.byteAt(line.start)) ?? '{');
    if (taken === 'comments') return;
    if (taken === 'not-a-record')
      for (const document = new JsonDocument(this.setup, this.lanes, line); document.step(););
    this.lanes.containers.endLine(Math.min(lineEnd + 1, this.setup.buffer.end));
  }

  /** A line that is not a record may hold some. */
  private takeWhole({ start, end }: Span, bracket: Bracket): 'done' | 'comments' | 'not-a-record' {
    const { containers, fast } = this.lanes;
    const candidate = containers.select(bracket);
    if (!candidate) return 'not-a-record';
    const long = end - start > LONG_LINE ? fast?.beginLong(start).read(end, true) : undefined;
    const value = typeof long === 'object' && long.end === end ? long : this.lanes.readCarefully(start, end);
    const { tape, faults } = value;
    if (!tape && faults.every(({ code }) => code === 'json/comment')) {
      for (const found of faults) this.setup.findings.report(found);
      return 'comments';
    }
    const step = tape ? containers.select(bracket, tape) : candidate;
    if (step) containers.addRecord(step, value, true);
    else if (faults.length > 0 || containers.hasStepsInside(bracket)) return 'not-a-record';
    else containers.skip(start);
    return 'done';
  }
}
