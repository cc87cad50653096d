import { fault, type Span } from '../../../diagnostics/fault.js';
import type { FormatSetup, Scan } from '../../format.js';
import { isSpace } from '../../../input/strings.js';
import type { RecordType } from '../../../model/model.js';
import { letsRecordNest } from '../../../model/plans/plan.js';
import { Cuts, explainCut, refuseDepth, type Cut } from '../../cuts.js';
import { Framer, judgeCloser } from '../recovery/framing.js';
import { containerName, unclosed } from '../tokens/grammar.js';
import { bracketOf, isCloser, isValueStart, Lexer, type Bracket, type Token } from '../tokens/lexer.js';
import type { RecordReader, RecordReading } from './record.js';
import { select, stepsInside, type Steps } from './selection.js';
import { Structure } from './structure.js';

const COMMA = 44;
/** How far past `recordSize` the lexer may look, for the token that shows that a record has ended. */
const MARGIN = 1024;

/** Finds the records in a JSON text: the whole input, or one line of NDJSON. */
export class JsonDocument {
  private readonly setup: FormatSetup;
  private readonly reader: RecordReader;
  private readonly line: Span | undefined;
  private readonly lexer: Lexer;
  private readonly structure: Structure;
  private readonly cuts = new Cuts();
  /** Frames a record, or looks ahead. */
  private detour: Scan<void> | undefined;
  private framing: { readonly framer: Framer; readonly type: RecordType } | undefined;
  /** The start of a value that a filter has passed over. */
  private notARecord = -1;

  constructor(setup: FormatSetup, reader: RecordReader, steps: Steps, line?: Span) {
    const start = line?.start ?? setup.start;
    this.setup = setup;
    this.reader = reader;
    this.line = line;
    this.lexer = new Lexer(setup.buffer, start, start, false);
    this.structure = new Structure(setup, this.lexer, steps);
  }

  get settled(): number {
    return this.framing?.framer.start ?? this.structure.comma ?? this.lexer.start;
  }

  /** Reads on until enough has been found, and tells whether it could do more without more text. */
  step(): boolean {
    const { lexer, horizon } = this;
    const end = this.textEnd() ?? this.setup.buffer.end;
    lexer.stop = Math.min(horizon, end);
    lexer.final = lexer.stop === this.textEnd() && lexer.stop < horizon;
    const outcome = this.read();
    if (outcome === 'full') return true;
    if (outcome === 'ended' || lexer.isLookingAhead) return false;
    if (lexer.stop < this.horizon) return lexer.stop < end || lexer.stop === this.textEnd();
    const { framing } = this;
    if (framing && this.cutShort(framing.framer, framing.type, 'recordSize')) return true;
    return this.setup.findings.refuseSize(framing ? `this ${framing.type.name}` : 'the token here', this.settled);
  }

  /** Nothing is looked at past the limit, so that reaching it does not depend on how much text has come. */
  private get horizon(): number {
    return this.settled + this.setup.limits.recordSize + MARGIN;
  }

  /** Where the text ends, once that is known. */
  private readonly textEnd = (): number | undefined => {
    const { buffer } = this.setup;
    return this.line?.end ?? (buffer.closed ? buffer.end : undefined);
  };

  /** Reads as far as the lexer may look. It pauses when enough has been found. */
  private read(): 'ended' | 'starved' | 'full' {
    // A line is read in one go.
    const isFull = (): boolean => !this.line && this.setup.findings.isFull;
    for (;;) {
      if (this.detour && !this.detour.next().done) return 'starved';
      this.detour = undefined;
      while (!isFull() && this.takePlainRecord());
      if (isFull()) return 'full';
      const token = this.lexer.next();
      if (token === 'more') return 'starved';
      if (token === 'end') return this.finish();
      this.take(token);
    }
  }

  /** The way of nearly all records: it is taken whole, with the comma after it, and no token is made. */
  private takePlainRecord(): boolean {
    const { lexer, structure } = this;
    const { container } = structure;
    const code = container.bracket && structure.expectsValue ? lexer.peek() : -1;
    const bracket = bracketOf(code);
    const step = code < 0 ? undefined : select(container.steps, container.name, bracket);
    if (!step || lexer.start === this.notARecord || this.cuts.at(lexer.start)) return false;
    const reading = this.reader.readAhead(lexer.start, lexer.stop);
    if (!reading) return false;
    this.deliver(step.type, bracket, reading);
    if (container.bracket !== '[' || lexer.end !== reading.end || lexer.buffer.codeAt(reading.end) !== COMMA)
      return false;
    lexer.seek(reading.end + 1);
    structure.comma = reading.end;
    structure.expecting = 'item';
    return true;
  }

