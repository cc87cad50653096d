import { fault, type Fault, type Span } from '../diagnostics/fault.js';
import type { FormatSetup } from '../format.js';
import { isSpace } from '../input/strings.js';
import type { RecordType } from '../model/model.js';
import { ITEMS, type OutlineKey } from '../model/outline.js';
import { letsRecordNest } from '../model/plan.js';
import { Cuts, explainCut, refuseDepth, type Cut } from '../model/recovery.js';
import { guessEnd, parsePlain } from './fast-lane.js';
import { Framer, judgeCloser, type Scan } from './framing.js';
import { checkToken, containerName, firstInside, stringValue, unclosed, type Expecting } from './grammar.js';
import { isCloser, isValueStart, Lexer, openerOf, type Bracket, type Token } from './lexer.js';
import { readRecord, type RecordReading } from './record.js';
import { select, stepsInside, type Steps } from './selection.js';

/** An open object or array that is not a record. */
interface Container {
  readonly bracket: Bracket;
  readonly steps: Steps;
  /** The key or index of the member being read. */
  name: string | number;
}

const [COMMA, OPEN_BRACKET, OPEN_BRACE] = [44, 91, 123];
/** After a fault outside the records, so many sound tokens must pass before another is more than its echo. */
const ECHO = 4;
/** After a wrong guess the fast lane sits out some records, up to this many, as a wrong guess costs an exception. */
const LONGEST_PAUSE = 64;
const MARGIN = 1024;

/** Follows the structure around the records, token by token. After a fault there it reads on as was most likely meant. */
export class JsonDocument {
  private readonly lexer: Lexer;
  private readonly setup: FormatSetup;
  private readonly rootSteps: Steps;
  private readonly line: Span | undefined;
  private readonly open: Container[] = [];
  private readonly cuts = new Cuts();
  private expecting: Expecting = 'value';
  /** The position of the last token, if it was a comma. */
  private comma: number | undefined;
  private sawValue = false;
  private echo = 0;
  /** Reads a record, or looks ahead. */
  private detour: Scan<void> | undefined;
  private framing: { readonly framer: Framer; readonly type: RecordType } | undefined;
  /** The start of a value that a filter has passed over. */
  private notARecord = -1;
  private pause = 0;
  private nextPause = 0;

  constructor(setup: FormatSetup, rootSteps: Steps, line?: Span) {
    this.setup = setup;
    this.rootSteps = rootSteps;
    this.line = line;
    const start = line?.start ?? setup.start;
    this.lexer = new Lexer(setup.buffer, start, start, false);
  }

  get settled(): number {
    return this.framing?.framer.start ?? this.comma ?? this.lexer.start;
  }

  /** Reads on by at most one piece of text, and tells whether it could do more without more text. */
  step(): boolean {
    const { buffer, limits } = this.setup;
    const lexer = this.lexer;
    const end = this.textEnd() ?? buffer.end;
    // Nothing is looked at past the limit, so that reaching it does not depend on how much text has come. The margin
    // is for the token after a record, which shows that it has ended.
    const horizon = this.settled + limits.recordSize + MARGIN;
    lexer.stop = Math.min(horizon, end, lexer.stop < end ? buffer.pieceAt(lexer.stop).end : end);
    lexer.final = lexer.stop === this.textEnd() && lexer.stop < horizon;
    if (this.read()) return false;
    if (lexer.isLookingAhead) return false;
    if (lexer.stop < this.settled + limits.recordSize + MARGIN)
      return lexer.stop < end || lexer.stop === this.textEnd();
    this.overflow();
    return true;
  }

  /** Where the text ends, once that is known: with the input, or in NDJSON with the line. */
  private readonly textEnd = (): number | undefined => {
    const { buffer } = this.setup;
    return this.line?.end ?? (buffer.closed ? buffer.end : undefined);
  };

  /** Reads as far as the lexer may look. Gives true once the text has been read to its end. */
  private read(): boolean {
    for (;;) {
      if (this.detour && !this.detour.next().done) return false;
      this.detour = undefined;
      if (this.setup.fastLane) this.readPlainRecords();
      const token = this.lexer.next();
      if (token === 'more') return false;
      if (token === 'end') return this.finish();
      this.take(token);
    }
  }

  private overflow(): void {
    const framing = this.framing;
    if (framing && this.guessEnd(framing.framer, framing.type, 'recordSize')) return;
    this.setup.findings.refuseSize(framing ? `this ${framing.type.name}` : 'the token here', this.settled);
  }

