/** Answers the questions about a tag that only the bytes after it can. */
import type { ByteBuffer } from '../../../input/byte-buffer.js';
import type { Passage } from '../../../input/passage.js';
import { partsLeftOpen, reachForEnd, type OpenPart } from '../../cuts.js';
import type { Pausable } from '../../format.js';
import type { OpenRecord } from '../document/open-record.js';
import type { StartTag } from '../document/start-tags.js';
import { differsInCaseOnly, findLevel, type XmlCursor, type XmlLevel } from '../document/xml-cursor.js';
import { createNames, type Name } from '../names.js';
import { isDeclaration } from '../tokens/characters.js';
import { Tokenizer } from '../tokens/tokenizer.js';
import type { Attribute, SectionKind, TokenSink } from '../tokens/tokens.js';
import { Balance } from './balance.js';

/** How far a probe looks. It holds those bytes, and what is not selected must cost little memory, whatever its size. */
const REACH = 4 * 2 ** 20;
/** No log has so many elements left open. */
const MOST_OPEN = 2 ** 20;
const MOST_PAIRS = 1000;
const TRUSTED = 16;

/** What a probe has seen. */
interface Sight {
  /** Undefined if none was in reach. */
  readonly answer: boolean | undefined;
  /** The starts of the elements that it saw open, and not closed. */
  readonly open: readonly number[];
  /** How far it has looked, and whether the input ends there. */
  readonly end: number;
  readonly isAtEnd: boolean;
}

/** Each function gives the answer, or undefined to have the probe look on. */
interface Question {
  /** Whether to look as far as a record may reach. */
  readonly isFar?: boolean;
  /** `depth` counts the elements that the probe saw open around it. */
  readonly atStartTag?: (name: string, start: number, depth: number) => boolean | undefined;
  readonly atDeclaration?: () => boolean | undefined;
  /** For an end tag that closes nothing which the probe saw open. */
  readonly judge: (name: string) => boolean | undefined;
  readonly conclude: (sight: Sight) => void;
}

/** Looks ahead, by the names of tags alone. */
class Probe implements TokenSink {
  private readonly question: Question;
  readonly tokenizer: Tokenizer;
  readonly open: { readonly name: string; readonly start: number }[] = [];
  answer: boolean | undefined = undefined;
  private readonly openCounts = new Map<string, number>();

  constructor(buffer: ByteBuffer, start: number, question: Question) {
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
    this.answer = this.open.length === MOST_OPEN ? false : this.question.atStartTag?.(name, start, this.open.length);
    if (this.isPaused) return;
    this.open.push({ name, start });
    this.count(name, 1);
  }

  endTag(name: string): void {
    if (!this.openCounts.get(name)) this.answer = this.question.judge(name);
    else
      for (let top = this.open.pop(); top; top = top.name === name ? undefined : this.open.pop())
        this.count(top.name, -1);
  }

  section(kind: SectionKind, { text }: Passage): void {
    if (kind === 'instruction' && isDeclaration(text)) this.answer = this.question.atDeclaration?.();
  }

  text(): void {}
  flaw(): void {}

  private count(name: string, change: number): void {
    this.openCounts.set(name, (this.openCounts.get(name) ?? 0) + change);
  }
}

/** A question gives undefined if it must look ahead first. Once `step` has found the answer, it is asked again. */
export class Probes {
  private readonly buffer: ByteBuffer;
  private readonly cursor: XmlCursor;
  private readonly recordSize: number;
  private lastKnownToEnd = -1;
  private looking: Pausable<void> | undefined = undefined;
  /** The answer to `leftOpen`, until it is asked again. */
  private partsLeftOpen: readonly OpenPart[] | undefined = undefined;

