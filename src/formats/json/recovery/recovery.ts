/** Decides where reading goes on after a fault in JSON, where the brackets alone would cost more than the fault touches. */
import type { Span } from '../../../diagnostics/fault.js';
import { indentAt } from '../../../input/indent.js';
import { letsRecordNest } from '../../../model/plans/plan.js';
import type { RecordType } from '../../../model/model.js';
import { cutAt, noteCut, noteCuts, partsLeftOpen, reachForEnd, type Cut, type OpenPart } from '../../cuts.js';
import type { FormatSetup, Pausable } from '../../format.js';
import type { Containers } from '../document/containers.js';
import type { ReadValue } from '../tokens/careful-lane.js';
import { bracketOf, isCloser, isScalar, type Bracket, type Lexer, type Token } from '../tokens/lexer.js';
import type { Framer } from './framing.js';
import { markOfKey, sampleOf, type Sample } from './likeness.js';
import { GLANCE, Search, type Foothold, type Quarry } from './search.js';
import { Ahead, fitInto, REACH, skimAt, type Fit, type Text } from './skim.js';
import {
  isFollowedByItsLike,
  mayBeNextTopValue,
  mayHoldLaterRecords,
  outerKey,
  hasMember,
  sampleInside,
  suggestsLostText,
} from './suspects.js';

/** Without a fault or an earlier record to go by, only so much of a record is searched. */
const BLIND = 2 ** 20;
const OPEN_ARRAY = 91;

export type Resumption = Foothold & Cut;

/** Each answer is undefined where the text is best read as it is written. */
export class Recovery {
  private readonly setup: FormatSetup;
  private readonly containers: Containers;
  private readonly lexer: Lexer;
  private readonly text: Text;

  constructor(setup: FormatSetup, containers: Containers, lexer: Lexer, end: Text['end']) {
    this.setup = setup;
    this.containers = containers;
    this.lexer = lexer;
    this.text = { buffer: setup.buffer, end };
  }

  /** Runs any of the others, and tells the lexer's owner that it may wait for bytes past the lexer's stop. */
  *look<Result>(question: Pausable<Result>): Pausable<Result> {
    this.lexer.isLookingAhead = true;
    const answer = yield* question;
    this.lexer.isLookingAhead = false;
    return answer;
  }

  /** For a record that has gone on for long. If it has a fault, it may have run into the next ones. */
  *whileOpen(framer: Framer, type: RecordType): Pausable<Resumption | undefined> {
    const quarry = yield* this.quarryAt(framer.start, framer.end, type, false);
    return quarry.faultAt < Infinity ? yield* this.searchOpen(framer, quarry, undefined) : undefined;
  }

  /** For a record that is still open at its parent's end, at the end of the text, or at a limit. */
  *neverClosed(framer: Framer, type: RecordType, limit: Cut['guess']): Pausable<Resumption | undefined> {
    const { cuts } = this.setup.cursor;
    const { start } = framer;
    const mayNest = letsRecordNest(type.plan);
    const quarry = yield* this.quarryAt(start, this.lexer.end + 1, type, true);
    const isFaultless = quarry.faultAt === Infinity;
    if (limit && mayNest) return undefined;
    const found = isFaultless && mayNest ? undefined : yield* this.searchOpen(framer, quarry, limit);
    let open = framer.openParts(limit !== undefined);
    if (limit === 'depth' && isFaultless && (found ?? open.some(({ nextRecord }) => nextRecord !== undefined))) {
      open = yield* this.leftOpen(open);
      if (open.length === 0) return undefined;
    }
    if (found) {
      if (isFaultless) yield* this.noteLaterCuts(found, open, type);
      return found;
    }
    const cut = noteCuts(cuts, open, this.lexer.end, limit) && cutAt(cuts, start);
    return cut ? { ...cut, depth: quarry.depth } : undefined;
  }

  /** Most faults leave the brackets alone. False while the bytes after the record have not come. */
  standsAlone(record: Omit<ReadValue, 'tape'>): boolean {
    const { buffer } = this.text;
    return !suggestsLostText(buffer, record) && isFollowedByItsLike(buffer, this.containers, record);
  }

