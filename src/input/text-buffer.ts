import type { Fault } from '../diagnostics/fault.js';

/**
 * A stretch of decoded text. It never ends inside a surrogate pair. It is a class because V8 puts literals straight into
 * the old generation once a few of them have lived long, as they do behind a large record, and their text would follow.
 */
export class Piece {
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** True only if it is known to be all ASCII. */
  readonly ascii: boolean;

  constructor(text: string, start: number, ascii: boolean) {
    this.text = text;
    this.start = start;
    this.end = start + text.length;
    this.ascii = ascii;
  }
}

/** Pieces are joined up to this length, so that tiny chunks do not make a long list. */
const SMALL_PIECE = 2048;

const NOTHING = new Piece('', 0, true);

/** The index of the first item that is not `before` the one sought, in a sorted list. */
function lowerBound<T>(items: readonly T[], before: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (before(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The decoded text that is still needed. Positions count UTF-16 units from the start of the input. The pieces are never
 * joined into one string, so a record of any size takes linear time under any chunking.
 */
export class TextBuffer {
  /** The position after the last character so far. */
  end = 0;
  /** Whether the input has ended. */
  closed = false;
  /** The name of the encoding in use. */
  encoding = 'UTF-8';
  /** The offset of position 0: the length of the byte-order mark in UTF-8, if there is one. */
  origin = 0;
  /** The positions of each U+FFFD that stands for an invalid byte, in order. */
  readonly strays: number[] = [];
  /** What the decoder has to say about the encoding, in order. */
  readonly notes: Fault[] = [];
  private readonly pieces: Piece[] = [];
  private current = NOTHING;
  private lent: { readonly piece: Piece; readonly bytes: Uint8Array } | undefined;

  /** `utf8` is the text as bytes, if they are at hand. They are only lent, until `returnBytes`. */
  append(text: string, utf8?: Uint8Array): void {
    if (text === '') return;
    const ascii = text.length === utf8?.length;
    const last = this.pieces.at(-1);
    const start = this.end;
    const end = (this.end += text.length);
    if (last && end - last.start <= SMALL_PIECE) {
      const joined = new Piece(last.text + text, last.start, ascii && last.ascii);
      this.pieces[this.pieces.length - 1] = joined;
      this.current = NOTHING;
    } else {
      const piece = new Piece(text, start, ascii);
      this.pieces.push(piece);
      this.lent = utf8 && { piece, bytes: utf8 };
    }
  }

  bytesOf(piece: Piece): Uint8Array | undefined {
    return this.lent?.piece === piece ? this.lent.bytes : undefined;
  }

  returnBytes(): void {
    this.lent = undefined;
  }

  appendStray(): void {
    this.strays.push(this.end);
    this.append('\ufffd');
  }

  /** Lets go of the text before a position. */
  release(position: number): void {
    this.pieces.splice(0, this.indexAt(position));
    this.strays.splice(0, this.straysBefore(position));
  }

  straysBefore(position: number): number {
    return lowerBound(this.strays, (stray) => stray < position);
  }

  /** The piece that holds a position, which must be before `end` and not yet released. */
  pieceAt(position: number): Piece {
    const piece = this.current;
    if (position >= piece.start && position < piece.end) return piece;
    return (this.current = this.pieces[this.indexAt(position)]);
  }

  /** The UTF-16 unit at a position, or -1 outside the text. */
  codeAt(position: number): number {
    if (position >= this.end || position < 0) return -1;
    const piece = this.pieceAt(position);
    return piece.text.charCodeAt(position - piece.start);
  }

  slice(from: number, to: number): string {
    const { text: current, start, end } = this.current;
    if (from >= start && to <= end) return from < to ? current.slice(from - start, to - start) : '';
    let text = '';
    for (let position = from; position < to;) {
      const piece = this.pieceAt(position);
      text += piece.text.slice(position - piece.start, to - piece.start);
      position = piece.end;
    }
    return text;
  }

  /** The position of the first match before `to`, or else `to`. A pattern is global and matches one character. */
  find(sought: string | RegExp, from: number, to: number): number {
    for (let position = from; position < to;) {
      const { text, start, end } = this.pieceAt(position);
      let index: number;
      if (typeof sought === 'string') {
        index = text.indexOf(sought, position - start);
      } else {
        sought.lastIndex = position - start;
        index = sought.test(text) ? sought.lastIndex - 1 : -1;
      }
      if (index >= 0) return Math.min(start + index, to);
      position = end;
    }
    return to;
  }

  private indexAt(position: number): number {
    return lowerBound(this.pieces, (piece) => piece.end <= position);
  }
}
