import type { Tally } from '../../../input/locator.js';
import { utf8Length } from '../../../input/strings.js';
import type { Piece, TextBuffer } from '../../../input/text-buffer.js';
import { NAME, type Name, type Names } from '../names.js';
import { NO_ATTRIBUTES, type Attribute, type TokenSink } from '../tokens/tokens.js';

const [TAB, LF, CR, SPACE, BANG, QUOTE, APOSTROPHE, DASH] = [9, 10, 13, 32, 33, 34, 39, 45];
const [SLASH, LESS, EQUALS, GREATER, CLOSE_BRACKET] = [47, 60, 61, 62, 93];

/** What a byte may be, as bits. A scan runs over those that have none, and gathers the others. */
const [REFERENCE, ODD, BREAK, DELIMITER, WIDE] = [1, 2, 4, 8, 16];
const CLASSES = Uint8Array.from({ length: 256 }, (_, byte) => {
  if (byte === TAB || byte === LF) return BREAK;
  if (byte < SPACE || byte === LESS) return ODD;
  if (byte === QUOTE || byte === APOSTROPHE || byte === GREATER) return DELIMITER;
  return byte === 38 ? REFERENCE : byte >= 0x80 ? WIDE : 0;
});
const IN_NAME = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(/[\w:.\x80-\xff-]/.test(String.fromCharCode(byte))),
);

const DOUBT = -1;
/** Duplicates are looked for pair by pair, so a tag with more attributes goes to sax. */
const MOST_ATTRIBUTES = 64;
const NAME_SLOTS = 1024;
const STICKY_NAME = new RegExp(NAME, 'y');
const INDENTS = Array.from({ length: 64 }, (_, width) => `\n${' '.repeat(width)}`);

function isAt(bytes: Uint8Array, index: number, sought: Uint8Array): boolean {
  for (let i = 0; i < sought.length; i++) if (bytes[index + i] !== sought[i]) return false;
  return true;
}

function hasName(attributes: readonly Attribute[], { written }: Name): boolean {
  return attributes.some(({ name }) => name.written === written);
}

/** True only if none of four bytes has a class. Each term sets the top bit of a byte that is of one sort. */
function isOrdinary(four: number): boolean {
  const control = four - 0x20202020;
  const quoteOrAmpersand = ((four | 0x05050505) ^ 0x27272727) - 0x01010101;
  const angleBracket = ((four | 0x02020202) ^ 0x3e3e3e3e) - 0x01010101;
  return ((four | control | quoteOrAmpersand | angleBracket) & 0x80808080) === 0;
}

/** How many fewer UTF-16 units than bytes a character has, by its first byte. */
function surplus(lead: number): number {
  return lead < 0xc0 ? 0 : lead < 0xe0 ? 1 : 2;
}

/**
 * Reads tokens that are whole and well-formed. It reports nothing and repairs nothing: at the first doubt it stops before
 * the token. It scans a piece as UTF-8, which is twice as quick as `charCodeAt`, and slices strings from its text. As it
 * sees every byte, it also counts the lines, which spares the locator a pass.
 */
export class FastLane {
  private readonly buffer: TextBuffer;
  private readonly names: Names;
  private readonly sink: TokenSink;
  private readonly recentNames = new Array<Name | undefined>(NAME_SLOTS).fill(undefined);
  private piece: Piece | undefined;
  /** The source's own bytes for the piece, while they last. */
  private source: Uint8Array | undefined;
  private bytes: Uint8Array = new Uint8Array(0);
  private view: DataView = new DataView(this.bytes.buffer);
  private text = '';
  private base = 0;
  /** The byte after the last token taken. */
  private index = 0;
  /** The byte after the last `>` that may be read. As no scan passes a `>` without a check, none leaves the bytes. */
  private end = 0;
  /** Added to the index of the current byte, it gives that of its character in the text. */
  private shift = 0;
  /** The classes that the last scan came across. */
  private found = 0;
  private readonly tally: Tally = { from: 0, to: 0, lines: 0, lineStart: 0, bytes: 0 };

  constructor(buffer: TextBuffer, names: Names, sink: TokenSink) {
    this.buffer = buffer;
    this.names = names;
    this.sink = sink;
  }