  /** The fast lane: takes records for as long as they are whole in the current piece, and clean. */
  private readPlainRecords(): void {
    const lexer = this.lexer;
    const { buffer, limits, findings } = this.setup;
    const container = this.open.at(-1);
    while (container && (this.expecting === 'item' || this.expecting === 'value') && this.pause === 0) {
      const code = lexer.peek();
      const bracket = code === OPEN_BRACE ? '{' : code === OPEN_BRACKET ? '[' : undefined;
      const step = code < 0 ? undefined : select(container.steps, container.name, bracket);
      const { start } = lexer;
      if (!step || start === this.notARecord || this.cuts.take(start)) return;
      const piece = buffer.pieceAt(start);
      const end = piece.start + guessEnd(piece.text, start - piece.start);
      const isWhole = end > start && end < lexer.stop;
      const value = isWhole ? parsePlain(buffer.slice(start, end), limits.depth - findings.depth) : undefined;
      if (value === undefined) {
        this.pause = this.nextPause;
        this.nextPause = Math.min(this.nextPause * 2 + 1, LONGEST_PAUSE);
        return;
      }
      this.nextPause = 0;
      if (!this.deliver(step.type, { start, end }, bracket, { value, faults: [] })) return;
      if (container.bracket === '[' && buffer.codeAt(end) === COMMA) {
        lexer.seek(end + 1);
        this.comma = end;
        this.expecting = 'item';
      }
    }
  }

  private report(found: Fault): void {
    if (this.echo === 0) this.setup.findings.report(found);
    this.echo = ECHO;
  }

  private take(token: Token): void {
    const lexer = this.lexer;
    const container = this.open.at(-1);
    if (token === 'comment') return this.takeComment();
    if (!this.line && lexer.final && lexer.end === lexer.stop) this.checkCutOff(token);
    if (isValueStart(token)) return this.takeValueOrKey(token, container);

    const wrong = checkToken(token, lexer, container || !this.sawValue ? this.expecting : 'end', container?.bracket);
    if (wrong) this.report(wrong);
    else if (this.echo > 0) this.echo--;
    if (container && isCloser(token)) this.takeCloser(token, container, !wrong);
    else if (container && token === ',') this.expecting = firstInside(container.bracket);
    else if (container?.bracket === '{' && token === ':') this.expecting = 'value';
    this.comma = token === ',' && !wrong ? lexer.start : undefined;
  }

  private takeComment(): void {
    this.setup.findings.report(fault('json/comment', {}, this.lexer.start, this.lexer.end));
  }

  /** A token that the input ends in is cut off, rather than wrong. */
  private checkCutOff(token: Token): void {
    const { start } = this.lexer;
    const { findings } = this.setup;
    if (token === 'open-comment') findings.refuseTruncated('a comment', { start, end: start + 2 });
    if (token === 'open-string') findings.refuseTruncated('a string', { start, end: start + 1 });
    if (token === 'word' && this.open.length > 0) this.finish();
  }

  private takeCloser(closer: '}' | ']', container: Container, isSound: boolean): void {
    const comma = this.comma;
    if (isSound && comma !== undefined) this.setup.findings.report(fault('json/trailing-comma', {}, comma, comma + 1));
    if (container.bracket === openerOf(closer)) this.leave(this.open.length - 1);
    else this.detour = this.judgeCloser(closer);
  }

  private *judgeCloser(closer: '}' | ']'): Scan<void> {
    const remaining = yield* judgeCloser(closer, this.lexer, this.brackets(), this.textEnd);
    if (remaining < this.open.length) this.leave(remaining);
  }

  private brackets(): Bracket[] {
    return this.open.map(({ bracket }) => bracket);
  }

  private leave(remaining: number): void {
    for (; this.open.length > remaining; this.open.pop()) this.setup.findings.leave();
    this.afterValue();
  }

  private afterValue(): void {
    const container = this.open.at(-1);
    if (typeof container?.name === 'number') container.name++;
    this.expecting = 'comma';
    this.comma = undefined;
  }

  private takeValueOrKey(token: Token, container: Container | undefined): void {
    const lexer = this.lexer;
    const bracket = token === '{' || token === '[' ? token : undefined;
    if (!container) return this.takeTopValue(token, bracket);
    const isPlaceOfKey = container.bracket === '{' && (this.expecting === 'key' || this.expecting === 'comma');
    const isPlaceOfValue = this.expecting === 'value' || this.expecting === 'item';
    if (!isPlaceOfValue) {
      const wrong = checkToken(token, lexer, this.expecting, container.bracket);
      if (wrong) this.report(wrong);
      else if (this.echo > 0) this.echo--;
      if (isPlaceOfKey && !bracket) {
        container.name =
          token === 'string' && !checkToken(token, lexer, 'key', '{') ? stringValue(lexer.text) : bareKey(lexer.text);
        this.expecting = 'colon';
        this.comma = undefined;
        return;
      }
      if (isPlaceOfKey && this.open.at(-2)?.bracket === '[') this.leave(this.open.length - 1);
      else if (isPlaceOfKey) container.name = '';
    }
    this.takeValue(token, bracket);
  }

  private takeTopValue(token: Token, bracket: Bracket | undefined): void {
    const lexer = this.lexer;
    if (this.sawValue && lexer.start !== this.notARecord) {
      const wrong = checkToken(token, lexer, 'value', undefined);
      if (wrong) return this.report(checkToken(token, lexer, 'end', undefined) ?? wrong);
      if (this.echo === 0) this.setup.findings.report(fault('json/multiple-values', {}, lexer.start, lexer.end));
    }
    this.sawValue = true;
    this.takeValue(token, bracket);
  }

