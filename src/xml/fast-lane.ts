import type { Piece } from '../input/text-buffer.js';
import { NAME, type Name, type Names } from './names.js';
import { NO_ATTRIBUTES, type Attribute, type TokenSink } from './tokens.js';

const [TAB, LF, CR, SPACE, BANG, QUOTE, AMPERSAND, APOSTROPHE] = [9, 10, 13, 32, 33, 34, 38, 39];
const [SLASH, LESS, EQUALS, GREATER, CLOSE_BRACKET] = [47, 60, 61, 62, 93];

const DOUBT = -1;
/** Duplicates are looked for pair by pair, so a tag with more attributes goes to sax. */
const MOST_ATTRIBUTES = 64;
/** Up to this length a loop finds the end of a text sooner than a search. */
const SHORT_TEXT = 24;
const STICKY_NAME = new RegExp(NAME, 'y');
const NOT_PLAIN = /[\0-\x08\x0b-\x1f&<\]\ufffe\uffff]/g;
const INDENTS = Array.from({ length: 64 }, (_, width) => `\n${' '.repeat(width)}`);

function isAt(text: string, index: number, sought: string): boolean {
  for (let i = 0; i < sought.length; i++) if (text.charCodeAt(index + i) !== sought.charCodeAt(i)) return false;
  return true;
}

/**
 * Reads tokens that are whole and well-formed, straight from one piece of text. It reports nothing and repairs nothing:
 * at the first doubt it stops before the token. The loops are written out for speed, and never read past the text's end,
 * which would cost their optimised code.
 */
export class FastLane {
  readonly #names: Names;
  readonly #sink: TokenSink;
  /** The names of the elements that this run has opened. */
  readonly #open: Name[] = [];
  /** The element whose tag came last, and whether that was its start tag. They hold the guess at the next name. */
  #last: Name | undefined;
  #lastWasStart = false;

  constructor(names: Names, sink: TokenSink) {
    this.#names = names;
    this.#sink = sink;
  }

  /** Gives the position after the last token that it took. */
  read({ text, start: base }: Piece, from: number, stop: number): number {
    // Nothing is read past the last `>`, so no loop below needs to test for the end of a name or of white space.
    const end = text.lastIndexOf('>', stop - base - 1) + 1;
    let index = from - base;
    this.#open.length = 0;
    while (index < end) {
      let next: number;
      if (text.charCodeAt(index) !== LESS) next = this.#text(text, index, end, base);
      else if (text.charCodeAt(index + 1) === SLASH) next = this.#endTag(text, index, end, base);
      else if (text.charCodeAt(index + 1) === BANG) next = this.#section(text, index, end, base);
      else next = this.#startTag(text, index, end, base);
      if (next === DOUBT) break;
      index = next;
    }
    return base + index;
  }

