import type { Location } from '../events.js';
import { extraBytes } from './strings.js';
import type { Piece, TextBuffer } from './text-buffer.js';

const CR = 13;
const NOT_ASCII = /[^\0-\x7f]/g;
/** After so many ASCII characters in a row, a search finds the next other one sooner than a loop. */
const LONG_ASCII_RUN = 12;

/** What somebody who has been through a stretch of text has counted there. */
export interface Tally {
  from: number;
  to: number;
  /** How many lines end in it, and if any do, where the next starts. */
  lines: number;
  lineStart: number;
  /** Its length in UTF-8. */
  bytes: number;
}

function next(text: string, character: string, from: number): number {
  const index = text.indexOf(character, from);
  return index < 0 ? text.length : index;
}

/**
 * Turns positions into lines, columns and offsets. Tokenizers count nothing: this catches up in bulk when it is asked.
 * Going forward costs only the text between. Going back starts again from the anchor.
 */
export class Locator {
  private readonly buffer: TextBuffer;
  private anchorPosition = 0;
  private anchorLocation: Location | undefined;
  private position = 0;
  private line = 1;
  private lineStart = 0;
  private offset = 0;
  // Indexes into `piece`, at or after `position` unless stale, so that each stretch is searched once.
  private piece: Piece | undefined;
  private nextLf = -1;
  private nextCr = -1;
  private nextWide = -1;

  constructor(buffer: TextBuffer) {
    this.buffer = buffer;
  }

  /** Moves to a position whose location is known. No earlier one will be asked for. */
  anchor(position: number, location: Location): void {
    if (position < this.position) this.piece = undefined;
    this.anchorPosition = this.position = position;
    this.anchorLocation = location;
    this.line = location.line;
    this.lineStart = position - location.column + 1;
    this.offset = location.offset;
  }

  locate(position: number): Location {
    const buffer = this.buffer;
    if (position < this.position || !this.anchorLocation) {
      this.anchor(this.anchorPosition, this.anchorLocation ?? { line: 1, column: 1, offset: buffer.origin });
    }
    this.discountStrays(position);
    while (this.position < position) {
      const piece = buffer.pieceAt(this.position);
      if (piece !== this.piece) {
        this.piece = piece;
        this.nextLf = this.nextCr = this.nextWide = -1;
      }
      const from = this.position - piece.start;
      const to = Math.min(position, piece.end) - piece.start;
      this.countLines(piece, from, to);
      this.offset += to - from + (piece.ascii ? 0 : this.countExtraBytes(piece.text, from, to));
      this.position += to - from;
    }
    return { line: this.line, column: position - this.lineStart + 1, offset: this.offset };
  }

  /** Moves over a stretch without counting it again. */
  skip({ from, to, lines, lineStart, bytes }: Tally): void {
    if (from < this.position) return;
    if (from > this.position || !this.anchorLocation) this.locate(from);
    this.discountStrays(to);
    this.position = to;
    this.offset += bytes;
    this.line += lines;
    if (lines > 0) this.lineStart = lineStart;
  }

  /** U+FFFD takes three bytes, and the byte that it stands for took one. */
  private discountStrays(to: number): void {
    const buffer = this.buffer;
    if (buffer.strays.length > 0) this.offset -= 2 * (buffer.straysBefore(to) - buffer.straysBefore(this.position));
  }

  private countLines({ text, start }: Piece, from: number, to: number): void {
    let lines = 0;
    let last = -1;
    let cr = this.nextCr < from ? next(text, '\r', from) : this.nextCr;
    const sawCr = cr < to;
    for (; cr < to; cr = next(text, '\r', cr + 1)) {
      lines++;
      last = cr;
    }
    let lf = this.nextLf < from ? next(text, '\n', from) : this.nextLf;
    for (; lf < to; lf = next(text, '\n', lf + 1)) {
      const before = lf === from ? this.buffer.codeAt(start + lf - 1) : sawCr ? text.charCodeAt(lf - 1) : 0;
      if (before !== CR) lines++;
      if (lf > last) last = lf;
    }
    this.nextCr = cr;
    this.nextLf = lf;
    this.line += lines;
    if (last >= 0) this.lineStart = start + last + 1;
  }

  private countExtraBytes(text: string, from: number, to: number): number {
    let extra = 0;
    let index = from;
    while (index < to) {
      if (this.nextWide < index) {
        NOT_ASCII.lastIndex = index;
        this.nextWide = NOT_ASCII.test(text) ? NOT_ASCII.lastIndex - 1 : text.length;
      }
      index = this.nextWide;
      for (let run = 0; index < to && run < LONG_ASCII_RUN; index++) {
        const bytes = extraBytes(text.charCodeAt(index));
        extra += bytes;
        run = bytes === 0 ? run + 1 : 0;
      }
    }
    return extra;
  }
}