  /** For a record with a fault, which the framer has ended by its brackets. */
  *afterBroken(
    { start, end, faults }: ReadValue,
    type: RecordType,
    isClosed: boolean,
  ): Pausable<Resumption | undefined> {
    const faultAt = faults.at(-1)?.start ?? start;
    const next = yield* this.valueAfter(end);
    if (isClosed && this.standsAlone({ start, end, faults })) return undefined;
    const sample = this.sampleFor(type);
    const glance = new Search(this.text, this.quarryOf(start, sample, [], faultAt, 'never'));
    const isUsual = isClosed && !!sample && (yield* this.isRecordAt(next, glance));
    if (isUsual && !(yield* glance.find(start + 1, end))) return undefined;
    const endFits = isUsual || (yield* this.fitsAfter(end));
    const { marks } = yield* skimAt(this.text, start, end);
    const quarry = this.quarryOf(start, sample, marks, faultAt, isClosed && endFits ? 'in-a-run' : 'alone');
    const found = yield* new Search(this.text, quarry).find(start + 1, endFits ? end : this.reachOf(start, end));
    return found && next !== found.at ? { ...found, guess: undefined } : undefined;
  }

  /** For a valid record that is a suspect. If it belongs further out, the answer is its own start. */
  *afterSuspect(record: ReadValue, type: RecordType): Pausable<Resumption | undefined> {
    const { text, containers } = this;
    const { buffer } = text;
    const { start, end } = record;
    const key = outerKey(containers, type);
    if (key !== undefined && hasMember(record.tape, key)) return yield* this.afterOuterLookalike(record, type, key);
    if (!mayHoldLaterRecords(buffer, containers, record) && !mayBeNextTopValue(buffer, containers, record)) return;
    const ahead = new Ahead(text, end, end + REACH);
    const next = yield* ahead.take();
    if (next === ',') yield* ahead.take();
    if (isFollowedByItsLike(buffer, containers, record)) return undefined;
    const quarry = yield* this.quarryAt(start, end, type, false);
    const isAtTop = next === 'end' ? indentAt(buffer, start) === 0 : next === '{' || next === '[';
    if (isAtTop && mayBeNextTopValue(buffer, containers, record)) {
      const search = new Search(text, { ...quarry, own: [] });
      const isTop = (yield* search.looksRight(start, 0)) && !(yield* search.looksRight(start, quarry.depth));
      if (isTop) return { at: start, depth: 0, guess: undefined };
    }
    if (letsRecordNest(type.plan) || !mayHoldLaterRecords(buffer, containers, record)) return undefined;
    const fit = yield* fitInto(new Ahead(text, end, end + REACH), containers.brackets(), 'comma');
    if (fit !== 'refuted' && fit !== 'cut-off') return undefined;
    const found = yield* new Search(text, quarry).find(start + 1, end);
    return found && { ...found, guess: undefined };
  }

  /**
   * For a token around the records that is out of place. Among records, what is left of a broken one is passed over.
   * Further out, all is that comes before the next container, unless a record may come first.
   */
  *atMisfit(token: Token): Pausable<Foothold | undefined> {
    const { text, containers } = this;
    const { start } = this.lexer;
    const sample = sampleInside(containers);
    if (!sample) return undefined;
    const { length } = sample.path;
    const open = containers.brackets();
    if (open.length === length && containers.expectsValue && isScalar(token)) return undefined;
    const isDebris = (open.length === length || open.length === 0) && (yield* this.startsDebris(token, sample, open));
    if (!isDebris && (open.length === 0 || length === 0)) return undefined;
    const depth = Math.min(open.length, isDebris ? length : length - 1);
    const search = new Search(text, { ...this.quarryOf(start, sample, [], start, 'never'), path: sample.path, depth });
    return yield* search.find(start, this.reachOf(start, start), function* (position) {
      const mayHoldRecords = !isDebris && text.buffer.byteAt(position) === OPEN_ARRAY;
      return mayHoldRecords || ((!isDebris || depth < length) && (yield* search.looksRight(position, length)));
    });
  }