  /** Gives the position after the last token that it took. */
  read(from: number, stop: number): number {
    if (!this.moveTo(from, stop)) return from;
    const [bytes, end, sink, tally] = [this.bytes, this.end, this.sink, this.tally];
    let index = this.index;
    let counted = index;
    tally.from = from;
    tally.lines = 0;
    // Until the loop is through, which a sink that throws prevents, the place in the bytes is unknown.
    this.index = DOUBT;
    while (index < end) {
      const shift = this.shift;
      let next: number;
      if (bytes[index] !== LESS) {
        next = this.readText(bytes, index);
      } else if (bytes[index + 1] === SLASH) {
        next = this.readEndTag(bytes, index);
      } else if (bytes[index + 1] === BANG) {
        next = this.readSection(bytes, index);
      } else {
        if (sink.isBetweenRecords) {
          tally.to = this.base + index + shift;
          tally.bytes = index - counted;
          sink.counted(tally);
          tally.from = tally.to;
          tally.lines = 0;
          counted = index;
        }
        next = this.readStartTag(bytes, index);
      }
      if (next === DOUBT) {
        this.shift = shift;
        break;
      }
      index = next;
    }
    this.index = index;
    return this.base + index + this.shift;
  }

  /** Finds the bytes for a stretch of text, and tells whether it may hold a whole token. */
  private moveTo(from: number, stop: number): boolean {
    const piece = this.buffer.pieceAt(from);
    const { text, start: base } = piece;
    const last = text.lastIndexOf('>', stop - base - 1);
    if (last < from - base) return false;
    const source = this.buffer.bytesOf(piece);
    if (
      piece !== this.piece ||
      source !== this.source ||
      this.index === DOUBT ||
      from < base + this.index + this.shift
    ) {
      this.source = source;
      this.bytes = source ?? new TextEncoder().encode(text.slice(from - base));
      this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
      [this.piece, this.text, this.base, this.index, this.shift] = [piece, text, base, 0, source ? 0 : from - base];
    }
    const { bytes, view } = this;
    let { index, shift } = this;
    for (const sought = from - base; index + shift < sought || (bytes[index] & 0xc0) === 0x80;) {
      if (index + shift + 4 < sought && (view.getInt32(index) & 0x80808080) === 0) index += 4;
      else shift -= surplus(bytes[index++]);
    }
    this.index = index;
    this.shift = shift;
    this.end = stop >= piece.end ? bytes.lastIndexOf(GREATER) + 1 : bytes.length - utf8Length(text.slice(last + 1));
    return true;
  }

  /** The index of the next `closer`, with the classes of all before it in `found`. */
  private scan(bytes: Uint8Array, from: number, closer: number): number {
    const { view, end } = this;
    let found = 0;
    for (let index = from; ; index++) {
      while (index + 4 < end && isOrdinary(view.getInt32(index, true))) index += 4;
      let byte = bytes[index];
      while (CLASSES[byte] === 0) byte = bytes[++index];
      const kind = CLASSES[byte];
      if (byte === closer) {
        this.found = found;
        return index;
      }
      found |= kind;
      if (kind === WIDE) {
        this.shift -= surplus(byte);
        if (byte === 0xef && bytes[index + 1] === 0xbf && bytes[index + 2] >= 0xbe) found |= ODD;
        index += byte < 0xe0 ? 1 : byte < 0xf0 ? 2 : 3;
      } else if (byte === GREATER) {
        if (index + 1 >= this.end) return DOUBT;
        if (index > from && bytes[index - 1] === CLOSE_BRACKET) found |= ODD;
      } else if (byte === LF || byte === CR) {
        this.countBreak(bytes, index);
      }
    }
  }

  private countBreak(bytes: Uint8Array, index: number): void {
    if (bytes[index] === LF || bytes[index + 1] !== LF) this.tally.lines++;
    this.tally.lineStart = this.base + index + this.shift + 1;
  }

  private readText(bytes: Uint8Array, start: number): number {
    const from = start + this.shift;
    const lf = bytes[start] === CR ? start + 1 : start;
    if (bytes[lf] === LF) {
      // Indentation is most of the text of most files, and needs no new string.
      let index = lf + 1;
      while (bytes[index] === SPACE) index++;
      if (bytes[index] === LESS && index - lf <= INDENTS.length) {
        this.countBreak(bytes, lf);
        this.sink.text(INDENTS[index - lf - 1], this.base + from, 'blank');
        return index;
      }
    }
    const end = this.scan(bytes, start, LESS);
    if (end === DOUBT) return DOUBT;
    const needs = this.found & ODD ? 'anything' : this.found & REFERENCE ? 'references' : 'nothing';
    this.sink.text(this.text.slice(from, end + this.shift), this.base + from, needs);
    return end;
  }

