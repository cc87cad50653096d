/**
 * Searches the bytes after the start of a broken record for the next one. Quotes and brackets may have been lost, so it
 * trusts neither. A place counts if what starts there looks like a record, and the text from there on fits its ancestors.
 */
import { byteSet, type ByteBuffer, type ByteSet } from '../../../input/byte-buffer.js';
import { indentAt } from '../../../input/indent.js';
import { isSpace } from '../../../input/strings.js';
import type { Pausable } from '../../format.js';
import type { Bracket } from '../tokens/lexer.js';
import { areAlike, covers, markOfKey, type Marks } from './likeness.js';
import { Ahead, fitInto, REACH, skimAt, type Fit, type Skimmed, type Text } from './skim.js';

/** As a rule, so many bytes show whether a value is like a record. */
export const GLANCE = 160;
/** So many records in a row are no chance. */
const RUN = 4;
/** A search reads at most so many times the bytes that it has passed, and than `REACH`. */
const MOST_READINGS = 24;

const [QUOTE, COMMA, SLASH, COLON, OPEN_ARRAY, BACKSLASH, OPEN] = [34, 44, 47, 58, 91, 92, 123];
const STARTS = byteSet('{["');
const QUOTE_OR_LINE_END = byteSet('"\r\n');
const QUOTE_SLASH_OR_LINE_END = byteSet('"/\r\n');

/** What is sought. */
export interface Quarry {
  /** The keys and indexes that lead to a record. */
  readonly path: readonly (string | number)[];
  /** How many of the containers on that path are open. */
  readonly depth: number;
  /** A record's first byte. */
  readonly opener: number;
  /** Those of an earlier record, and those of the broken one as far as it can be read. */
  readonly sample: Marks | undefined;
  readonly own: Marks;
  /** Up to here, the text that is searched follows the grammar. */
  readonly faultAt: number;
  /** Whether the input is known to have several top values. */
  readonly isStream: boolean;
  /** Whether a record that is unlike the others may count: in a run with one that is alike, or also alone. */
  readonly unlike: 'never' | 'in-a-run' | 'alone';
}

/** Where reading can go on, in so many of the open containers. */
export interface Foothold {
  readonly at: number;
  readonly depth: number;
}

/** How much a value looks like a record. */
const [UNLIKE, ALIKE, SAME] = [0, 1, 2];

/** A list that lies in the broken record, as its first item shows it. */
interface InnerList {
  readonly rank: number;
  /** The marks that no record is known to have. */
  readonly foreign: Marks;
}

function isItemOf({ rank, foreign }: InnerList, marks: Marks, itsRank: number): boolean {
  return foreign.length > 0 ? itsRank === UNLIKE || marks.some((mark) => foreign.includes(mark)) : itsRank <= rank;
}

function bracketsOf(path: Quarry['path']): Bracket[] {
  return path.map((member) => (typeof member === 'number' ? '[' : '{'));
}

/** The position of the last byte before one that is no white space. */
function lastBefore(buffer: ByteBuffer, position: number): number {
  let last = position - 1;
  while (isSpace(buffer.byteAt(last))) last--;
  return last;
}

export class Search {
  private readonly text: Text;
  private readonly quarry: Quarry;
  private readonly brackets: readonly Bracket[];
  /** The starts of the values in runs that did not fit, by depth. */
  private readonly misfits: Set<number>[] = [];
  /** By the ends of their items. */
  private readonly innerLists = new Map<number, InnerList>();
  private from = 0;
  private spent = 0;

  constructor(text: Text, quarry: Quarry) {
    this.text = text;
    this.quarry = quarry;
    this.brackets = bracketsOf(quarry.path);
  }

  /** The first foothold from one position to another. It gives up at a value that `endsAt` takes. */
  *find(from: number, until: number, endsAt?: (position: number) => Pausable<boolean>): Pausable<Foothold | undefined> {
    const { text, brackets, quarry } = this;
    const { buffer } = text;
    this.from = from;
    for (let position = from; this.spent < MOST_READINGS * (position - from + REACH); position++) {
      position = yield* this.seek(STARTS, position, until);
      if (position < 0) return undefined;
      const byte = buffer.byteAt(position);
      if (byte === QUOTE && byte !== quarry.opener) continue;
      for (let depth = quarry.depth; depth >= 0; depth--) {
        const isRecord = depth === brackets.length;
        if (isRecord ? byte !== quarry.opener : byte !== brackets[depth].charCodeAt(0) || brackets[depth - 1] === '{')
          continue;
        const at = yield* this.tryAt(position, depth);
        if (at !== undefined) return { at, depth };
      }
      if (endsAt && (yield* endsAt(position))) return undefined;
    }
    return undefined;
  }

