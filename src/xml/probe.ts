import type { TextBuffer } from '../input/text-buffer.js';
import { differsInCaseOnly, findOpen, type Element } from './element.js';
import type { Name, Names } from './names.js';
import { Tokenizer } from './tokenizer.js';
import { Rewind, type Attribute, type TokenSink } from './tokens.js';

/** How far a probe looks. It holds that text, and what is not selected must cost little memory, whatever its size. */
const REACH = 8 * 2 ** 20;
const MOST_PAIRS = 1000;

/** Looks ahead, by the names of tags alone, for whether an element that is not a record is ever closed. */
class Probe implements TokenSink {
  readonly isBetweenRecords = false;
  readonly tokenizer: Tokenizer;
  readonly start: number;
  /** The starts of the elements that it has found to be unclosed. */
  unclosed: number[] = [];
  private readonly suspect: Element;
  private readonly open: { readonly name: Name; readonly start: number }[] = [];
  private readonly openCounts = new Map<string, number>();

  constructor(buffer: TextBuffer, names: Names, suspect: Element, start: number) {
    this.suspect = suspect;
    this.start = start;
    this.tokenizer = new Tokenizer(buffer, start, names, this, false);
  }

  get innermost(): Name {
    return (this.open.at(-1) ?? this.suspect).name;
  }

  startTag(name: Name, _: readonly Attribute[], start: number): void {
    this.open.push({ name, start });
    this.count(name, 1);
  }

  endTag({ written }: Name): void {
    if (this.openCounts.get(written)) {
      for (let top = this.open.pop(); top; top = top.name.written === written ? undefined : this.open.pop()) {
        this.count(top.name, -1);
      }
    } else if (differsInCaseOnly(this.suspect, written)) {
      throw new Rewind(this.start);
    } else if (findOpen(this.suspect.parent, undefined, written)) {
      this.unclosed = [this.suspect, ...this.open].map(({ start }) => start);
      throw new Rewind(this.start);
    }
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
 * In `<shop><title>Tea<item/></shop>` no selector for `/shop/item` sees the item. So where an element would be selected
 * if its parent had been closed, this looks ahead for whether the parent ever is.
 */
export class Probes {
  private readonly buffer: TextBuffer;
  private readonly names: Names;
  private readonly reach: number;
  /** The names of parents and children that have been seen to nest by right, or may. They are not looked into again. */
  private readonly innocent = new Set<string>();
  private readonly unclosed = new Set<number>();
  private running: { readonly probe: Probe; readonly pair: string } | undefined;

  constructor(buffer: TextBuffer, names: Names, recordSize: number) {
    this.buffer = buffer;
    this.names = names;
    this.reach = Math.min(REACH, recordSize);
  }

  /** Whether the parent of such an element is never closed. To find out, it has the element read again later. */
  isUnclosed(parent: Element, child: Element): boolean {
    if (this.unclosed.delete(parent.start)) return true;
    const pair = `${parent.name.written} ${child.name.written}`;
    if (this.innocent.has(pair) || this.innocent.size === MOST_PAIRS) return false;
    this.running = { probe: new Probe(this.buffer, this.names, parent, child.start), pair };
    throw new Rewind(child.start);
  }

  /** Looks further, if there is a doubt, and tells whether it is settled. */
  step(): boolean {
    if (!this.running) return true;
    const { probe, pair } = this.running;
    const horizon = probe.start + this.reach;
    try {
      probe.tokenizer.read(Math.min(horizon, this.buffer.end));
      if (this.buffer.end < horizon && !this.buffer.closed) return false;
    } catch (error) {
      if (!(error instanceof Rewind)) throw error;
    }
    this.running = undefined;
    for (const start of probe.unclosed) this.unclosed.add(start);
    if (probe.unclosed.length === 0) this.innocent.add(pair);
    return true;
  }
}
