/** Finds the records in a JSON text: the whole input, or a part of it. It picks the lane as it goes. */
import { fault } from '../../../diagnostics/fault.js';
import { isSpace } from '../../../input/strings.js';
import { letsRecordNest } from '../../../model/plans/plan.js';
import type { JsonTest } from '../../../model/selectors/jsonpath.js';
import { depthOf } from '../../cursor.js';
import { cutAt, explainCut, noteCuts, type Cut } from '../../cuts.js';
import type { FormatSetup, Pausable } from '../../format.js';
import { limitFaultOf, refuseDepth, refuseSize } from '../../limits.js';
import type { Step } from '../../selection.js';
import type { JsonFastLane } from '../fast-lane/fast-lane.js';
import type { LongValue } from '../fast-lane/long-value.js';
import { Framer, judgeCloser, mayEndOutside } from '../recovery/framing.js';
import type { ReadValue } from '../tokens/careful-lane.js';
import { containerName, syntaxFault, unclosed } from '../tokens/grammar.js';
import { bracketOf, isCloser, isValueStart, Lexer, type Bracket, type Token } from '../tokens/lexer.js';
import type { Containers } from './containers.js';
import type { Lanes } from './lanes.js';
import { Structure } from './structure.js';

const COMMA = 44;
/** How far past `recordSize` the lexer may look, for the token that shows that a record has ended. */
const MARGIN = 1024;

/** A line of NDJSON, or a text of a sequence. What is left open at its end is an error, and no more. */
interface Part {
  readonly kind: 'line' | 'text';
  readonly start: number;
  /** Undefined until it is known. */
  readonly end: () => number | undefined;
}

export class JsonDocument {
  hasEnded = false;
  private readonly setup: FormatSetup;
  private readonly lanes: Lanes;
  private readonly containers: Containers;
  private readonly part: Part | undefined;
  private readonly lexer: Lexer;
  private readonly structure: Structure;
  /** Frames a record, or looks ahead. */
  private detour: Pausable<void> | undefined = undefined;
  private framing: { readonly framer: Framer; readonly step: Step<JsonTest> } | undefined = undefined;
  /** A record that the fast lane is reading window by window. */
  private long: LongValue | undefined = undefined;
  /** Where the fast lane last gave up. */
  private doubt = -1;
  /** The start of a value that a filter has passed over. */
  private notARecord = -1;

  constructor(setup: FormatSetup, lanes: Lanes, part?: Part) {
    const start = part?.start ?? setup.start;
    this.setup = setup;
    this.lanes = lanes;
    this.containers = lanes.containers;
    this.part = part;
    this.lexer = new Lexer(setup.buffer, start, start, false);
    this.structure = new Structure(setup.findings, lanes.containers, this.lexer);
  }

  get doneUntil(): number {
    return this.framing?.framer.start ?? this.containers.syntax.comma ?? this.lexer.start;
  }

  /** Reads on until enough has been found, and tells whether it could do more without more bytes. */
  step(): boolean {
    const { lexer, horizon } = this;
    const { buffer, limits } = this.setup;
    const end = this.textEnd() ?? buffer.end;
    lexer.stop = Math.min(horizon, end);
    lexer.final = lexer.stop === this.textEnd() && lexer.stop < horizon;
    const progress = this.read(lexer.final || lexer.stop === horizon);
    if (progress === 'full') return true;
    if (progress === 'ended' || lexer.isLookingAhead) return false;
    if (lexer.stop < this.horizon) return lexer.stop < end || lexer.stop === this.textEnd();
    const { framing } = this;
    if (framing && this.cutShort(framing.framer, framing.step, 'recordSize')) return true;
    return refuseSize(limits, framing ? `this ${framing.step.type.name}` : 'the token here', this.doneUntil);
  }

  /** Reads all of a line in one go. */
  readLine(): void {
    try {
      while (this.step());
    } catch (error) {
      const rest = { start: this.doneUntil, end: this.lexer.stop };
      this.lanes.rejectAtLimit(limitFaultOf(error), this.framing?.step, rest);
      this.leaveAll();
    }
  }

