import { SAXParser, type SAXError } from 'sax';
import { detach, isSpace } from '../../../input/strings.js';
import type { TextBuffer } from '../../../input/text-buffer.js';
import type { Name, Names } from '../names.js';
import { NO_ATTRIBUTES, type Attribute, type TokenSink } from './tokens.js';

/** A `<` that may start something other than a tag. sax lets too much pass there, so it is never shown one. */
const NOT_A_TAG = /<(?:[!?\s]|$)/g;
const SURROGATES = /[\udc00-\udfff\ud800-\udb7f]/g;
const SPECIAL = /[\0-\x08\x0b-\x1f&\]\ufffe\uffff]/g;
const EQUALS = 61;
const NAME_SLOTS = 64;

/** Slabs start small, so that little is prepared in vain where one fault follows another. */
const FIRST_SLAB = 256;

/**
 * The text with what sax would misread replaced, unit for unit, so that positions hold. References and line ends are
 * ours to read. sax refuses names past U+FFFF, so surrogates are moved to a block of letters.
 */
function mask(text: string): string {
  return text
    .replaceAll('&', '$')
    .replaceAll('\r', ' ')
    .replace(SURROGATES, (unit) => String.fromCharCode(unit.charCodeAt(0) - 0x9000));
}

/** Thrown through sax, to make it stop at once. */
const INTERRUPT = new Error('interrupt');

/**
 * Has sax find the tags, and judge their syntax. Names, values and text are then taken from the input by position. sax
 * sits inside a made-up root, so that it can start at any tag; the sink knows the real ancestors.
 */
export class CarefulLane {
  /** The position after the last token. */
  done = 0;
  /** The position after what sax has been given. */
  fed = 0;
  /** Whether sax is inside a tag, which then starts at `done`. */
  busy = false;
  /** Set where the tag that starts at `done` is broken. */
  failed = false;
  private readonly buffer: TextBuffer;
  private readonly names: Names;
  private readonly sink: TokenSink;
  private sax: SAXParser | undefined;
  /** Added to one of sax's positions, it gives ours. */
  private shift = 0;
  private slabSize = FIRST_SLAB;
  /** What sax was last given, before it was masked. It ends at `fed`. */
  private slab = '';
  private nextSpecial = -1;
  private readonly recentNames = new Array<Name | undefined>(NAME_SLOTS).fill(undefined);
  private attributes: Attribute[] | undefined;

  constructor(buffer: TextBuffer, names: Names, sink: TokenSink) {
    this.buffer = buffer;
    this.names = names;
    this.sink = sink;
  }

  /** Drops sax's state, for it no longer agrees with the input. */
  reset(): void {
    this.sax = this.attributes = undefined;
    this.failed = this.busy = false;
    this.slabSize = FIRST_SLAB;
  }

  /** Reads from the `<` of a tag, whose next character is there. */
  begin(start: number, stop: number): void {
    this.done = this.fed = start;
    this.resume(stop);
  }

  resume(stop: number): void {
    const sax = (this.sax ??= this.createSax());
    let text = this.buffer.slice(this.fed, Math.min(stop, this.fed + this.slabSize));
    NOT_A_TAG.lastIndex = 1;
    text = text.slice(0, NOT_A_TAG.exec(text)?.index);
    this.slab = text;
    this.nextSpecial = -1;
    this.slabSize = Math.min(this.slabSize * 2, 2 ** 16);
    this.shift = this.fed - sax.position;
    this.fed += text.length;
    try {
      // In a long attribute, sax would make a chain of tiny strings out of the line breaks.
      const isLongTag = this.busy && this.fed - text.length - this.done > FIRST_SLAB;
      // It holds what it is given, in objects that V8 frees late, until it is asked for the line. So it gets a copy.
      sax.write(detach(mask(isLongTag ? text.replace(/[\t\n]/g, ' ') : text)));
      void sax.line;
      this.busy = this.tagStart(sax) >= this.done;
      if (this.busy) this.beginTag(sax);
    } catch (error) {
      if (error !== INTERRUPT) throw error;
      if (!this.failed) this.reset();
      this.fed = this.done;
    }
  }