  constructor(buffer: ByteBuffer, cursor: XmlCursor, recordSize: number) {
    this.buffer = buffer;
    this.cursor = cursor;
    this.recordSize = recordSize;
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
      conclude: ({ answer, open }) => {
        if (answer) return [parent.start, ...open].forEach((start) => foresight.unclosed.add(start));
        foresight.lastClosed = parent.start;
        foresight.nestings.set(pair, nestings + 1);
      },
    });
  }

  /** As `isUnclosed`, for a child that is named as a parent around it is. With no end in reach, it is the next of those. */
  isLeftBehind(level: XmlLevel, child: StartTag): boolean | undefined {
    const { foresight } = this.cursor.syntax;
    if (foresight.unclosed.delete(level.start)) return true;
    if (level.start === this.lastKnownToEnd) return false;
    return this.ask(child.start, {
      isFar: true,
      judge: (name) => (differsInCaseOnly(level.name, name) ? false : findLevel(level.parent, name) && true),
      conclude: ({ answer, open, end, isAtEnd }) => {
        if (answer === false) return void (this.lastKnownToEnd = level.start);
        // At the limit, only what is open in the nearer half has been so for long enough to be judged.
        const judged = answer || isAtEnd ? open : open.filter((start) => start < (child.start + end) / 2);
        for (const start of [level.start, ...judged]) foresight.unclosed.add(start);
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
        atStartTag: (name) => (name === tag.name.written ? false : undefined),
        judge: (name) => !findLevel(level, name) && record.isOpen(name),
        conclude: ({ answer }) => foresight.strays.set(start, answer ?? false),
      })
    );
  }

  /** At a start tag that is too deep: which of the elements that are open in the record may never be closed? */
  leftOpen(record: OpenRecord, parent: XmlLevel, start: number): readonly OpenPart[] | undefined {
    if (record.start.tag.start === this.cursor.cuts.knownToClose) return [];
    const answer = this.partsLeftOpen;
    this.partsLeftOpen = undefined;
    if (!answer) this.looking = this.balance(record, parent, start);
    return answer;
  }

  ask(from: number, question: Question): undefined {
    this.looking = this.probe(from, question);
  }

  /** Looks further, if a question is open, and tells whether none is now. */
  step(): boolean {
    if (this.looking?.next().done) this.looking = undefined;
    return !this.looking;
  }

  private *probe(from: number, question: Question): Pausable<void> {
    const { buffer, recordSize } = this;
    const probe = new Probe(buffer, from, question);
    const horizon = from + (question.isFar ? recordSize : Math.min(REACH, recordSize));
    yield* this.lookUntil(horizon, (stop) => (probe.tokenizer.read(stop), probe.isPaused));
    const { answer, open, tokenizer } = probe;
    const end = probe.isPaused ? tokenizer.done : Math.min(horizon, buffer.end);
    question.conclude({ answer, open: open.map(({ start }) => start), end, isAtEnd: !probe.isPaused && end < horizon });
  }

  private *balance({ elements, start: { tag } }: OpenRecord, parent: XmlLevel, from: number): Pausable<void> {
    const { cuts } = this.cursor;
    const namesakes = elements.flatMap(({ name }, index) => (name.written === tag.name.written ? [index] : []));
    const balance = new Balance(this.buffer, from, namesakes.length);
    const inner = elements.filter(({ name }) => name.written === parent.name).length;
    const counting = balance.count(tag.name.written, String(parent.name), inner);
    const horizon = Math.max(from, reachForEnd(cuts, tag.start, from, this.recordSize));
    yield* this.lookUntil(horizon, (stop) => ((balance.stop = stop), !!counting.next().done));
    this.partsLeftOpen = partsLeftOpen(
      cuts,
      elements,
      namesakes.at(balance.unclosed) ?? elements.length,
      balance.position,
    );
  }

  /** `look` is given more and more, until it says that it has seen enough. */
  private *lookUntil(horizon: number, look: (stop: number) => boolean): Pausable<void> {
    const { buffer } = this;
    while (!look(Math.min(horizon, buffer.end)) && buffer.end < horizon && !buffer.closed) yield;
  }
}
