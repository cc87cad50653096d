import type { Span } from '../../../diagnostics/fault.js';
import type { Format, FormatSetup, FoundRecord } from '../../format.js';
import { isSpace } from '../../../input/strings.js';
import type { Spots } from '../../binding.js';
import { JsonBinder, jsonSelector } from '../bind/binder.js';
import { JsonDocument } from './document.js';
import { bracketOf, type Bracket } from '../tokens/lexer.js';
import { RecordReader } from './record.js';
import { rootSteps, select, stepsInside, type Steps } from './selection.js';

const BYTE_ORDER_MARK = 0xfeff;

/** NDJSON: each line is read by itself, so that a fault costs no more than its line. */
export class LinesFormat implements Format {
  readonly selector = jsonSelector;
  /** The start of the line being read. */
  settled: number;
  private readonly setup: FormatSetup;
  private readonly steps: Steps;
  private readonly reader: RecordReader;
  private readonly binder: JsonBinder;
  /** From `settled` to here the line goes on. */
  private searched: number;
  /** How many lines with a value have been read. */
  private count = 0;

  constructor(setup: FormatSetup) {
    this.setup = setup;
    this.steps = rootSteps(setup.types, 'ndjson');
    this.reader = new RecordReader(setup);
    this.binder = new JsonBinder(setup);
    this.settled = this.searched = setup.start;
  }

  step(): boolean {
    const { buffer } = this.setup;
    if (this.searched === buffer.end) {
      if (buffer.closed) this.line(buffer.end);
      return false;
    }
    const { text, start: base, end } = buffer.pieceAt(this.searched);
    let cr = text.indexOf('\r', this.searched - base);
    let lf = text.indexOf('\n', this.searched - base);
    while (cr >= 0 || lf >= 0) {
      const lineEnd = cr < 0 || (lf >= 0 && lf < cr) ? lf : cr;
      this.line(base + lineEnd);
      this.settled = base + lineEnd + 1;
      if (lineEnd === lf) lf = text.indexOf('\n', lf + 1);
      else cr = text.indexOf('\r', cr + 1);
    }
    this.checkSize((this.searched = end));
    return true;
  }

  bind(record: FoundRecord): unknown {
    return this.binder.bind(record);
  }

  spots(record: FoundRecord): Spots {
    return this.binder.spots(record);
  }

  private checkSize(end: number): void {
    if (end - this.settled > this.setup.limits.recordSize) this.setup.findings.refuseSize('this line', this.settled);
  }

  private line(lineEnd: number): void {
    const { buffer } = this.setup;
    this.checkSize(lineEnd);
    let [start, end] = [this.settled, lineEnd];
    // Files that were joined bring their byte-order marks along.
    let first = buffer.codeAt(start);
    while (start < end && (isSpace(first) || first === BYTE_ORDER_MARK)) first = buffer.codeAt(++start);
    while (start < end && isSpace(buffer.codeAt(end - 1))) end--;
    if (start === end) return;
    // A broken line is most likely an object, and may be one that a filter would take.
    if (!this.takeWhole({ start, end }, bracketOf(first) ?? '{')) {
      const document = new JsonDocument(this.setup, this.reader, this.steps, { start, end });
      while (document.step());
      this.count++;
    }
  }

  /** Gives false if the line is no record itself, but may hold some. */
  private takeWhole(line: Span, bracket: Bracket): boolean {
    const { findings } = this.setup;
    const candidate = select(this.steps, '$', bracket);
    if (!candidate) return false;
    const { value, faults } = this.reader.read(line.start, line.end);
    if (value === undefined && faults.every(({ code }) => code === 'json/comment')) {
      for (const found of faults) findings.report(found);
      return true;
    }
    const step = candidate.test.filter && value !== undefined ? select(this.steps, '$', bracket, value) : candidate;
    if (step) findings.record(step.type, '$', this.count, line, faults, value);
    else if (faults.length > 0 || stepsInside(this.steps, '$', bracket).length > 0) return false;
    else findings.skip('$', line.start);
    this.count++;
    return true;
  }
}
