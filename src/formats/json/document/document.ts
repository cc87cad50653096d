/** Finds the records in a JSON text: the whole input, or a part of it. It picks the lane as it goes. */
import { fault } from '../../../diagnostics/fault.js';
import { depthOf } from '../../cursor.js';
import type { FormatSetup, Pausable } from '../../format.js';
import { limitFaultOf, refuseSize } from '../../limits.js';
import type { JsonFastLane } from '../fast-lane/fast-lane.js';
import type { LongValue } from '../fast-lane/long-value.js';
import { judgeCloser } from '../recovery/framing.js';
import { Recovery } from '../recovery/recovery.js';
import type { Foothold } from '../recovery/search.js';
import { isSuspect, mayCloseTooSoon } from '../recovery/suspects.js';
import { checkToken, containerName, fits, syntaxFault, unclosed } from '../tokens/grammar.js';
import { bracketOf, isCloser, isScalar, isValueStart, Lexer, openerOf, type Token } from '../tokens/lexer.js';
import type { Containers } from './containers.js';
import type { Lanes } from './lanes.js';
import { Records } from './records.js';
import { Structure } from './structure.js';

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
  private readonly recovery: Recovery;
  private readonly records: Records;
  /** Frames a record, or looks ahead. */
  private detour: Pausable<void> | undefined = undefined;
  /** A record that the fast lane is reading window by window. */
  private long: LongValue | undefined = undefined;
  /** Where the fast lane last gave up. */
  private doubt = -1;

  constructor(setup: FormatSetup, lanes: Lanes, part?: Part) {
    const start = part?.start ?? setup.start;
    this.setup = setup;
    this.lanes = lanes;
    this.containers = lanes.containers;
    this.part = part;
    this.lexer = new Lexer(setup.buffer, start, start, false);
    this.structure = new Structure(setup.findings, lanes.containers, this.lexer);
    this.recovery = new Recovery(setup, lanes.containers, this.lexer, this.textEnd);
    const { lexer, structure, recovery, textEnd } = this;
    this.records = new Records(setup, lanes, { lexer, structure, recovery, textEnd, part: part?.kind });
  }

  get doneUntil(): number {
    return this.records.framing?.framer.start ?? this.containers.syntax.comma ?? this.lexer.start;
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
    const { framing } = this.records;
    if (!framing) refuseSize(limits, 'the token here', this.doneUntil);
    this.detour = this.records.cutOrRefuse(framing.framer, framing.step);
    return true;
  }

  /** Reads all of a line in one go. */
  readLine(): void {
    try {
      while (this.step());
    } catch (error) {
      const rest = { start: this.doneUntil, end: this.lexer.stop };
      this.lanes.rejectAtLimit(limitFaultOf(error), this.records.framing?.step, rest);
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
      if (fast && (this.long ?? (fast.canStart && lexer.end !== this.doubt && lexer.end !== this.records.notARecord))) {
        if (!(this.long ? this.readLong(this.long, isFinal) : this.readFast(fast, isFinal))) return 'starved';
        continue;
      }
      const token = lexer.next();
      if (token === 'more') return 'starved';
      if (token === 'end') return this.finish();
      this.detour = this.take(token);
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
    if (value !== 'careful-lane' && step && !isSuspect(buffer, this.containers, value, step.type))
      this.records.add(step, bracket, value);
    return true;
  }

  // These give the rest of the work on a token, if that may have to wait.

  private take(token: Token): Pausable<void> | undefined {
    const { lexer, containers } = this;
    const { bracket, syntax } = containers;
    if (token === 'comment') return void this.setup.findings.report(fault('json/comment', {}, lexer.start, lexer.end));
    if (!this.part && lexer.final && lexer.end === lexer.stop) this.checkCutOff(token);
    if (isCloser(token) && openerOf(token) === bracket && mayCloseTooSoon(containers))
      return this.takeOrPass(token, this.recovery.atListEnd());
    const isMisfit = syntax.echo === 0 && (token === 'open-string' || !fits(token, syntax.expecting, bracket));
    return isMisfit ? this.takeOrPass(token, this.recovery.atMisfit(token)) : this.takeAsWritten(token);
  }

  private takeAsWritten(token: Token): Pausable<void> | undefined {
    const { lexer, structure, containers } = this;
    if (!isValueStart(token))
      return !structure.takePunctuation(token) && isCloser(token) ? this.judgeCloser(token) : undefined;
    if (!structure.startsValue(token)) return undefined;
    const bracket = token === '{' || token === '[' ? token : undefined;
    const parent = containers.parentStep(bracket);
    const step = parent || lexer.start === this.records.notARecord ? undefined : containers.select(bracket);
    if (step) return this.records.read(step, token, bracket);
    if (bracket) containers.enter(bracket, lexer, true, parent);
    else structure.skipScalar(token);
    return undefined;
  }

  /** Passes over the token, and all before the foothold, if one is found. */
  private *takeOrPass(token: Token, search: Pausable<Foothold | undefined>): Pausable<void> {
    const { lexer, containers } = this;
    const foothold = yield* this.recovery.look(search);
    if (!foothold) return yield* this.takeAsWritten(token) ?? [];
    const step = isScalar(token) && containers.bracket !== '{' ? containers.select('{') : undefined;
    if (step) return this.records.addCut(step, lexer.start, { ...foothold, guess: undefined });
    const problem = `${token} ends the records, and more of them follow`;
    const misfit = checkToken(token, lexer, containers.syntax.expecting, containers.bracket);
    this.structure.passTo(
      foothold,
      misfit ?? syntaxFault(problem, lexer.start, lexer.end, 'look for lost text before it'),
    );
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

  private finish(): 'ended' {
    const { containers } = this;
    const { findings } = this.setup;
    const { bracket } = containers;
    if (!this.part && bracket) findings.refuseTruncated(`an ${containerName(bracket)}`);
    if (!this.part && containers.expectsValue) findings.refuseTruncated('its comments, before any value');
    if (bracket && !containers.around?.isInParent) this.structure.report(findings.atLevel(unclosed(bracket, 0)));
    this.leaveAll();
    this.hasEnded = true;
    return 'ended';
  }

  private leaveAll(): void {
    const { stop } = this.lexer;
    while (this.setup.cursor.level) this.containers.leave(stop, stop);
  }
}
