import type { Scan } from '../../format.js';
import { isSpace } from '../../../input/strings.js';
import type { TextBuffer } from '../../../input/text-buffer.js';
import { salvageTag } from '../recovery/broken-tag.js';
import { CarefulLane } from './careful-lane.js';
import { FastLane } from '../fast-lane/fast-lane.js';
import type { Names } from '../names.js';
import { readSection, seek, type View } from './sections.js';
import type { TokenSink } from './tokens.js';

const BANG = 33;
const QUESTION_MARK = 63;

/** Turns text into tokens, and picks the lane for each: the fast one if it will take it, and otherwise sax. */
export class Tokenizer implements View {
  readonly buffer: TextBuffer;
  /** How far it has been allowed to look. */
  stop: number;
  /** The position after the last token. */
  done: number;
  /** From `done` to here is text. */
  private searched: number;
  /** Reads a section or a broken tag, and gives the position after it. */
  private detour: Scan<number> | undefined;
  private salvaging = false;
  private readonly names: Names;
  private readonly sink: TokenSink;
  private readonly careful: CarefulLane;
  private readonly fast: FastLane | undefined;

  constructor(buffer: TextBuffer, start: number, names: Names, sink: TokenSink, fastLane: boolean) {
    this.buffer = buffer;
    this.stop = this.done = this.searched = start;
    this.names = names;
    this.sink = sink;
    this.careful = new CarefulLane(buffer, names, sink);
    this.fast = fastLane ? new FastLane(buffer, names, sink) : undefined;
  }

  /** Passes on every token that ends by `stop`. */
  read(stop: number): void {
    this.stop = stop;
    while (this.detour ? this.followDetour(this.detour) : this.careful.busy ? this.resumeTag() : this.readOn());
  }

  /** Starts afresh at the start of a token. */
  seek(position: number): void {
    this.stop = this.done = this.searched = position;
    this.detour = undefined;
    this.salvaging = false;
    this.careful.reset();
  }

  /**
   * For when no more text may be read. A tag that has run into the next one, by an unclosed quote, is given up as
   * broken. So is, at the end of the input, one that is known to be. Tells whether there is now something to read again.
   */
  abandonTag(atEnd: boolean): boolean {
    if (!this.careful.busy && !this.salvaging) return false;
    const next = this.buffer.find('<', this.done + 1, this.stop);
    if (next === this.stop && !(atEnd && this.salvaging)) return false;
    this.seek(salvageTag(this.buffer.slice(this.done, next), this.done, this.names, this.sink));
    return true;
  }

  /** At the end of the input: passes on the last text, and tells whether the last token is whole. */
  finish(): boolean {
    if (this.done < this.stop && this.buffer.slice(this.done, this.done + 1) !== '<') this.text(this.stop);
    return this.done === this.stop;
  }

  // Each of these tells whether it got any further.

  private readOn(): boolean {
    const { buffer, stop } = this;
    if (this.fast && this.searched === this.done && this.done < stop) {
      const reached = this.fast.read(this.done, stop);
      if (reached > this.done) this.careful.reset();
      this.done = this.searched = reached;
    }
    const start = (this.searched = buffer.find('<', this.searched, stop));
    if (start === stop) return false;
    if (start > this.done) {
      this.text(start);
      return true;
    }
    if (start + 1 === stop) return false;
    const second = buffer.codeAt(start + 1);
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

  private followDetour(detour: Scan<number>): boolean {
    const result = detour.next();
    if (!result.done) return false;
    this.detour = undefined;
    this.done = this.searched = result.value;
    return true;
  }

  /** With a fast lane to go back to, sax is given no more than the tag is likely to need. */
  private carefulStop(from: number): number {
    return this.fast ? Math.min(this.buffer.find('>', from, this.stop) + 1, this.stop) : this.stop;
  }

  private afterCareful(): void {
    const { done, fed, busy, failed } = this.careful;
    this.done = done;
    this.searched = busy ? done : fed;
    if (failed) this.detour = this.salvage();
  }

  private *salvage(): Scan<number> {
    this.careful.reset();
    this.salvaging = true;
    const next = yield* seek(this, '<', this.done + 1);
    this.salvaging = false;
    return salvageTag(this.buffer.slice(this.done, next), this.done, this.names, this.sink);
  }

  private text(end: number): void {
    this.sink.text(this.buffer.slice(this.done, end), this.done, 'anything');
    this.done = this.searched = end;
  }
}