  /** Nothing is looked at past the limit, so that reaching it does not depend on how much has come. */
  private get horizon(): number {
    return this.doneUntil + this.setup.limits.recordSize + MARGIN;
  }

  /** Where the text ends, once that is known. */
  private readonly textEnd = (): number | undefined => {
    const { buffer } = this.setup;
    return this.part ? this.part.end() : buffer.closed ? buffer.end : undefined;
  };

  /** Reads as far as the lexer may look, which `isFinal` says is as far as it ever will from here. */
  private read(isFinal: boolean): 'ended' | 'starved' | 'full' {
    const { lexer } = this;
    const { fast } = this.lanes;
    for (;;) {
      if (this.detour && !this.detour.next().done) return 'starved';
      this.detour = undefined;
      if (this.part?.kind !== 'line' && this.setup.findings.isFull) return 'full';
      if (fast && (this.long ?? (fast.canStart && lexer.end !== this.doubt))) {
        if (!(this.long ? this.readLong(this.long, isFinal) : this.readFast(fast, isFinal))) return 'starved';
        continue;
      }
      const token = lexer.next();
      if (token === 'more') return 'starved';
      if (token === 'end') return this.finish();
      this.take(token);
    }
  }

  // These two tell whether there is more to do without more bytes.

  private readFast(fast: JsonFastLane, isFinal: boolean): boolean {
    const { lexer } = this;
    const next = fast.read(lexer.end, lexer.stop, isFinal);
    if (fast.reached > lexer.end) lexer.seek(fast.reached);
    if (next === 'careful-lane') this.doubt = lexer.end;
    if (next === 'long-value') this.long = fast.beginLong(lexer.end);
    return next !== 'more-bytes';
  }

  private readLong(long: LongValue, isFinal: boolean): boolean {
    const { buffer } = this.setup;
    const value = long.read(this.lexer.stop, isFinal);
    if (value === 'more-bytes') return false;
    this.long = undefined;
    this.doubt = long.start;
    const bracket = bracketOf(buffer.byteAt(long.start));
    const step = this.containers.select(bracket);
    if (value !== 'careful-lane' && step && !mayEndOutside(buffer, value.start, value.end))
      this.addRecord(step, bracket, value);
    return true;
  }

  private take(token: Token): void {
    const { lexer, structure, containers } = this;
    if (token === 'comment') return this.setup.findings.report(fault('json/comment', {}, lexer.start, lexer.end));
    if (!this.part && lexer.final && lexer.end === lexer.stop) this.checkCutOff(token);
    if (!isValueStart(token)) {
      if (!structure.takePunctuation(token) && isCloser(token)) this.detour = this.judgeCloser(token);
      return;
    }
    if (!structure.startsValue(token)) return;
    const bracket = token === '{' || token === '[' ? token : undefined;
    const parent = containers.parentStep(bracket);
    const step = parent || lexer.start === this.notARecord ? undefined : containers.select(bracket);
    if (step) this.detour = this.frameRecord(step, token, bracket);
    else if (bracket) containers.enter(bracket, lexer, true, parent);
    else structure.skipScalar(token);
  }

  /** A token that the input ends in is cut off, rather than wrong. */
  private checkCutOff(token: Token): void {
    const { start } = this.lexer;
    const { findings, cursor } = this.setup;
    if (token === 'open-comment') findings.refuseTruncated('a comment', { start, end: start + 2 });
    if (token === 'open-string') findings.refuseTruncated('a string', { start, end: start + 1 });
    if (token === 'word' && cursor.level) this.finish();
  }

  private *judgeCloser(closer: '}' | ']'): Pausable<void> {
    const { start, end } = this.lexer;
    const remaining = yield* judgeCloser(closer, this.lexer, this.containers.brackets(), this.textEnd);
    for (let depth; (depth = depthOf(this.setup.cursor)) > remaining;)
      this.containers.leave(start, depth === remaining + 1 ? end : start);
  }

