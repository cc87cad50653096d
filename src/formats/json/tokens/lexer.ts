import { byteSet, type ByteBuffer, type ByteSet } from '../../../input/byte-buffer.js';
import { isSpace } from '../../../input/strings.js';

/**
 * A `word` is a number, a literal, or junk. `open-string` and `open-comment` lack their end. `more` means that more text
 * is needed to tell, and `end` that there will be none.
 */
export type Token =
  '{' | '}' | '[' | ']' | ',' | ':' | 'string' | 'word' | 'comment' | 'open-string' | 'open-comment' | 'more' | 'end';

export type Bracket = '{' | '[';

/** Starts each text of a JSON text sequence. */
export const RECORD_SEPARATOR = 0x1e;

const [QUOTE, STAR, SLASH, COLON, BACKSLASH] = [34, 42, 47, 58, 92];
const MARKS = ['{', '}', '[', ']', ',', ':'] as const;
const PUNCTUATION = Array.from({ length: 256 }, (_, byte) => MARKS.find((mark) => mark.charCodeAt(0) === byte));
const STRING_DELIMITER = byteSet('"\\');
const WORD_DELIMITER = byteSet(' \t\r\n{}[],:"/');
const SLASHES = byteSet('/');
const LINE_END = byteSet('\r\n');
const SPACE = byteSet(' \t\r\n');
const SPACE_OR_OPENER = byteSet(' \t\r\n{[,:');

const isOneOf = (code: number, characters: string): boolean => characters.includes(String.fromCharCode(code));

export function isValueStart(token: Token): boolean {
  return token === '{' || token === '[' || isScalar(token);
}

export function isScalar(token: Token): boolean {
  return token === 'string' || token === 'word' || token === 'open-string';
}

export function isCloser(token: Token): token is '}' | ']' {
  return token === '}' || token === ']';
}

export function bracketOf(code: number): Bracket | undefined {
  return code === 123 ? '{' : code === 91 ? '[' : undefined;
}

export function openerOf(closer: '}' | ']'): Bracket {
  return closer === '}' ? '{' : '[';
}

/**
 * Cuts any text into tokens, as it arrives. On valid JSON they are JSON's own. Where a quote is missing it guesses, so
 * that strings and structure do not trade places for the rest of the input.
 */
export class Lexer {
  readonly buffer: ByteBuffer;
  /** How far it may look. */
  stop: number;
  /** Whether the text ends at `stop`. */
  final: boolean;
  /** The span of the last token. After `more`, both are where the next will start. */
  start: number;
  end: number;
  /** Whether a judgement waits for text that may lie past `stop`. */
  isLookingAhead = false;
  /** How far a long token has been searched for its end. */
  private searched = 0;
  private afterWord = false;
  /** The text that was last asked for. */
  private decoded = '';
  private decodedStart = 0;
  private decodedEnd = 0;

  constructor(buffer: ByteBuffer, start: number, stop: number, final: boolean) {
    this.buffer = buffer;
    this.start = this.end = start;
    this.stop = stop;
    this.final = final;
  }

  get text(): string {
    const { start, end } = this;
    if (start !== this.decodedStart || end !== this.decodedEnd) this.decoded = this.buffer.text(start, end);
    this.decodedStart = start;
    this.decodedEnd = end;
    return this.decoded;
  }

  seek(position: number): void {
    this.start = this.end = position;
    this.searched = 0;
    this.afterWord = false;
  }

  /** Punctuation and plain strings are most tokens, and are taken here, where little has to be compiled for them. */
  next(): Token {
    const { bytes, base } = this.buffer;
    const stop = this.stop - base;
    let index = this.end - base;
    for (; index < stop && SPACE[bytes[index]]; index++) this.afterWord = false;
    this.start = this.end = base + index;
    if (index >= stop) return this.final ? 'end' : 'more';
    const code = bytes[index];
    let token: Token | undefined = PUNCTUATION[code];
    if (code === QUOTE && !this.afterWord && this.searched === 0) {
      do index++;
      while (index < stop && !STRING_DELIMITER[bytes[index]]);
      if (index < stop && bytes[index] === QUOTE && !SPACE_OR_OPENER[bytes[index - 1]]) token = 'string';
      else this.searched = base + index;
    }
    if (token) this.end = base + index + 1;
    else token = code === QUOTE ? this.quote() : code === SLASH ? this.slash() : this.word();
    if (token !== 'more') {
      this.searched = 0;
      this.afterWord = token === 'word';
    }
    return token;
  }

  private byteAt(position: number): number {
    return position < this.stop ? this.buffer.byteAt(position) : -1;
  }

  private lacks(position: number): boolean {
    return position >= this.stop && !this.final;
  }

  private find(sought: ByteSet, from: number): number {
    const position = Math.max(from, this.searched);
    return (this.searched = Math.max(position, this.buffer.findAny(sought, position, this.stop)));
  }

  private word(): Token {
    const end = this.find(WORD_DELIMITER, this.start + 1);
    if (this.lacks(end)) return 'more';
    this.end = end;
    return 'word';
  }

  private slash(): Token {
    const { buffer, start } = this;
    if (this.lacks(start + 1)) return 'more';
    const second = this.byteAt(start + 1);
    if (second === STAR) return this.blockComment();
    const isAddress =
      buffer.byteAt(start - 1) === COLON && /[a-z]/i.test(String.fromCharCode(buffer.byteAt(start - 2)));
    if (second !== SLASH) return this.word();
    if (isAddress) {
      // As in http://, where a lost quote has left it outside its string.
      this.end += 2;
      return 'word';
    }
    const end = this.find(LINE_END, start);
    if (this.lacks(end)) return 'more';
    this.end = end;
    return 'comment';
  }

  private blockComment(): Token {
    let slash = this.find(SLASHES, this.start + 3);
    while (slash < this.stop && this.buffer.byteAt(slash - 1) !== STAR) slash = this.find(SLASHES, slash + 1);
    if (this.lacks(slash)) return 'more';
    this.end = Math.min(slash + 1, this.stop);
    return slash < this.stop ? 'comment' : 'open-comment';
  }

  private quote(): Token {
    if (this.afterWord) {
      // As in `x",`: the end of a string whose start is lost.
      if (this.lacks(this.start + 1)) return 'more';
      if (this.couldFollowString(this.start + 1)) {
        this.end++;
        return 'word';
      }
    }
    let quote = this.find(STRING_DELIMITER, this.start + 1);
    while (this.byteAt(quote) === BACKSLASH) quote = this.find(STRING_DELIMITER, quote + 2);
    if (quote >= this.stop) return this.final ? this.openString(this.stop) : 'more';

    // As in `"x,"b"`: a quote after punctuation, and before none, opens the next string rather than closing this one.
    let before = quote - 1;
    while (isSpace(this.buffer.byteAt(before))) before--;
    if (isOneOf(this.buffer.byteAt(before), '{[,:')) {
      if (this.lacks(quote + 1)) return 'more';
      if (!this.couldFollowString(quote + 1)) return this.openString(quote);
    }
    this.end = quote + 1;
    return 'string';
  }

  private couldFollowString(position: number): boolean {
    return position >= this.stop || isOneOf(this.buffer.byteAt(position), ',:}]/ \t\r\n');
  }

  /** It ends with its line or at `limit`, less the punctuation there, which it has most likely swallowed. */
  private openString(limit: number): Token {
    let end = this.buffer.findLineEnd(this.start, limit);
    if (end < this.stop) while (isOneOf(this.buffer.byteAt(end - 1), '{}[],: \t')) end--;
    this.end = end;
    return 'open-string';
  }
}
