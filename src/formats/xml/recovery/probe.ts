import type { TextBuffer } from '../../../input/text-buffer.js';
import { differsInCaseOnly, findOpen, type Element } from '../document/element.js';
import type { Name, Names } from '../names.js';
import type { OpenRecord } from '../document/open-record.js';
import { Tokenizer } from '../tokens/tokenizer.js';
import { Rewind, type Attribute, type TokenSink } from '../tokens/tokens.js';

/** How far a probe looks. It holds that text, and what is not selected must cost little memory, whatever its size. */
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
  readonly isBetweenRecords = false;
  readonly start: number;
  readonly question: Question;
  readonly tokenizer: Tokenizer;
  readonly open: { readonly name: Name; readonly start: number }[] = [];
  answer = false;
  private readonly openCounts = new Map<string, number>();

  constructor(buffer: TextBuffer, names: Names, start: number, question: Question) {
    this.start = start;
    this.question = question;
    this.tokenizer = new Tokenizer(buffer, start, names, this, false);
  }

  get innermost(): Name | undefined {
    return this.open.at(-1)?.name;
  }

  startTag(name: Name, _: readonly Attribute[], start: number): void {
    if (name.written === this.question.deniedBy) throw new Rewind(this.start);
    this.open.push({ name, start });
    this.count(name, 1);
  }

  endTag({ written }: Name): void {
    if (this.openCounts.get(written)) {
      for (let top = this.open.pop(); top; top = top.name.written === written ? undefined : this.open.pop()) {
        this.count(top.name, -1);
      }
      return;
    }
    const answer = this.question.judge(written);
    if (answer === undefined) return;
    this.answer = answer;
    throw new Rewind(this.start);
  }

  text(): void {}
  section(): void {}
  flaw(): void {}
  counted(): void {}

  private count({ written }: Name, change: number): void {
    this.openCounts.set(written, (this.openCounts.get(written) ?? 0) + change);
  }
}

/**
 * Answers the questions about a tag that only the text after it can. To look ahead, a question throws a `Rewind` to its
 * tag. By the time that is read again, `step` has found the answer.
 */
export class Probes {
  private readonly buffer: TextBuffer;
  private readonly names: Names;
  private readonly reach: number;
  /** How often the names of a parent and a child have been seen to nest by right. Those that often do are trusted. */
  private readonly nestings = new Map<string, number>();
  private lastClosed: Element | undefined;
  private readonly unclosed = new Set<number>();
  /** By the start of an end tag. A record may be read twice, so these are kept until a later record asks. */
  private readonly strays = new Map<number, boolean>();
  private lastStray = -1;
  private probe: Probe | undefined;

  constructor(buffer: TextBuffer, names: Names, recordSize: number) {
    this.buffer = buffer;
    this.names = names;
    this.reach = Math.min(REACH, recordSize);
  }

  /** In `<shop><title>Tea<item/></shop>`, `/shop/item` would miss the item: is its parent never closed? */
  isUnclosed(parent: Element, child: Element): boolean {
    if (this.unclosed.delete(parent.start)) return true;
    const pair = `${parent.name.written} ${child.name.written}`;
    const nestings = this.nestings.get(pair) ?? 0;
    if (parent === this.lastClosed || nestings === TRUSTED || this.nestings.size === MOST_PAIRS) return false;
    return this.ask(child.start, child.start, {
      judge: (name) => (differsInCaseOnly(parent, name) ? false : findOpen(parent.parent, undefined, name) && true),
      conclude: (isUnclosed, open) => {
        if (isUnclosed) return [parent.start, ...open].forEach((start) => this.unclosed.add(start));
        this.lastClosed = parent;
        this.nestings.set(pair, nestings + 1);
      },
    });
  }

  /** In `<shop><item></shop></item>`, the end tag of an ancestor stands in a record: does the record go on after it? */
  isStray({ root, current }: OpenRecord, start: number, end: number): boolean {
    if (root.start > this.lastStray) this.strays.clear();
    this.lastStray = Math.max(this.lastStray, start);
    return (
      this.strays.get(start) ??
      this.ask(start, end, {
        deniedBy: root.name.written,
        judge: (name) => !findOpen(root.parent, undefined, name) && !!findOpen(current, root.parent, name),
        conclude: (isStray) => this.strays.set(start, isStray),
      })
    );
  }

  /** Looks further, if a question is open, and tells whether it is settled. */
  step(): boolean {
    const { probe, buffer } = this;
    if (!probe) return true;
    const horizon = probe.start + this.reach;
    try {
      probe.tokenizer.read(Math.min(horizon, buffer.end));
      if (buffer.end < horizon && !buffer.closed) return false;
    } catch (error) {
      if (!(error instanceof Rewind)) throw error;
    }
    this.probe = undefined;
    probe.question.conclude(
      probe.answer,
      probe.open.map(({ start }) => start),
    );
    return true;
  }

  private ask(tag: number, from: number, question: Question): never {
    this.probe = new Probe(this.buffer, this.names, from, question);
    throw new Rewind(tag);
  }
}