  private *frameRecord(step: Step<JsonTest>, first: Token, bracket: Bracket | undefined): Pausable<void> {
    const { lexer } = this;
    const { limits, cursor } = this.setup;
    const cut = cutAt(cursor.cuts, lexer.start);
    if (cut) return this.addCutRecord(step, lexer.start, cut);

    const framer = new Framer(lexer, this.containers.brackets(), this.textEnd);
    this.framing = { framer, step };
    const ending = yield* framer.frame(first, limits.depth);
    if (ending !== 'closed' && this.cutShort(framer, step, ending === 'too-deep' ? 'depth' : undefined)) return;
    if (ending === 'too-deep') refuseDepth(limits, lexer);
    if (ending === 'text-ends' && !this.part) this.refuseCutOff(framer);
    const value = this.lanes.readCarefully(framer.start, framer.end);
    this.framing = undefined;
    this.addRecord(step, bracket, first === 'word' ? this.unlessCutOff(value) : value);
  }

  /** A text of a sequence ends with a line break, so that a number is known to be whole. */
  private unlessCutOff(value: ReadValue): ReadValue {
    const { start, end, tape } = value;
    if (this.part?.kind !== 'text' || !tape || end !== this.textEnd()) return value;
    if (!/\d/.test(this.setup.buffer.text(end - 1, end))) return value;
    const found = syntaxFault('this number may be cut off', start, end, 'end each text with a line break');
    return { start, end, tape: undefined, faults: [found] };
  }

  /** Rejects a record that is never closed, if it holds what could be the next, and tells whether it did. */
  private cutShort(framer: Framer, step: Step<JsonTest>, limit: Cut['guess']): boolean {
    const { cuts } = this.setup.cursor;
    if (framer.parts.length === 0 || (limit && letsRecordNest(step.type.plan))) return false;
    const cut =
      noteCuts(cuts, framer.openParts(limit !== undefined), this.lexer.end, limit) && cutAt(cuts, framer.start);
    if (!cut) return false;
    this.framing = this.detour = undefined;
    this.addCutRecord(step, framer.start, cut);
    return true;
  }

  private addCutRecord(step: Step<JsonTest>, start: number, cut: Cut): void {
    const { buffer } = this.setup;
    let end = cut.at;
    while (isSpace(buffer.byteAt(end - 1)) || buffer.byteAt(end - 1) === COMMA) end--;
    const { faults } = this.lanes.readCarefully(start, end);
    faults.push(explainCut(faults.pop() ?? unclosed('{', start), cut));
    this.containers.addRecord(step, { start, end, tape: undefined, faults }, false);
    this.lexer.seek(cut.at);
    this.containers.endRecord(cut.at, true, 'value');
  }

  private refuseCutOff({ start, parts }: Framer): never {
    const { buffer, findings } = this.setup;
    const opener = parts.at(-1)?.start ?? start;
    const bracket = bracketOf(buffer.byteAt(opener));
    return findings.refuseTruncated(bracket ? `an ${containerName(bracket)}` : 'a value', {
      start: opener,
      end: opener + 1,
    });
  }

  /** A value that a filter passes over is read again as structure, if there is anything to find in it. */
  private addRecord(candidate: Step<JsonTest>, bracket: Bracket | undefined, value: ReadValue): void {
    const { lexer, containers } = this;
    const { tape, faults, start, end } = value;
    const step = tape ? containers.select(bracket, tape) : candidate;
    if (step) {
      containers.addRecord(step, value, false);
    } else if (faults.length === 0 && !containers.hasStepsInside('{')) {
      containers.skip(value);
    } else {
      lexer.seek((this.doubt = this.notARecord = start));
      containers.syntax.expecting = 'value';
      return;
    }
    lexer.seek(end);
    containers.endRecord(end, !tape);
  }

  private finish(): 'ended' {
    const { containers } = this;
    const { findings } = this.setup;
    const { bracket } = containers;
    if (!this.part && bracket) findings.refuseTruncated(`an ${containerName(bracket)}`);
    if (!this.part && containers.expectsValue) findings.refuseTruncated('its comments, before any value');
    if (bracket) this.structure.report(findings.atLevel(unclosed(bracket, 0)));
    this.leaveAll();
    this.hasEnded = true;
    return 'ended';
  }

  private leaveAll(): void {
    const { stop } = this.lexer;
    while (this.setup.cursor.level) this.containers.leave(stop, stop);
  }
}
