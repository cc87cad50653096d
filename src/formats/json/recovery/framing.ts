import type { Pausable } from '../../format.js';
import { indentAt } from '../../../input/indent.js';
import type { OpenPart } from '../../cuts.js';
import { isValidWord } from '../tokens/grammar.js';
import { isCloser, isScalar, Lexer, openerOf, type Bracket, type Token } from '../tokens/lexer.js';

const LOOK_AHEAD = 4096;
export const MOST_TOKENS = 400;
/** A record that goes on for so many bytes is given a second look, and again each time it has grown fourfold. */
const LONG = 4096;

/** Whether the tokens ahead make sense inside these open containers, outermost first, just after a value. */
function fitsInside(open: Bracket[], ahead: Lexer): boolean {
  const inner: Bracket[] = [];
  let previous: Token | undefined;
  for (let count = 0, token; count < MOST_TOKENS && (token = ahead.next()) !== 'end' && token !== 'more'; count++) {
    if (token === 'comment') continue;
    const isOpener = token === '{' || token === '[';
    if (inner.length === 0) {
      if (open.length === 0) return isOpener;
      if (open.at(-1) === '[' ? token === ':' : isOpener && previous === ',') return false;
      if (isCloser(token) && open.pop() !== openerOf(token)) return false;
    } else if (isCloser(token)) {
      // A fault inside a later value says nothing about this one.
      if (!inner.includes(openerOf(token))) return true;
      inner.length = inner.lastIndexOf(openerOf(token));
    }
    if (token === '{' || token === '[') inner.push(token);
    previous = token;
  }
  return true;
}

/**
 * Judges a closing bracket that is in doubt. `{"a":[1}` lacks a bracket, and `{"a":1]}` has one too many: only what
 * follows can tell. It is taken to close its nearest opener if the text ahead then makes sense, and else to be a stray.
 * Gives how many of the open containers remain after it.
 */
export function* judgeCloser(
  closer: '}' | ']',
  lexer: Lexer,
  open: readonly Bracket[],
  textEnd: () => number | undefined,
): Pausable<number> {
  const match = open.lastIndexOf(openerOf(closer));
  if (match < 0) return open.length;
  const { buffer } = lexer;
  const horizon = lexer.end + LOOK_AHEAD;
  while ((lexer.isLookingAhead = buffer.end < horizon && textEnd() === undefined)) yield;
  const stop = Math.min(horizon, textEnd() ?? horizon);
  return fitsInside(open.slice(0, match), new Lexer(buffer, lexer.end, stop, stop < horizon)) ? match : open.length;
}

/** How the search for a record's end came out. */
type Ending = 'closed' | 'parent-ends' | 'text-ends' | 'too-deep' | 'long';

interface Part extends OpenPart {
  nextRecord: number | undefined;
  /** Whether it is laid out as the record is, and the first object in it, at any depth, that is too. */
  readonly isAligned: boolean;
  nextAligned: number | undefined;
}

/** Finds where a record ends, whether or not it is valid. It builds nothing and reports nothing. */
export class Framer {
  readonly start: number;
  /** The end of its last token so far. */
  end: number;
  /** The objects and arrays that are open in it. */
  readonly parts: Part[] = [];
  private readonly lexer: Lexer;
  /** The brackets of the record's ancestors, and then of its parts. */
  private readonly open: Bracket[];
  /** Where the members of an object are the records, a bare `{` cannot start one. */
  private readonly inList: boolean;
  private readonly textEnd: () => number | undefined;
  /** That of the record's first token, for as long as all its other lines are indented further. */
  private indent: number | undefined;
  private readonly isIndented: boolean;
  private long: number;
  /** The last token, and whether it was a key in its place. */
  private previous: Token = '{';
  private afterKey = false;
  /** A colon out of place suggests a lost `{`, whose `}` would end the record too soon. */
  private isSuspect = false;

  /** The lexer is just after the record's first token. */
  constructor(lexer: Lexer, ancestors: Bracket[], textEnd: () => number | undefined) {
    this.start = lexer.start;
    this.end = lexer.end;
    this.lexer = lexer;
    this.open = ancestors;
    this.inList = ancestors.at(-1) !== '{';
    this.textEnd = textEnd;
    this.indent = this.inList ? indentAt(lexer.buffer, lexer.start) : undefined;
    this.isIndented = this.indent !== 0;
    this.long = lexer.start + LONG;
  }

  /**
   * Where the record could be cut. In an array that is left open, later records pass for items, and only the layout
   * shows what they are. With no indentation that is too little to go by, except for a guess at a limit.
   */
  openParts(atLimit: boolean): OpenPart[] {
    const goesByLayout = atLimit || this.isIndented;
    return this.parts.map(({ start, nextRecord, nextAligned }) => ({
      start,
      nextRecord: nextRecord ?? (goesByLayout ? nextAligned : undefined),
    }));
  }