  #text(text: string, start: number, end: number, base: number): number {
    let index = start;
    let code = text.charCodeAt(index);
    if (code === CR && text.charCodeAt(index + 1) === LF) code = text.charCodeAt(++index);
    if (code === LF) {
      // Indentation is most of the text of most files, and needs no new string.
      const lineStart = ++index;
      while ((code = text.charCodeAt(index)) === SPACE) index++;
      if (code === LESS && index - lineStart < INDENTS.length) {
        this.#sink.text(INDENTS[index - lineStart], base + start, true);
        return index;
      }
      code = text.charCodeAt((index = start));
    }
    const shortEnd = Math.min(start + SHORT_TEXT, end - 1);
    while (
      index < shortEnd &&
      code >= SPACE &&
      code < 0xfffe &&
      code !== LESS &&
      code !== AMPERSAND &&
      code !== CLOSE_BRACKET
    ) {
      code = text.charCodeAt(++index);
    }
    if (code !== LESS) {
      NOT_PLAIN.lastIndex = index;
      if (!NOT_PLAIN.test(text)) return DOUBT;
      index = NOT_PLAIN.lastIndex - 1;
    }
    const plain = text.charCodeAt(index) === LESS;
    if (!plain) index = text.indexOf('<', index);
    if (index < 0 || index >= end) return DOUBT;
    this.#sink.text(text.slice(start, index), base + start, plain);
    return index;
  }

  #endTag(text: string, start: number, end: number, base: number): number {
    const name = this.#open.pop() ?? this.#sink.innermost;
    if (!name) return DOUBT;
    const last = start + 2 + name.written.length;
    if (last >= end || text.charCodeAt(last) !== GREATER || !isAt(text, start + 2, name.written)) return DOUBT;
    this.#last = name;
    this.#lastWasStart = false;
    this.#sink.endTag(name.written, base + start, base + last + 1);
    return last + 1;
  }

  #section(text: string, start: number, end: number, base: number): number {
    const isComment = text.startsWith('<!--', start);
    if (!isComment && !text.startsWith('<![CDATA[', start)) return DOUBT;
    const bodyStart = start + (isComment ? 4 : 9);
    const bodyEnd = text.indexOf(isComment ? '-->' : ']]>', bodyStart);
    if (bodyEnd < 0 || bodyEnd >= end) return DOUBT;
    this.#sink.section(
      isComment ? 'comment' : 'cdata',
      text.slice(bodyStart, bodyEnd),
      base + start,
      base + bodyEnd + 3,
    );
    return bodyEnd + 3;
  }

  /** The name at an index. A right guess spares the slice and the look-up. */
  #name(text: string, index: number, end: number, guess: Name | undefined): Name | undefined {
    if (guess && index + guess.written.length < end) {
      const after = text.charCodeAt(index + guess.written.length);
      const endsThere = after === GREATER || after === SPACE || after === EQUALS || after === SLASH;
      if (endsThere && isAt(text, index, guess.written)) return guess;
    }
    STICKY_NAME.lastIndex = index;
    return STICKY_NAME.test(text) ? this.#names.get(text.slice(index, STICKY_NAME.lastIndex)) : undefined;
  }

  #startTag(text: string, start: number, end: number, base: number): number {
    const last = this.#last;
    const name = this.#name(text, start + 1, end, this.#lastWasStart ? last?.firstChild : last?.nextSibling);
    if (!name) return DOUBT;
    if (last && this.#lastWasStart) last.firstChild = name;
    else if (last) last.nextSibling = name;

    let attributes: Attribute[] | undefined;
    let previous: Name | undefined;
    let index = start + 1 + name.written.length;
    let code = text.charCodeAt(index);
    while (code === SPACE || code === LF || code === TAB || code === CR) {
      code = text.charCodeAt(++index);
      if (code <= SPACE || code === GREATER || code === SLASH) continue;
      const attribute = this.#attribute(
        text,
        index,
        end,
        base,
        previous ? previous.nextAttribute : name.firstAttribute,
      );
      if (!attribute || attributes?.length === MOST_ATTRIBUTES) return DOUBT;
      if (previous && attributes) {
        for (const other of attributes) if (other.name.written === attribute.name.written) return DOUBT;
        attributes.push(attribute);
        previous = previous.nextAttribute = attribute.name;
      } else {
        attributes = [attribute];
        previous = name.firstAttribute = attribute.name;
      }
      code = text.charCodeAt((index = attribute.valueEnd - base + 1));
    }
    const isEmpty = code === SLASH;
    if ((isEmpty ? text.charCodeAt(++index) : code) !== GREATER) return DOUBT;

    this.#last = name;
    this.#lastWasStart = !isEmpty;
    this.#sink.startTag(name, attributes ?? NO_ATTRIBUTES, base + start, base + ++index);
    if (isEmpty) this.#sink.endTag(name.written, base + index, base + index);
    else this.#open.push(name);
    return index;
  }

  #attribute(text: string, start: number, end: number, base: number, guess: Name | undefined): Attribute | undefined {
    const name = this.#name(text, start, end, guess);
    if (!name) return undefined;
    const valueStart = start + name.written.length + 2;
    if (text.charCodeAt(valueStart - 2) !== EQUALS) return undefined;
    const quote = text.charCodeAt(valueStart - 1);
    if (quote !== QUOTE && quote !== APOSTROPHE) return undefined;
    let plain = true;
    for (let index = valueStart; index < end; index++) {
      const code = text.charCodeAt(index);
      if (code === quote) {
        const value = text.slice(valueStart, index);
        return { name, value, plain, start: base + start, valueStart: base + valueStart, valueEnd: base + index };
      }
      if (code === LESS) break;
      if (code < SPACE || code === AMPERSAND || code >= 0xfffe) plain = false;
    }
    return undefined;
  }
}