  private takeValue(token: Token, bracket: Bracket | undefined): void {
    const lexer = this.lexer;
    const { findings, limits } = this.setup;
    const { steps = this.rootSteps, name = '$' } = this.open.at(-1) ?? {};
    const step = lexer.start === this.notARecord ? undefined : select(steps, name, bracket);
    this.comma = undefined;
    if (step) {
      this.detour = this.frameRecord(step.type, token, bracket);
    } else if (bracket) {
      if (this.open.length >= limits.depth) refuseDepth(limits, lexer);
      findings.enter(outlineKey(name), { name, attributes: {} }, lexer.start, lexer.end);
      this.open.push({ bracket, steps: stepsInside(steps, name, bracket), name: bracket === '[' ? 0 : '' });
      this.expecting = firstInside(bracket);
    } else {
      findings.skip(outlineKey(name), lexer.start);
      const wrong = checkToken(token, lexer, 'value', undefined);
      if (wrong) this.report(wrong);
      this.afterValue();
    }
  }

  private *frameRecord(type: RecordType, first: Token, bracket: Bracket | undefined): Scan<void> {
    const lexer = this.lexer;
    const { limits } = this.setup;
    if (this.pause > 0) this.pause--;
    const cut = this.cuts.take(lexer.start);
    if (cut) return this.deliverCut(type, lexer.start, cut);

    const framer = new Framer(lexer, this.brackets(), this.textEnd);
    this.framing = { framer, type };
    const ending = yield* framer.frame(first, limits.depth);
    if (ending === 'too-deep') {
      if (!this.guessEnd(framer, type, 'depth')) refuseDepth(limits, lexer);
      return;
    }
    if (ending !== 'closed' && framer.parts.length > 0 && this.guessEnd(framer, type, undefined)) return;
    if (ending === 'text-ends' && !this.line) this.refuseCutOff(framer);
    this.framing = undefined;
    const span = { start: framer.start, end: framer.end };
    this.deliver(type, span, bracket, readRecord(this.setup, span));
  }

  /** Rejects a record that is never closed, if it holds what could be the next. */
  private guessEnd(framer: Framer, type: RecordType, limit: Cut['guess']): boolean {
    if (framer.parts.length === 0 || (limit && letsRecordNest(type.plan))) return false;
    const cut = this.cuts.note(framer.parts, this.lexer.end, limit) && this.cuts.take(framer.start);
    if (!cut) return false;
    this.framing = this.detour = undefined;
    this.deliverCut(type, framer.start, cut);
    return true;
  }

  private deliverCut(type: RecordType, start: number, cut: Cut): void {
    const { buffer } = this.setup;
    let end = cut.at;
    while (isSpace(buffer.codeAt(end - 1)) || buffer.codeAt(end - 1) === COMMA) end--;
    const { faults } = readRecord(this.setup, { start, end });
    faults.push(explainCut(faults.pop() ?? unclosed('{', start), cut));
    this.deliver(type, { start, end }, '{', { value: undefined, faults });
    this.lexer.rewind(cut.at);
    if (this.open.length > 0) this.expecting = 'item';
    else this.sawValue = false;
  }

  private refuseCutOff({ start, parts }: Framer): never {
    const { buffer, findings } = this.setup;
    const opener = parts.at(-1)?.start ?? start;
    const code = buffer.codeAt(opener);
    const inside = code === OPEN_BRACE ? 'an object' : code === OPEN_BRACKET ? 'an array' : 'a value';
    return findings.refuseTruncated(inside, { start: opener, end: opener + 1 });
  }

  /** Gives false if a filter passes the value over. The lexer is then after it, or before it if there is more to see. */
  private deliver(
    candidate: RecordType,
    span: Span,
    bracket: Bracket | undefined,
    { value, faults }: RecordReading,
  ): boolean {
    const { findings } = this.setup;
    const { steps = this.rootSteps, name = '$' } = this.open.at(-1) ?? {};
    const type = value === undefined ? candidate : select(steps, name, bracket, value)?.type;
    if (type) {
      findings.record(type, outlineKey(name), name, span, faults, value);
    } else if (faults.length === 0 && stepsInside(steps, name, '{').length === 0) {
      findings.skip(outlineKey(name), span.start);
    } else {
      this.notARecord = span.start;
      this.lexer.seek(span.start);
      this.expecting = 'value';
      return false;
    }
    this.lexer.seek(span.end);
    this.echo = value === undefined ? 1 : 0;
    this.afterValue();
    return true;
  }

  private finish(): true {
    const { findings } = this.setup;
    const container = this.open.at(-1);
    if (container && !this.line) findings.refuseTruncated(`an ${containerName(container.bracket)}`);
    if (container) this.report(findings.atLevel(unclosed(container.bracket, 0)));
    if (!this.sawValue && !this.line) findings.refuseTruncated('its comments, before any value');
    this.leave(0);
    return true;
  }
}

function outlineKey(name: string | number): OutlineKey {
  return typeof name === 'number' ? ITEMS : name;
}

/** The key that a broken one most likely stands for. */
function bareKey(text: string): string {
  return text.replace(/^["']|["']$/g, '');
}
