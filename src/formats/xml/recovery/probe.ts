/** Answers the questions about a tag that only the bytes after it can. */
import type { ByteBuffer } from '../../../input/byte-buffer.js';
import type { OpenRecord } from '../document/open-record.js';
import type { StartTag } from '../document/start-tags.js';
import { differsInCaseOnly, findLevel, type XmlCursor, type XmlLevel } from '../document/xml-cursor.js';
import { createNames, type Name } from '../names.js';
import { Tokenizer } from '../tokens/tokenizer.js';
import type { Attribute, TokenSink } from '../tokens/tokens.js';

/** How far a probe looks. It holds those bytes, and what is not selected must cost little memory, whatever its size. */
const REACH = 4 * 2 ** 20;
const MOST_PAIRS = 1000;
const TRUSTED = 16;

interface Question {
  /** A start tag of this name answers no. */
  readonly deniedBy?: string;
  /** What it means that an end tag closes nothing which the probe saw open. Undefined has it look on. */
  readonly judge: (name: string) => boolean | undefined;
  /** Is told the answer, which is no if none was in reach, and the starts of the elements that were then open. */
  readonly conclude: (answer: boolean, open: readonly number[]) => void;
}

/** Looks ahead, by the names of tags alone. */
class Probe implements TokenSink {
  readonly start: number;
  readonly question: Question;
  readonly tokenizer: Tokenizer;
  readonly open: { readonly name: string; readonly start: number }[] = [];
  answer: boolean | undefined = undefined;
  private readonly openCounts = new Map<string, number>();

  constructor(buffer: ByteBuffer, start: number, question: Question) {
    this.start = start;
    this.question = question;
    this.tokenizer = new Tokenizer(buffer, start, createNames(), this);
  }

  get innermost(): string | undefined {
    return this.open.at(-1)?.name;
  }

  get isPaused(): boolean {
    return this.answer !== undefined;
  }

  startTag({ written: name }: Name, _: readonly Attribute[], start: number): void {
    if (name === this.question.deniedBy) {
      this.answer = false;
    } else {
      this.open.push({ name, start });
      this.count(name, 1);
    }
  }

  endTag(name: string): void {
    if (!this.openCounts.get(name)) this.answer = this.question.judge(name);
    else
      for (let top = this.open.pop(); top; top = top.name === name ? undefined : this.open.pop())
        this.count(top.name, -1);
  }

  text(): void {}
  section(): void {}
  flaw(): void {}

  private count(name: string, change: number): void {
    this.openCounts.set(name, (this.openCounts.get(name) ?? 0) + change);
  }
}

/** A question gives undefined if it must look ahead first. Once `step` has found the answer, it is asked again. */
export class Probes {
  private readonly buffer: ByteBuffer;
  private readonly cursor: XmlCursor;
  private readonly reach: number;
  private probe: Probe | undefined = undefined;

  constructor(buffer: ByteBuffer, cursor: XmlCursor, recordSize: number) {
    this.buffer = buffer;
    this.cursor = cursor;
    this.reach = Math.min(REACH, recordSize);
  }

  /** In `<shop><title>Tea<item/></shop>`, `/shop/item` would miss the item: is its parent never closed? */
  isUnclosed(parent: XmlLevel, child: StartTag): boolean | undefined {
    const { foresight } = this.cursor.syntax;
    if (foresight.unclosed.delete(parent.start)) return true;
    const pair = `${parent.name} ${child.name.written}`;
    const nestings = foresight.nestings.get(pair) ?? 0;
    if (parent.start === foresight.lastClosed || nestings === TRUSTED || foresight.nestings.size === MOST_PAIRS)
      return false;
    return this.ask(child.start, {
      judge: (name) => (differsInCaseOnly(parent.name, name) ? false : findLevel(parent.parent, name) && true),
      conclude: (isUnclosed, open) => {
        if (isUnclosed) return [parent.start, ...open].forEach((start) => foresight.unclosed.add(start));
        foresight.lastClosed = parent.start;
        foresight.nestings.set(pair, nestings + 1);
      },
    });
  }

  /** In `<shop><item></shop></item>`, the end tag of an ancestor stands in a record: does the record go on after it? */
  isStray(record: OpenRecord, start: number, end: number): boolean | undefined {
    const { level, syntax } = this.cursor;
    const { foresight } = syntax;
    const { tag } = record.start;
    if (tag.start > foresight.lastStray) foresight.strays.clear();
    foresight.lastStray = Math.max(foresight.lastStray, start);
    return (
      foresight.strays.get(start) ??
      this.ask(end, {
        deniedBy: tag.name.written,
        judge: (name) => !findLevel(level, name) && record.isOpen(name),
        conclude: (isStray) => foresight.strays.set(start, isStray),
      })
    );
  }

  /** Looks further, if a question is open, and tells whether none is now. */
  step(): boolean {
    const { probe, buffer } = this;
    if (!probe) return true;
    const horizon = probe.start + this.reach;
    probe.tokenizer.read(Math.min(horizon, buffer.end));
    if (!probe.isPaused && buffer.end < horizon && !buffer.closed) return false;
    this.probe = undefined;
    probe.question.conclude(
      probe.answer ?? false,
      probe.open.map(({ start }) => start),
    );
    return true;
  }

  private ask(from: number, question: Question): undefined {
    this.probe = new Probe(this.buffer, from, question);
  }
}