  /** Whether a token can be no record, and the text from it on is no list of values either. */
  private *startsDebris(token: Token, { opener }: Sample, open: readonly Bracket[]): Pausable<boolean> {
    const { start } = this.lexer;
    if (!bracketOf(opener) || open.at(-1) === '{' || !(isScalar(token) || (token === ',' && open.length === 0)))
      return false;
    const ahead = new Ahead(this.text, start, start + REACH);
    return (yield* fitInto(ahead, open.length > 0 ? open : ['['], 'item')) === 'refuted';
  }

  /** For the closing bracket of the list of records: it is a part of a broken one if the text after it does not fit. */
  *atListEnd(): Pausable<Foothold | undefined> {
    const { text, containers } = this;
    const { start, end } = this.lexer;
    const sample = sampleInside(containers);
    if (!sample || (yield* this.isWantedAfter(end))) return undefined;
    const open = containers.brackets();
    const quarry = { ...this.quarryOf(start, sample, [], Infinity, 'alone'), path: sample.path };
    const search = new Search(text, quarry);
    let alike = 0;
    const fitUpTo = (reach: number): Pausable<Fit> =>
      fitInto(new Ahead(text, end, end + reach), open.slice(0, -1), 'comma', ({ marks }) => {
        if (search.isLikeRecord(marks)) alike++;
      });
    let fit = yield* fitUpTo(REACH);
    // Records that are members pass for those of the object around, and only its end shows the fault.
    if (fit === 'fits' && alike > 1 && open.at(-1) === '{') fit = yield* fitUpTo(this.setup.limits.recordSize);
    return fit === 'refuted' ? yield* search.find(end, end + REACH) : undefined;
  }

  /** A record that has the key under which the records are may be the next item further out, after lost closers. */
  private *afterOuterLookalike({ start, end }: Span, type: RecordType, key: string): Pausable<Resumption | undefined> {
    const { text, containers } = this;
    const open = containers.brackets();
    let isClosed = false;
    const fitUpTo = (reach: number): Pausable<Fit> =>
      fitInto(new Ahead(text, end, end + reach), open, 'comma', (_value, _start, depth) => {
        isClosed ||= depth < open.length;
      });
    let fit = yield* fitUpTo(REACH);
    if (fit === 'fits' && !isClosed) fit = yield* fitUpTo(this.setup.limits.recordSize);
    const sample = this.sampleFor(type);
    const quarry = { ...this.quarryOf(start, sample, [], Infinity, 'never'), depth: open.length - 1 };
    const isAmiss = fit === 'refuted' || fit === 'cut-off' || (fit === 'unknown' && !isClosed);
    const found = isAmiss ? yield* new Search(text, quarry).find(start, start + 1) : undefined;
    // Records do have that key, then, and no other is suspected for it.
    if (sample && !found)
      containers.syntax.samples[type.position] = sampleOf(sample.path, sample.opener, [
        ...sample.marks,
        markOfKey(JSON.stringify(key)),
      ]);
    return found && { ...found, guess: undefined };
  }

  /** How far past its end to search for the next record. What lies before that may become a rejected one. */
  private reachOf(start: number, end: number): number {
    return Math.min(end + REACH, start + this.setup.limits.recordSize);
  }

  private sampleFor(type: RecordType): Sample | undefined {
    return this.containers.syntax.samples.at(type.position);
  }

  private quarryOf(
    start: number,
    sample: Sample | undefined,
    own: Quarry['own'],
    faultAt: number,
    unlike: Quarry['unlike'],
  ): Quarry {
    const path = this.containers.path();
    const opener = sample?.opener ?? this.text.buffer.byteAt(start);
    return {
      path,
      depth: path.length,
      opener,
      sample: sample?.marks,
      own,
      faultAt,
      isStream: !this.containers.syntax.isFirstValue,
      unlike,
    };
  }