  *frame(first: Token, deepest: number): Pausable<Ending> {
    if (first !== '{' && first !== '[') {
      const ending = yield* this.frameScalar(first);
      if (ending) return ending;
    }
    this.push(first === '[' ? '[' : '{', this.start, true);
    this.previous = first === '{' || first === '[' ? first : ':';
    return yield* this.goOn(deepest);
  }

  private push(bracket: Bracket, start: number, isAligned: boolean): void {
    const owner = isAligned ? this.parts.findLast((part) => part.isAligned) : undefined;
    if (owner) owner.nextAligned ??= start;
    this.open.push(bracket);
    this.parts.push({ start, nextRecord: undefined, isAligned, nextAligned: undefined });
  }

  /** Whether the current token is a `{` that stands as the record's does. Any other line so far out spoils the layout. */
  private isAligned(token: Token): boolean {
    const indent =
      this.indent === undefined || isCloser(token) ? undefined : indentAt(this.lexer.buffer, this.lexer.start);
    if (indent === undefined || this.indent === undefined || indent > this.indent) return false;
    if (token === '{' && indent === this.indent) return true;
    this.indent = undefined;
    return false;
  }

  /** Whether the current token is indented less than the record, which holds what is laid out as the next. */
  private standsOut(): boolean {
    const { indent, lexer } = this;
    return (
      indent !== undefined &&
      this.parts[0].nextAligned !== undefined &&
      (indentAt(lexer.buffer, lexer.start) ?? indent) < indent
    );
  }

  /** Whether the rest of the text shows that a bracket closes an ancestor. Layout alone must not spoil valid JSON. */
  private *endsDocument(closer: '}' | ']'): Pausable<boolean> {
    const { lexer, textEnd } = this;
    const ancestors = this.open.slice(0, -this.parts.length);
    const remaining = yield* judgeCloser(closer, lexer, ancestors, textEnd);
    return remaining < ancestors.length && (textEnd() ?? Infinity) < lexer.end + MOST_TOKENS;
  }

  /** Junk that runs on is one record. Gives undefined for a string and a colon: an object that has lost its `{`. */
  private *frameScalar(first: Token): Pausable<Ending | undefined> {
    const lexer = this.lexer;
    let isSound = first === 'string' || (first === 'word' && isValidWord(lexer.text));
    for (let previous = first, token; ; previous = token) {
      while ((token = lexer.next()) === 'more') yield;
      if (token === ':' && previous === 'string') return undefined;
      // A number that the input ends in may have been longer.
      if (token === 'end' && previous !== 'string' && this.end === lexer.stop) {
        return this.open.length > 0 || previous === 'open-string' ? 'text-ends' : 'closed';
      }
      const runsOn = isSound ? token === 'word' && lexer.start === this.end : previous !== 'open-string';
      if (!runsOn || !(isScalar(token) || token === ':')) return 'closed';
      this.end = lexer.end;
      isSound = false;
    }
  }

  /** Also for after the ending `long`. */
  *goOn(deepest: number): Pausable<Ending> {
    const [lexer, open, parts] = [this.lexer, this.open, this.parts];
    const outside = open.length - parts.length;
    for (let { previous, afterKey, isSuspect } = this, token; ;) {
      if (open.length > deepest) return 'too-deep';
      if (this.end > this.long) {
        this.long = this.start + 4 * (this.end - this.start);
        [this.previous, this.afterKey, this.isSuspect] = [previous, afterKey, isSuspect];
        return 'long';
      }
      while ((token = lexer.next()) === 'more') yield;
      if (token === 'end') return 'text-ends';
      if (token === 'comment') continue;
      const inObject = open[open.length - 1] === '{';
      const isAligned = this.isAligned(token) && !afterKey;

      if (token === '{' || token === '[') {
        const isOutOfPlace = token === '{' && inObject && previous !== ':' && !afterKey;
        if (isOutOfPlace && this.inList) parts[parts.length - 1].nextRecord ??= lexer.start;
        this.push(token, lexer.start, isAligned);
      } else if (isCloser(token)) {
        if (this.standsOut() && (yield* this.endsDocument(token))) return 'parent-ends';
        const isSure = inObject === (token === '}') && !(isSuspect && parts.length === 1);
        const remaining = isSure ? open.length - 1 : yield* judgeCloser(token, lexer, open, this.textEnd);
        if (remaining < outside) return 'parent-ends';
        open.length = remaining;
        parts.length = remaining - outside;
      }
      if (token !== ',') this.end = lexer.end;
      if (parts.length === 0) return 'closed';
      isSuspect ||= token === ':' && !afterKey && (previous === 'string' || !inObject);
      afterKey = token === 'string' && inObject && (previous === '{' || previous === ',');
      previous = token;
    }
  }
}