  private readEndTag(bytes: Uint8Array, start: number): number {
    const name = this.sink.innermost;
    if (!name) return DOUBT;
    const last = start + 2 + name.bytes.length;
    if (last >= this.end || bytes[last] !== GREATER || !isAt(bytes, start + 2, name.bytes)) return DOUBT;
    const position = this.base + start + this.shift;
    this.shift += name.written.length - name.bytes.length;
    this.sink.endTag(name, position, position + name.written.length + 3);
    return last + 1;
  }

  private readSection(bytes: Uint8Array, start: number): number {
    const from = start + this.shift;
    const isComment = this.text.startsWith('<!--', from);
    if (!isComment && !this.text.startsWith('<![CDATA[', from)) return DOUBT;
    const [opener, mark] = isComment ? [4, DASH] : [9, CLOSE_BRACKET];
    let last = start + opener - 1;
    do {
      if (last + 1 >= this.end) return DOUBT;
      last = this.scan(bytes, last + 1, GREATER);
    } while (last < start + opener + 2 || bytes[last - 1] !== mark || bytes[last - 2] !== mark);
    const to = last + 1 + this.shift;
    this.sink.section(
      isComment ? 'comment' : 'cdata',
      this.text.slice(from + opener, to - 3),
      this.base + from,
      this.base + to,
    );
    return last + 1;
  }

  /** A name that has been seen lately is known by its bytes, and needs no string and no check. */
  private readName(bytes: Uint8Array, start: number): Name | undefined {
    let end = start;
    let hash = 0;
    for (let byte; IN_NAME[(byte = bytes[end])] === 1; end++) hash = (hash * 31 + byte) & 0xfffff;
    const slot = (hash ^ (hash >> 10)) & (NAME_SLOTS - 1);
    let name = this.recentNames[slot];
    if (!name || name.bytes.length !== end - start || !isAt(bytes, start, name.bytes)) {
      const from = (STICKY_NAME.lastIndex = start + this.shift);
      if (!STICKY_NAME.test(this.text)) return undefined;
      name = this.recentNames[slot] = this.names.get(this.text.slice(from, STICKY_NAME.lastIndex));
    }
    this.shift += name.written.length - name.bytes.length;
    return name;
  }

  private readStartTag(bytes: Uint8Array, start: number): number {
    const position = this.base + start + this.shift;
    const name = this.readName(bytes, start + 1);
    if (!name) return DOUBT;
    let attributes: Attribute[] | undefined;
    let seen = 0;
    let index = start + 1 + name.bytes.length;
    let byte = bytes[index];
    while (byte === SPACE || byte === LF || byte === TAB || byte === CR) {
      if (byte === LF || byte === CR) this.countBreak(bytes, index);
      byte = bytes[++index];
      if (byte <= SPACE || byte === GREATER || byte === SLASH) continue;
      const attribute = this.readAttribute(bytes, index);
      if (!attribute || attributes?.length === MOST_ATTRIBUTES) return DOUBT;
      if (attributes && (seen & attribute.name.bit) !== 0 && hasName(attributes, attribute.name)) return DOUBT;
      seen |= attribute.name.bit;
      (attributes ??= []).push(attribute);
      byte = bytes[(index = attribute.valueEnd - this.base - this.shift + 1)];
    }
    const isEmpty = byte === SLASH;
    if ((isEmpty ? bytes[++index] : byte) !== GREATER) return DOUBT;
    const end = this.base + ++index + this.shift;
    this.sink.startTag(name, attributes ?? NO_ATTRIBUTES, position, end, undefined);
    if (isEmpty) this.sink.endTag(name, end, end);
    return index;
  }

  private readAttribute(bytes: Uint8Array, index: number): Attribute | undefined {
    const base = this.base;
    const start = base + index + this.shift;
    const name = this.readName(bytes, index);
    if (!name) return undefined;
    const equals = index + name.bytes.length;
    if (bytes[equals] !== EQUALS) return undefined;
    const quote = bytes[equals + 1];
    const end = quote === QUOTE || quote === APOSTROPHE ? this.scan(bytes, equals + 2, quote) : DOUBT;
    if (end === DOUBT) return undefined;
    const valueStart = start + name.written.length + 2;
    const valueEnd = base + end + this.shift;
    const value = this.text.slice(valueStart - base, valueEnd - base);
    if (this.found & ODD && value.includes('<')) return undefined;
    return { name, value, plain: (this.found & (REFERENCE | ODD | BREAK)) === 0, start, valueStart, valueEnd };
  }
}
