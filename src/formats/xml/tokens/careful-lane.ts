/** The careful lane's reader of tags. */
import { SAXParser, type SAXError } from 'sax';
import type { ByteBuffer } from '../../../input/byte-buffer.js';
import { Passage } from '../../../input/passage.js';
import { isSpace } from '../../../input/strings.js';
import { nameFor, type Name, type Names } from '../names.js';
import { LONGEST_MASK, mask, NOT_A_START } from './mask.js';
import { NO_ATTRIBUTES, type Attribute, type TokenSink } from './tokens.js';

const EQUALS = 61;
const NAME_SLOTS = 256;
/** Slabs start small, so that little is masked in vain where one fault follows another. */
const FIRST_SLAB = 256;

/** What a byte is in text and in attributes, as bits. U+FFFE and U+FFFF are known only by their first byte. */
const [WIDE, SPECIAL, SPECIAL_IN_ATTRIBUTE] = [1, 2, 4];
const CLASSES = Uint8Array.from({ length: 256 }, (_, byte) => {
  if (byte >= 0x80) return byte === 0xef ? WIDE | SPECIAL : WIDE;
  if (byte === 9 || byte === 10 || byte === 60) return SPECIAL_IN_ATTRIBUTE;
  return byte < 32 || byte === 38 || byte === 93 ? SPECIAL : 0;
});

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
  /** What sax was last given, and its position. */
  private slab = '';
  private slabStart = 0;
  /** Added to one of sax's positions, it gives ours. */
  private shift = 0;
  /** The classes of the bytes that `passage` was last asked for. */
  private classes = 0;
  private readonly recentNames = new Array<{ masked: string; name: Name } | undefined>(NAME_SLOTS).fill(undefined);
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
    const start = (this.slabStart = this.fed);
    const slab = (this.slab = mask(this.buffer, start, Math.min(stop, start + this.slabSize)));
    this.slabSize = Math.min(2 * this.slabSize, LONGEST_MASK);
    this.shift = start - sax.position;
    this.fed += slab.length;
    try {
      // In a long attribute, sax would make a chain of tiny strings out of the line breaks.
      const isLongTag = this.busy && start - this.done > FIRST_SLAB;
      sax.write(isLongTag ? slab.replace(/[\t\n]/g, ' ') : slab);
      // It holds what it is given, in objects that V8 frees late, until it is asked for the line.
      void sax.line;
      this.beginTag(sax);
    } catch (error) {
      if (error !== INTERRUPT) throw error;
      if (!this.failed) this.reset();
      this.fed = this.done;
    }
  }

  private createSax(): SAXParser {
    const sax = new SAXParser(true, { maxBufferLength: Infinity });
    // Told of the innermost element, it takes that one's end tag without an error.
    const innermost = this.sink.innermost ?? '';
    sax.write(/^[!-~]+$/.test(innermost) ? `<_><${innermost}>` : '<_>');
    sax.onattribute = ({ name, value }) => this.attribute(sax, name, value);
    sax.onopentag = ({ name }) => this.startTag(sax, name);
    sax.onclosetag = (name) => this.endTag(sax, name);
    sax.onerror = (error) => this.error(sax, error);
    return sax;
  }

  /** If sax has come to a new tag, passes on the text before it. */
  private beginTag(sax: SAXParser): void {
    const start = sax.startTagPosition - 1 + this.shift;
    if (this.busy || start < this.done) return;
    if (start > this.done) this.sink.text(this.passage(this.done, start), (this.classes & SPECIAL) === 0);
    this.done = start;
    this.busy = true;
    if (this.sink.isPaused) throw INTERRUPT;
  }

  /** Gives the start of the tag that sax has just read to its end. */
  private endOfTag(sax: SAXParser): number {
    const start = this.done;
    this.done = sax.position + this.shift;
    this.busy = false;
    return start;
  }

  /** Most text has nothing that was masked, and is then a slice of the slab. */
  private passage(start: number, end: number): Passage {
    const { buffer, slabStart } = this;
    const { bytes, base } = buffer;
    let classes = 0;
    for (let index = start - base; index < end - base; index++) classes |= CLASSES[bytes[index]];
    this.classes = classes;
    const isMasked = (classes & (WIDE | SPECIAL)) !== 0 || start < slabStart;
    return isMasked
      ? Passage.of(buffer, start, end)
      : Passage.ofAscii(this.slab.slice(start - slabStart, end - slabStart), start, end);
  }

  private attribute(sax: SAXParser, masked: string, normalised: string): void {
    this.beginTag(sax);
    const end = sax.position + this.shift - 1;
    const written = this.passage(end - normalised.length, end);
    const value = (this.classes & (SPECIAL | SPECIAL_IN_ATTRIBUTE)) === 0 ? written.text : undefined;
    let nameEnd = written.start - 1;
    for (let byte; (byte = this.buffer.byteAt(nameEnd - 1)) === EQUALS || isSpace(byte);) nameEnd--;
    const start = nameEnd - masked.length;
    (this.attributes ??= []).push({ name: this.nameAt(start, masked), start, written, value });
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

  /** `masked` is the name as sax has it. Comparing it with one seen lately is quicker than decoding it. */
  private nameAt(start: number, masked: string): Name {
    const { buffer, recentNames } = this;
    const { length } = masked;
    const slot =
      (length +
        buffer.byteAt(start) * 7 +
        buffer.byteAt(start + (length >> 1)) * 13 +
        buffer.byteAt(start + length - 1) * 31) %
      NAME_SLOTS;
    const recent = recentNames[slot];
    if (recent?.masked === masked) return recent.name;
    const name = nameFor(this.names, buffer.text(start, start + length));
    if (!masked.includes(NOT_A_START)) recentNames[slot] = { masked, name };
    return name;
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