  private createSax(): SAXParser {
    const sax = new SAXParser(true, { maxBufferLength: Infinity });
    const innermost = this.sink.innermost;
    sax.write(innermost ? `<_><${mask(innermost.written)}>` : '<_>');
    sax.onattribute = ({ name, value }) => this.attribute(sax, name, value);
    sax.onopentag = ({ name }) => this.startTag(sax, name);
    sax.onclosetag = (name) => this.endTag(sax, name);
    sax.onerror = (error) => this.error(sax, error);
    return sax;
  }

  private tagStart(sax: SAXParser): number {
    return sax.startTagPosition - 1 + this.shift;
  }

  /** Passes on the text before the current tag, and gives the tag's start. */
  private beginTag(sax: SAXParser): number {
    const start = this.tagStart(sax);
    if (start > this.done) {
      this.sink.text(
        this.buffer.slice(this.done, start),
        this.done,
        this.isPlain(this.done, start) ? 'nothing' : 'anything',
      );
      this.done = start;
    }
    return start;
  }

  /** One search serves all the texts of a slab up to its next special character. They must be asked about in order. */
  private isPlain(from: number, to: number): boolean {
    const slabStart = this.fed - this.slab.length;
    if (from < slabStart) return false;
    if (this.nextSpecial < from) {
      SPECIAL.lastIndex = from - slabStart;
      this.nextSpecial = SPECIAL.test(this.slab) ? slabStart + SPECIAL.lastIndex - 1 : this.fed;
    }
    return to <= this.nextSpecial;
  }

  private attribute(sax: SAXParser, masked: string, normalised: string): void {
    this.beginTag(sax);
    const buffer = this.buffer;
    const valueEnd = sax.position + this.shift - 1;
    const valueStart = valueEnd - normalised.length;
    let nameEnd = valueStart - 1;
    for (let code; (code = buffer.codeAt(nameEnd - 1)) === EQUALS || isSpace(code);) nameEnd--;
    const start = nameEnd - masked.length;
    const name = this.nameAt(start, masked);
    const value = buffer.slice(valueStart, valueEnd);
    const plain = value === normalised && this.isPlain(valueStart, valueEnd) && !value.includes('<');
    (this.attributes ??= []).push({ name, value, plain, start, valueStart, valueEnd });
  }

  private startTag(sax: SAXParser, masked: string): void {
    const start = this.beginTag(sax);
    const name = this.nameAt(start + 1, masked);
    const attributes = this.attributes ?? NO_ATTRIBUTES;
    this.attributes = undefined;
    this.done = sax.position + this.shift;
    this.sink.startTag(name, attributes, start, this.done, undefined);
  }

  private endTag(sax: SAXParser, name: string): void {
    const start = this.beginTag(sax);
    // For an empty-element tag, sax calls a second time.
    if (start < this.done) return this.sink.endTag(this.nameAt(start + 1, name), this.done, this.done);
    const end = sax.position + this.shift;
    if (end - start > name.length + 3 && isSpace(this.buffer.codeAt(start + 2))) this.fail();
    this.done = end;
    this.sink.endTag(this.nameAt(start + 2, name), start, end);
    if (sax.tags.length === 0) throw INTERRUPT;
  }

  /** `masked` is the name as sax has it. Comparing it with one seen lately is quicker than a look-up. */
  private nameAt(start: number, masked: string): Name {
    const { length } = masked;
    const slot = (length + masked.charCodeAt(0) * 7 + masked.charCodeAt(length - 1) * 3) % NAME_SLOTS;
    const recent = this.recentNames[slot];
    if (recent?.written === masked) return recent;
    return (this.recentNames[slot] = this.names.get(this.buffer.slice(start, start + length)));
  }

  private error(sax: SAXParser, { cause }: SAXError): void {
    if (cause?.closeTag === undefined) {
      this.beginTag(sax);
      this.fail();
    }
    // The tag is sound, and only closes an element that sax has not seen, or none.
    this.endTag(sax, cause.closeTag);
    throw INTERRUPT;
  }

  private fail(): never {
    this.failed = true;
    throw INTERRUPT;
  }
}