  isLikeRecord(marks: Marks): boolean {
    const { sample, own, opener } = this.quarry;
    return opener === QUOTE || areAlike(marks, own) || (!!sample && areAlike(marks, sample));
  }

  /** Whether what starts at a position looks like a record, or like the container at a depth on the way to one. */
  *looksRight(position: number, depth: number): Pausable<boolean> {
    const { text, brackets, quarry } = this;
    const byte = text.buffer.byteAt(position);
    if (depth === brackets.length) {
      if (byte !== quarry.opener) return false;
      return this.isLikeRecord((yield* this.skim(position, byte === OPEN ? GLANCE : REACH)).marks);
    }
    if (byte !== brackets[depth].charCodeAt(0)) return false;
    if (byte === OPEN) {
      return (yield* this.skim(position, REACH)).marks.includes(markOfKey(JSON.stringify(quarry.path[depth])));
    }
    const ahead = new Ahead(text, position + 1, position + REACH);
    const token = yield* ahead.take();
    return token !== 'far' && token !== 'end' && (yield* this.looksRight(ahead.lexer.start, depth + 1));
  }

  /** Gives where the value starts, with its key if it has one, if reading can go on there. */
  private *tryAt(position: number, depth: number): Pausable<number | undefined> {
    const { quarry, brackets } = this;
    const { buffer } = this.text;
    const start = brackets[depth - 1] === '{' ? this.keyBefore(position) : position;
    if (start === undefined || this.misfits[depth]?.has(position)) return undefined;
    const before = start > this.from ? lastBefore(buffer, start) : start - 1;
    const lead = buffer.byteAt(before);
    if (quarry.opener === QUOTE && depth === brackets.length && lead !== COMMA) return undefined;
    const isAlike = yield* this.looksRight(position, depth);
    const mayBeUnlike = quarry.unlike !== 'never' && depth === brackets.length && depth > 0;
    if (!isAlike && !mayBeUnlike) return undefined;
    const value = yield* this.skim(position, REACH);
    if (value.outcome === 'fault') return undefined;

    const rank = !isAlike ? UNLIKE : depth < brackets.length || this.isSame(value.marks) ? SAME : ALIKE;
    // What follows a colon or opens a list is a part of the record, and so are its siblings, unless much speaks against it.
    const isLed = lead === COLON || lead === OPEN_ARRAY || lead === OPEN;
    const list = lead === COMMA ? this.innerLists.get(lastBefore(buffer, before) + 1) : undefined;
    const isInner = !!list && isItemOf(list, value.marks, rank);
    const mayCount = isLed
      ? this.mayFollowCut(value.marks, rank, depth, start)
      : !isInner && (isAlike || !this.isBeforeFault(start));
    const fits = mayCount && (yield* this.fitsFrom(start, position, depth, isAlike, isLed));
    if (fits && !(yield* this.commentHidesQuote(position))) return start;
    if (list && isInner) this.innerLists.set(value.end, list);
    else if (isLed && lead !== COLON)
      this.innerLists.set(value.end, { rank, foreign: value.marks.filter((mark) => !this.isKnown(mark)) });
    return undefined;
  }

  /** Whether a value may be the next although it stands where the grammar wants one: the text may be cut just there. */
  private mayFollowCut(marks: Marks, rank: number, depth: number, start: number): boolean {
    if (rank === UNLIKE || (depth === this.brackets.length && !this.isKnown(marks[0]))) return false;
    // A part of a record seldom has the key that it stands under.
    if (this.quarry.faultAt < Infinity)
      return rank === SAME || depth === 0 || marks.includes(this.markBefore(start) ?? '');
    if (depth === 0) return rank === SAME && (this.quarry.isStream || indentAt(this.text.buffer, start) === 0);
    const { own, sample } = this.quarry;
    return (
      own.length > 0 && !!sample && covers(marks, sample) && this.opensUnlikelyList(lastBefore(this.text.buffer, start))
    );
  }

  /** Records that hold their like do so under a key of their own. */
  private opensUnlikelyList(opener: number): boolean {
    const { buffer } = this.text;
    if (this.quarry.opener !== OPEN || buffer.byteAt(opener) !== OPEN_ARRAY) return false;
    return !this.isKnown(this.markBefore(opener) ?? '');
  }

