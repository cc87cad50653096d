/** The careful lane's reader of tags. */
import { SAXParser, type SAXError } from 'sax';
import type { ByteBuffer } from '../../../input/byte-buffer.js';
import { Passage } from '../../../input/passage.js';
import { detach, isSpace } from '../../../input/strings.js';
import { nameFor, type Name, type Names } from '../names.js';
import { NO_ATTRIBUTES, type Attribute, type TokenSink } from './tokens.js';

/** A `<` that may start something other than a tag. sax lets too much pass there, so it is never shown one. */
const NOT_A_TAG = /<(?:[!?\s]|$)/g;
const SURROGATES = /[\udc00-\udfff\ud800-\udb7f]/g;
const SPECIAL = /[\0-\x08\x0b-\x1f&\]\ufffe\uffff]/g;
const EQUALS = 61;
const NAME_SLOTS = 64;

/** Slabs start small, so that little is decoded in vain where one fault follows another. */
const FIRST_SLAB = 256;
const LARGEST_SLAB = 16 * 1024;
const NO_SLAB = Passage.outsideInput('');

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

/** Thrown through sax, which has no other way to be stopped. */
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
  private readonly buffer: ByteBuffer;
  private readonly names: Names;
  private readonly sink: TokenSink;
  private sax: SAXParser | undefined = undefined;
  private slabSize = FIRST_SLAB;
  /** What sax was last given, before it was masked, and sax's position at its start. */
  private slab = NO_SLAB;
  private slabStart = 0;
  /** The index of `done` in the slab, or -1 if it lies before. */
  private doneIndex = -1;
  private nextSpecial = -1;
  private readonly recentNames = new Array<Name | undefined>(NAME_SLOTS).fill(undefined);
  private attributes: Attribute[] | undefined = undefined;
  private lastOpened = '';

  constructor(buffer: ByteBuffer, names: Names, sink: TokenSink) {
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
    const { text, start } = this.takeSlab(stop);
    this.slabStart = sax.position;
    try {
      // In a long attribute, sax would make a chain of tiny strings out of the line breaks.
      const isLongTag = this.busy && start - this.done > FIRST_SLAB;
      // It holds what it is given, in objects that V8 frees late, until it is asked for the line. So it gets a copy.
      sax.write(detach(mask(isLongTag ? text.replace(/[\t\n]/g, ' ') : text)));
      void sax.line;
      this.beginTag(sax);
    } catch (error) {
      if (error !== INTERRUPT) throw error;
      if (!this.failed) this.reset();
      this.fed = this.done;
    }
  }

  private takeSlab(stop: number): Passage {
    const { buffer, fed } = this;
    const all = Passage.of(buffer, fed, Math.min(stop, buffer.boundary(fed + this.slabSize)));
    NOT_A_TAG.lastIndex = 1;
    const cut = NOT_A_TAG.exec(all.text)?.index;
    this.slab = cut === undefined ? all : all.slice(0, cut);
    this.doneIndex = this.done === fed ? 0 : -1;
    this.nextSpecial = -1;
    this.slabSize = Math.min(cut === undefined ? 2 * this.slabSize : 2 * cut + FIRST_SLAB, LARGEST_SLAB);
    this.fed = this.slab.end;
    return this.slab;
  }

  private createSax(): SAXParser {
    const sax = new SAXParser(true, { maxBufferLength: Infinity });
    const innermost = this.sink.innermost;
    sax.write(innermost === undefined ? '<_>' : `<_><${mask(innermost)}>`);
    sax.onattribute = ({ name, value }) => this.attribute(sax, name, value);
    sax.onopentag = ({ name }) => this.startTag(sax, name);
    sax.onclosetag = (name) => this.endTag(sax, name);
    sax.onerror = (error) => this.error(sax, error);
    return sax;
  }

  /** If sax has come to a new tag, passes on the text before it. */
  private beginTag(sax: SAXParser): void {
    const index = sax.startTagPosition - 1 - this.slabStart;
    if (this.busy || index < 0 || index < this.doneIndex) return;
    const { slab, doneIndex } = this;
    const start = slab.at(index);
    if (doneIndex < 0) {
      this.sink.text(Passage.of(this.buffer, this.done, start), false);
    } else if (index > doneIndex) {
      const written = new Passage(slab.text.slice(doneIndex, index), this.done, start, this.buffer);
      this.sink.text(written, this.isPlain(doneIndex, index));
    }
    this.done = start;
    this.busy = true;
    if (this.sink.isPaused) throw INTERRUPT;
  }

  /** Gives the start of the tag that sax has just read to its end. */
  private endOfTag(sax: SAXParser): number {
    const start = this.done;
    this.doneIndex = sax.position - this.slabStart;
    this.done = this.slab.at(this.doneIndex);
    this.busy = false;
    return start;
  }

  /** One search serves all the texts of a slab up to its next special character. They must be asked about in order. */
  private isPlain(from: number, to: number): boolean {
    const { text } = this.slab;
    if (this.nextSpecial < from) {
      SPECIAL.lastIndex = from;
      this.nextSpecial = SPECIAL.test(text) ? SPECIAL.lastIndex - 1 : text.length;
    }
    return to <= this.nextSpecial;
  }

  private attribute(sax: SAXParser, masked: string, normalised: string): void {
    this.beginTag(sax);
    const { buffer, slab } = this;
    const to = sax.position - 1 - this.slabStart;
    const from = to - normalised.length;
    const written =
      from >= 0 ? slab.slice(from, to) : Passage.of(buffer, buffer.unitsBefore(slab.at(to), to - from), slab.at(to));
    let nameEnd = written.start - 1;
    for (let byte; (byte = buffer.byteAt(nameEnd - 1)) === EQUALS || isSpace(byte);) nameEnd--;
    const start = buffer.unitsBefore(nameEnd, masked.length);
    const { text } = written;
    const isPlain = from >= 0 && text === normalised && this.isPlain(from, to) && !text.includes('<');
    (this.attributes ??= []).push({
      name: this.nameAt(start, masked),
      start,
      written,
      value: isPlain ? text : undefined,
    });
  }

  private startTag(sax: SAXParser, masked: string): void {
    this.beginTag(sax);
    const start = this.endOfTag(sax);
    const attributes = this.attributes ?? NO_ATTRIBUTES;
    this.attributes = undefined;
    const name = this.nameAt(start + 1, masked);
    this.lastOpened = name.written;
    this.sink.startTag(name, attributes, start, this.done, undefined);
    if (this.sink.isPaused) throw INTERRUPT;
  }

  private endTag(sax: SAXParser, masked: string): void {
    this.beginTag(sax);
    if (this.busy) {
      if (isSpace(this.buffer.byteAt(this.done + 2))) this.fail();
      const start = this.endOfTag(sax);
      this.sink.endTag(this.nameAt(start + 2, masked).written, start, this.done);
    } else {
      // For an empty-element tag, sax calls a second time.
      this.sink.endTag(this.lastOpened, this.done, this.done);
    }
    if (sax.tags.length === 0 || this.sink.isPaused) throw INTERRUPT;
  }

  /** `masked` is the name as sax has it. Comparing it with one seen lately is quicker than a look-up. */
  private nameAt(start: number, masked: string): Name {
    const { length } = masked;
    const slot = (length + masked.charCodeAt(0) * 7 + masked.charCodeAt(length - 1) * 3) % NAME_SLOTS;
    const recent = this.recentNames[slot];
    if (recent?.written === masked) return recent;
    const written = this.buffer.text(start, Math.min(start + 3 * length, this.fed)).slice(0, length);
    return (this.recentNames[slot] = nameFor(this.names, written));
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
