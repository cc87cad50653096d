/** Turns bytes into tokens, and picks the lane: the fast one for as long as it has no doubt, and then sax for one token. */
import type { ByteBuffer } from '../../../input/byte-buffer.js';
import { Passage } from '../../../input/passage.js';
import { isSpace } from '../../../input/strings.js';
import type { Pausable } from '../../format.js';
import type { Next } from '../../kernel/window.js';
import type { Names } from '../names.js';
import { salvageTag } from '../recovery/broken-tag.js';
import { CarefulLane } from './careful-lane.js';
import { readSection, seek, type View } from './sections.js';
import type { TokenSink } from './tokens.js';

const [BANG, LESS, GREATER, QUESTION_MARK] = [33, 60, 62, 63];

/** What a tokenizer asks of the fast lane, which passes on what it reads by its own ways. */
export interface FastLane {
  /** `isFinal` says that nothing past `stop` will be offered. */
  read(from: number, stop: number, isFinal: boolean): Next;
  /** The position after what it last read. */
  readonly reached: number;
}

export class Tokenizer implements View {
  readonly buffer: ByteBuffer;
  /** How far it has been allowed to look. */
  stop: number;
  /** The position after the last token. */
  done: number;
  /** From `done` to here is text. */
  private searched: number;
  private isFinal = false;
  /** Where the fast lane last gave up. */
  private doubt = -1;
  /** Reads a section or a broken tag, and gives the position after it. */
  private detour: Pausable<number> | undefined = undefined;
  private salvaging = false;
  private readonly names: Names;
  private readonly sink: TokenSink;
  private readonly careful: CarefulLane;
  private readonly fast: FastLane | undefined;

  constructor(buffer: ByteBuffer, start: number, names: Names, sink: TokenSink, fast?: FastLane) {
    this.buffer = buffer;
    this.stop = this.done = this.searched = start;
    this.names = names;
    this.sink = sink;
    this.careful = new CarefulLane(buffer, names, sink);
    this.fast = fast;
  }

  /** Whether what starts at `done` with `<!` or `<?` has not ended yet. */
  get isInSection(): boolean {
    return !!this.detour && !this.salvaging;
  }

  /** Passes on every token that ends by `stop`, unless the sink pauses. `isFinal` says that no later stop will come. */
  read(stop: number, isFinal = false): void {
    this.stop = this.buffer.boundary(stop);
    this.isFinal = isFinal;
    while (!this.sink.isPaused && this.readSome());
  }

  /** Starts afresh at the start of a token. */
  seek(position: number): void {
    this.stop = this.done = this.searched = position;
    this.detour = undefined;
    this.salvaging = false;
    this.careful.reset();
  }

  /**
   * For when no more may be read. A tag that has run into the next one, by an unclosed quote, is given up as broken. So
   * is, at the end of the input, one that is known to be. Tells whether there is now something to read again.
   */
  abandonTag(atEnd: boolean): boolean {
    if (!this.careful.busy && !this.salvaging) return false;
    const next = this.buffer.find(LESS, this.done + 1, this.stop);
    if (next === this.stop && !(atEnd && this.salvaging)) return false;
    this.seek(salvageTag(Passage.of(this.buffer, this.done, next), this.names, this.sink));
    return true;
  }

  /** At the end of the input: passes on the last text, and tells whether the last token is whole. */
  finish(): boolean {
    if (this.done < this.stop && this.buffer.byteAt(this.done) !== LESS) this.text(this.stop);
    return this.done === this.stop;
  }

  // Each of these tells whether it got any further.

  private readSome(): boolean {
    if (this.detour) return this.followDetour(this.detour);
    if (this.careful.busy) return this.resumeTag();
    const isOpen = this.searched === this.done && this.done !== this.doubt && this.done < this.stop;
    return this.fast && isOpen ? this.readFast(this.fast) : this.readCarefully();
  }

  private readFast(fast: FastLane): boolean {
    const next = fast.read(this.done, this.stop, this.isFinal);
    if (fast.reached > this.done) this.careful.reset();
    this.done = this.searched = fast.reached;
    if (next === 'careful-lane') this.doubt = this.done;
    return next !== 'more-bytes';
  }

  private readCarefully(): boolean {
    const { buffer, stop } = this;
    const start = (this.searched = buffer.find(LESS, this.searched, stop));
    if (start === stop) return false;
    if (start > this.done) {
      this.text(start);
      return true;
    }
    if (start + 1 === stop) return false;
    const second = buffer.byteAt(start + 1);
    if (second === BANG || second === QUESTION_MARK) {
      this.detour = readSection(this, start, this.sink);
    } else if (isSpace(second)) {
      this.detour = this.salvage();
    } else {
      this.careful.begin(start, this.carefulStop(start));
      this.afterCareful();
    }
    return true;
  }

  private resumeTag(): boolean {
    if (this.careful.fed === this.stop) return false;
    this.careful.resume(this.carefulStop(this.careful.fed));
    this.afterCareful();
    return true;
  }

  private followDetour(detour: Pausable<number>): boolean {
    const result = detour.next();
    if (!result.done) return false;
    this.detour = undefined;
    this.done = this.searched = result.value;
    return true;
  }

  /** With a fast lane to go back to, sax is given no more than the tag is likely to need. */
  private carefulStop(from: number): number {
    return this.fast ? Math.min(this.buffer.find(GREATER, from, this.stop) + 1, this.stop) : this.stop;
  }

  private afterCareful(): void {
    const { done, fed, busy, failed } = this.careful;
    this.done = done;
    this.searched = busy ? done : fed;
    if (failed) this.detour = this.salvage();
  }

  private *salvage(): Pausable<number> {
    this.careful.reset();
    this.salvaging = true;
    const next = yield* seek(this, LESS, this.done + 1);
    this.salvaging = false;
    return salvageTag(Passage.of(this.buffer, this.done, next), this.names, this.sink);
  }

  private text(end: number): void {
    this.sink.text(Passage.of(this.buffer, this.done, end), false);
    this.done = this.searched = end;
  }
}