  /** That of the key of the value at a position. */
  private markBefore(position: number): string | undefined {
    const { buffer } = this.text;
    const key = this.keyBefore(position);
    return key === undefined ? key : markOfKey(buffer.text(key, lastBefore(buffer, lastBefore(buffer, position)) + 1));
  }

  private isBeforeFault(position: number): boolean {
    const { faultAt } = this.quarry;
    return faultAt < Infinity && position < faultAt;
  }

  private isSame(marks: Marks): boolean {
    const { own, sample } = this.quarry;
    return covers(marks, own.length > 0 ? own : (sample ?? []));
  }

  private isKnown(mark: string): boolean {
    const { own, sample } = this.quarry;
    return own.includes(mark) || !!sample?.includes(mark);
  }

  private *fitsFrom(
    start: number,
    position: number,
    depth: number,
    isAlike: boolean,
    isLed: boolean,
  ): Pausable<boolean> {
    const { text, quarry, brackets } = this;
    const isMap = brackets[depth - 1] === '{';
    const run: number[] = [];
    let reached = position;
    let isOdd = false;
    let hasAlike = isAlike;
    const ahead = new Ahead(text, start, position + REACH);
    const fit: Fit = yield* fitInto(ahead, brackets.slice(0, depth), isMap ? 'key' : 'value', (value, at, level) => {
      if (level === depth) run.push(at);
      hasAlike ||= level === depth && this.isLikeRecord(value.marks);
      reached = value.end;
      // Among members, the grammar shows only at the very end that the depth is wrong.
      if (isMap) isOdd ||= level < depth ? this.isLikeRecord(value.marks) : text.buffer.byteAt(at) !== quarry.opener;
    });
    this.spent += ahead.lexer.end - start;
    const isPastFault = reached > quarry.faultAt;
    // A few brackets in a string can seem to end one top value and start another, so that proves little.
    const goesOn = fit === 'proven' && ahead.lexer.end > ahead.lexer.start && !quarry.isStream;
    const holds = {
      proven: hasAlike || (quarry.unlike === 'alone' && !goesOn),
      fits: !isOdd && (hasAlike || (quarry.unlike === 'alone' && !quarry.sample && run.length >= RUN)),
      unknown: !isOdd && hasAlike && (isPastFault || (!isLed && run.length > RUN)),
      'cut-off': !isOdd && isAlike && !isLed && (start >= quarry.faultAt || !!quarry.sample) && run.length > 1,
      refuted: false,
    }[fit];
    if (!holds && !isOdd && (fit === 'refuted' || isAlike === hasAlike))
      for (const at of run) (this.misfits[depth] ??= new Set()).add(at);
    return holds;
  }

  /** In a string such as "{}//", what passes for a comment would hide the quote that refutes the value before it. */
  private *commentHidesQuote(position: number): Pausable<boolean> {
    const { buffer } = this.text;
    const slash = yield* this.seek(QUOTE_SLASH_OR_LINE_END, position, position + GLANCE);
    if (buffer.byteAt(slash) !== SLASH) return false;
    return buffer.byteAt(yield* this.seek(QUOTE_OR_LINE_END, slash, slash + REACH)) === QUOTE;
  }

  /** The position of the first such byte before `until`, or else -1. */
  private *seek(sought: ByteSet, from: number, until: number): Pausable<number> {
    const { text } = this;
    for (let position = from; ; yield) {
      const stop = Math.min(until, text.end() ?? text.buffer.end);
      position = Math.max(position, text.buffer.findAny(sought, position, stop));
      if (position < stop) return position;
      if (stop === until || text.end() !== undefined) return -1;
    }
  }

  private *skim(position: number, reach: number): Pausable<Skimmed> {
    const value = yield* skimAt(this.text, position, position + reach);
    this.spent += value.end - position;
    return value;
  }

  /** The start of the key of the value at a position, if it has a plain one. */
  private keyBefore(position: number): number | undefined {
    const { buffer } = this.text;
    const colon = lastBefore(buffer, position);
    const last = lastBefore(buffer, colon);
    if (buffer.byteAt(colon) !== COLON || buffer.byteAt(last) !== QUOTE) return undefined;
    let start = last - 1;
    while (start >= this.from && (buffer.byteAt(start) !== QUOTE || buffer.byteAt(start - 1) === BACKSLASH)) start--;
    return start >= this.from && !/^[,:\]}]/.test(buffer.text(start + 1, start + 2)) ? start : undefined;
  }
}