  /** For the record at `start`, which is read as far as `until`. `isAmiss` says that its brackets are known to be. */
  private *quarryAt(start: number, until: number, type: RecordType, isAmiss: boolean): Pausable<Quarry> {
    const { outcome, end, marks } = yield* skimAt(this.text, start, until);
    const hasFault = outcome === 'fault';
    return this.quarryOf(
      start,
      this.sampleFor(type),
      marks,
      hasFault ? end : Infinity,
      !hasFault ? 'never' : isAmiss ? 'alone' : 'in-a-run',
    );
  }

  /** A record that the framer has met out of place goes first, for it counts even if it is broken too. */
  private *searchOpen(framer: Framer, quarry: Quarry, guess: Cut['guess']): Pausable<Resumption | undefined> {
    const { start } = framer;
    const search = new Search(this.text, quarry);
    const met = framer.parts.find(({ nextRecord }) => nextRecord !== undefined)?.nextRecord;
    const isRecord = met !== undefined && (yield* search.looksRight(met, quarry.depth));
    const isBlind = quarry.faultAt === Infinity && !quarry.sample;
    const until = isRecord ? met : Math.min(this.lexer.end, isBlind ? start + BLIND : Infinity);
    const found = yield* search.find(start + 1, until);
    return found && { ...found, guess };
  }

  /** The parts that are open after a cut are later records that are never closed. Framing each would take as long again. */
  private *noteLaterCuts(first: Resumption, open: readonly OpenPart[], type: RecordType): Pausable<void> {
    const { cuts } = this.setup.cursor;
    const { guess } = first;
    const middle = guess ? (first.at + this.lexer.end) / 2 : Infinity;
    let last: Foothold | undefined = first;
    for (const { start } of open) {
      if (!last || last.depth !== this.containers.path().length || start >= middle) return;
      if (start < last.at) continue;
      const quarry = yield* this.quarryAt(start, start + REACH, type, false);
      last = yield* new Search(this.text, quarry).find(start + 1, Math.min(this.lexer.end, start + BLIND));
      if (last?.depth === quarry.depth) noteCut(cuts, start, { at: last.at, guess });
    }
  }

  /** At the limit of depth: the parts that are not seen to be closed. */
  private *leftOpen(open: readonly OpenPart[]): Pausable<OpenPart[]> {
    const { cursor, limits } = this.setup;
    const { end } = this.lexer;
    const [{ start }] = open;
    if (start === cursor.cuts.knownToClose) return [];
    const ahead = new Ahead(this.text, end, Math.max(end, reachForEnd(cursor.cuts, start, end, limits.recordSize)));
    let unclosed = open.length;
    for (let depth = unclosed, token; unclosed > 0 && (token = ahead.next()) !== 'far' && token !== 'end';) {
      if (token === 'more') yield;
      else if (token === '{' || token === '[') depth++;
      else if (isCloser(token)) unclosed = Math.min(unclosed, --depth);
    }
    return partsLeftOpen(cursor.cuts, open, unclosed, ahead.lexer.end);
  }

  /** The start of what follows a record and its comma. */
  private *valueAfter(end: number): Pausable<number> {
    const ahead = new Ahead(this.text, end, end + REACH);
    if ((yield* ahead.take()) === ',') yield* ahead.take();
    return ahead.lexer.start;
  }

  private *isRecordAt(start: number, search: Search): Pausable<boolean> {
    const ahead = new Ahead(this.text, start, start + REACH);
    let token = yield* ahead.take();
    if (this.containers.bracket === '{' && (yield* ahead.take()) === ':') token = yield* ahead.take();
    if (token === 'far' || token === 'end') return false;
    return yield* search.looksRight(ahead.lexer.start, this.containers.brackets().length);
  }

  private *fitsAfter(end: number): Pausable<boolean> {
    return (yield* fitInto(new Ahead(this.text, end, end + REACH), this.containers.brackets(), 'comma')) !== 'refuted';
  }

  /** Whether the next member is one that a selector names, whose records must not wait. */
  private *isWantedAfter(end: number): Pausable<boolean> {
    const ahead = new Ahead(this.text, end, end + GLANCE);
    return (
      (yield* ahead.take()) === ',' &&
      (yield* ahead.take()) === 'string' &&
      this.containers.namesSibling(ahead.lexer.text.slice(1, -1))
    );
  }
}