  private take(token: Token): void {
    const { lexer, structure } = this;
    if (token === 'comment') return this.setup.findings.report(fault('json/comment', {}, lexer.start, lexer.end));
    if (!this.line && lexer.final && lexer.end === lexer.stop) this.checkCutOff(token);
    if (!isValueStart(token)) {
      if (!structure.takePunctuation(token) && isCloser(token)) this.detour = this.judgeCloser(token);
      return;
    }
    if (!structure.startsValue(token)) return;
    const { steps, name } = structure.container;
    const bracket = token === '{' || token === '[' ? token : undefined;
    const step = lexer.start === this.notARecord ? undefined : select(steps, name, bracket);
    if (step) this.detour = this.frameRecord(step.type, token, bracket);
    else if (bracket) structure.enter(bracket);
    else structure.skipScalar(token);
  }

  /** A token that the input ends in is cut off, rather than wrong. */
  private checkCutOff(token: Token): void {
    const { start } = this.lexer;
    const { findings } = this.setup;
    if (token === 'open-comment') findings.refuseTruncated('a comment', { start, end: start + 2 });
    if (token === 'open-string') findings.refuseTruncated('a string', { start, end: start + 1 });
    if (token === 'word' && findings.depth > 0) this.finish();
  }

  private *judgeCloser(closer: '}' | ']'): Scan<void> {
    const remaining = yield* judgeCloser(closer, this.lexer, this.structure.brackets(), this.textEnd);
    while (this.setup.findings.depth > remaining) this.structure.leave();
  }

  private *frameRecord(type: RecordType, first: Token, bracket: Bracket | undefined): Scan<void> {
    const { lexer } = this;
    const { limits } = this.setup;
    const cut = this.cuts.at(lexer.start);
    if (cut) return this.deliverCut(type, lexer.start, cut);

    const framer = new Framer(lexer, this.structure.brackets(), this.textEnd);
    this.framing = { framer, type };
    const ending = yield* framer.frame(first, limits.depth);
    if (ending !== 'closed' && this.cutShort(framer, type, ending === 'too-deep' ? 'depth' : undefined)) return;
    if (ending === 'too-deep') refuseDepth(limits, lexer);
    if (ending === 'text-ends' && !this.line) this.refuseCutOff(framer);
    this.framing = undefined;
    this.deliver(type, bracket, this.reader.read(framer.start, framer.end));
  }

  /** Rejects a record that is never closed, if it holds what could be the next, and tells whether it did. */
  private cutShort(framer: Framer, type: RecordType, limit: Cut['guess']): boolean {
    if (framer.parts.length === 0 || (limit && letsRecordNest(type.plan))) return false;
    const cut =
      this.cuts.note(framer.openParts(limit !== undefined), this.lexer.end, limit) && this.cuts.at(framer.start);
    if (!cut) return false;
    this.framing = this.detour = undefined;
    this.deliverCut(type, framer.start, cut);
    return true;
  }

  private deliverCut(type: RecordType, start: number, cut: Cut): void {
    const { buffer } = this.setup;
    let end = cut.at;
    while (isSpace(buffer.codeAt(end - 1)) || buffer.codeAt(end - 1) === COMMA) end--;
    const { faults } = this.reader.read(start, end);
    faults.push(explainCut(faults.pop() ?? unclosed('{', start), cut));
    this.deliver(type, '{', { start, end, value: undefined, faults });
    this.lexer.seek(cut.at);
    this.structure.expecting = 'value';
  }

  private refuseCutOff({ start, parts }: Framer): never {
    const { buffer, findings } = this.setup;
    const opener = parts.at(-1)?.start ?? start;
    const bracket = bracketOf(buffer.codeAt(opener));
    return findings.refuseTruncated(bracket ? `an ${containerName(bracket)}` : 'a value', {
      start: opener,
      end: opener + 1,
    });
  }

  /** A value that a filter passes over is read again as structure, if there is anything to find in it. */
  private deliver(candidate: RecordType, bracket: Bracket | undefined, reading: RecordReading): void {
    const { lexer, structure } = this;
    const { findings } = this.setup;
    const { steps, name } = structure.container;
    const { value, faults } = reading;
    const type = value === undefined ? candidate : select(steps, name, bracket, value)?.type;
    if (type) {
      findings.record(type, structure.outlineKey, name, reading, faults, value);
    } else if (faults.length === 0 && stepsInside(steps, name, '{').length === 0) {
      findings.skip(structure.outlineKey, reading.start);
    } else {
      lexer.seek((this.notARecord = reading.start));
      structure.expecting = 'value';
      return;
    }
    lexer.seek(reading.end);
    structure.endRecord(value === undefined);
  }

  private finish(): 'ended' {
    const { structure } = this;
    const { findings } = this.setup;
    const { bracket } = structure.container;
    if (!this.line && bracket) findings.refuseTruncated(`an ${containerName(bracket)}`);
    if (!this.line && structure.expectsValue) findings.refuseTruncated('its comments, before any value');
    if (bracket) structure.report(findings.atLevel(unclosed(bracket, 0)));
    while (findings.depth > 0) structure.leave();
    return 'ended';
  }
}
