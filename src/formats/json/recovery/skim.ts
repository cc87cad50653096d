/** Reads JSON ahead of the document, from any position, to see whether it makes sense there. It reports nothing. */
import type { ByteBuffer } from '../../../input/byte-buffer.js';
import type { Pausable } from '../../format.js';
import { firstInside, fits, isValidWord, type Expecting } from '../tokens/grammar.js';
import { isCloser, isValueStart, Lexer, type Bracket, type Token } from '../tokens/lexer.js';
import { markOfItem, markOfKey, MOST_MARKS, type Marks } from './likeness.js';

/** How far a value is followed, and how far text must fit if it does not end before. */
export const REACH = 32 * 1024;

/** A JSON text as it arrives. */
export interface Text {
  readonly buffer: ByteBuffer;
  /** Undefined until it is known. */
  readonly end: () => number | undefined;
}

/** A lexer that looks no further than its horizon, and passes over comments. */
export class Ahead {
  readonly lexer: Lexer;
  private readonly text: Text;
  private readonly horizon: number;

  constructor(text: Text, start: number, horizon: number) {
    this.lexer = new Lexer(text.buffer, start, start, false);
    this.text = text;
    this.horizon = horizon;
  }

  next(): Token | 'far' {
    const { lexer, text, horizon } = this;
    for (;;) {
      const token = lexer.next();
      if (token === 'comment') continue;
      if (token !== 'more') return token;
      const end = text.end();
      const stop = Math.min(horizon, end ?? text.buffer.end);
      lexer.final = stop === end && stop < horizon;
      if (stop <= lexer.stop && !lexer.final) return stop === horizon ? 'far' : 'more';
      lexer.stop = stop;
    }
  }

  /** For where tokens are few. */
  *take(): Pausable<Exclude<Token, 'more'> | 'far'> {
    let token;
    while ((token = this.next()) === 'more') yield;
    return token;
  }
}

export interface Skimmed {
  /** Whether the value is whole, or else what came first: a fault, the end of the text, or the horizon. */
  readonly outcome: 'whole' | 'fault' | 'end' | 'far';
  /** The end of the value, or the start of what came first. */
  readonly end: number;
  readonly marks: Marks;
}

/** Follows the value that starts with the token just taken. What is wrong inside a string does not count. */
export function* skimValue(ahead: Ahead, first: Token | 'far'): Pausable<Skimmed> {
  const { lexer } = ahead;
  const open: Bracket[] = [];
  const marks: string[] = [];
  let expecting: Expecting = 'value';
  for (let token = first; ; token = ahead.next()) {
    for (; token === 'more'; token = ahead.next()) yield;
    if (token === 'end' || token === 'far') return { outcome: token, end: lexer.start, marks };
    const bracket = open.at(-1);
    if (!fits(token, expecting, bracket) || token === 'open-string' || (token === 'word' && !isValidWord(lexer.text))) {
      const isCutOff = lexer.final && lexer.end === lexer.stop && isValueStart(token);
      return { outcome: isCutOff ? 'end' : 'fault', end: lexer.start, marks };
    }
    if (open.length === 1 && marks.length < MOST_MARKS && isValueStart(token)) {
      if (expecting === 'key') marks.push(markOfKey(lexer.text));
      else if (bracket === '[') marks.push(markOfItem(marks.length, lexer.buffer.byteAt(lexer.start)));
    }
    if (token === '{' || token === '[') {
      open.push(token);
      expecting = firstInside(token);
    } else if (bracket && token === ',') {
      expecting = firstInside(bracket);
    } else if (token === ':' || (expecting === 'key' && token === 'string')) {
      expecting = token === ':' ? 'value' : 'colon';
    } else {
      if (isCloser(token)) open.pop();
      if (open.length === 0) return { outcome: 'whole', end: lexer.end, marks };
      expecting = 'comma';
    }
  }
}

export function* skimAt(text: Text, start: number, horizon: number): Pausable<Skimmed> {
  const ahead = new Ahead(text, start, horizon);
  return yield* skimValue(ahead, ahead.next());
}

/** For a value that is at hand. */
export function marksOf(buffer: ByteBuffer, start: number, end: number): Marks {
  const skimmed = skimAt({ buffer, end: () => end }, start, start + REACH).next();
  return skimmed.done ? skimmed.value.marks : [];
}

/**
 * How some text fits into open containers. It is `proven` if it closes them all and ends the top value, and `refuted` if
 * it contradicts them. It is `unknown` after a fault inside a value, which says nothing about them.
 */
export type Fit = 'proven' | 'fits' | 'unknown' | 'cut-off' | 'refuted';

/** Is told of each value that is met, and of how many of the containers are still open. */
export type Witness = (value: Skimmed, start: number, depth: number) => void;

/** `open` is outermost first. A missing or extra comma between two items is forgiven. */
export function* fitInto(ahead: Ahead, open: readonly Bracket[], first: Expecting, witness?: Witness): Pausable<Fit> {
  for (let depth = open.length, expecting = first; ;) {
    const token = yield* ahead.take();
    const bracket = depth > 0 ? open[depth - 1] : undefined;
    const isOpener = token === '{' || token === '[';
    if (token === 'far') return 'fits';
    if (!bracket && expecting === 'comma') return token === 'end' || isOpener ? 'proven' : 'refuted';
    if (token === 'end') return 'cut-off';
    const isForgiven = bracket === '[' && (isOpener || token === ',');
    if (!isForgiven && !fits(token, expecting, bracket)) return 'refuted';
    if (bracket && token === ',') {
      expecting = firstInside(bracket);
    } else if (isCloser(token)) {
      depth--;
      expecting = 'comma';
    } else if (token === ':' || expecting === 'key') {
      expecting = token === ':' ? 'value' : 'colon';
    } else {
      const { start } = ahead.lexer;
      const value = yield* skimValue(ahead, token);
      witness?.(value, start, depth);
      if (value.outcome === 'fault') return isOpener ? 'unknown' : 'refuted';
      if (value.outcome !== 'whole') return value.outcome === 'far' ? 'fits' : 'cut-off';
      expecting = 'comma';
    }
  }
}
