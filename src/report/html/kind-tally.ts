/** What the page keeps of one kind of fault, however many there are of it. */
import { describe, shorten } from '../../diagnostics/wording.js';
import type { Diagnostic, Location, Related } from '../../events.js';
import type { Group } from '../diagnostic-groups.js';
import { showExcerpt, type ShownExcerpt } from '../excerpt.js';
import { cut } from '../phrases.js';

const MOST_EXAMPLES = 3;
const MOST_RELATED = 2;
const MOST_COUNTED = 8;
const LONGEST_TEXT = 300;
const EXCERPT_CELLS = 170;

/** A diagnostic, cut to a size that the page can afford. */
export interface Example {
  readonly source: string;
  readonly location: Location;
  readonly message: string;
  readonly hint?: string;
  readonly record?: Diagnostic['record'];
  readonly excerpt?: ShownExcerpt;
  readonly related: readonly Related[];
}

/** The clone has strings of its own, where slices would keep their whole record alive. */
export function exampleOf(diagnostic: Diagnostic): Example {
  const { source, location, message, hint, record, excerpt, highlight, related = [] } = diagnostic;
  return structuredClone({
    source,
    location,
    message: cut(message, LONGEST_TEXT),
    hint: hint && cut(hint, LONGEST_TEXT),
    record: record && { type: shorten(record.type), index: record.index, label: record.label && shorten(record.label) },
    excerpt: excerpt ? showExcerpt(excerpt, highlight, EXCERPT_CELLS) : undefined,
    related: related.slice(0, MOST_RELATED).map((other) => ({ ...other, message: cut(other.message, LONGEST_TEXT) })),
  });
}

/** Counts the first few different texts exactly, and all later ones together. */
export class Counter {
  readonly #counts = new Map<string, number>();
  others = 0;

  add(text: string | undefined): void {
    const count = text === undefined ? undefined : this.#counts.get(text);
    if (text === undefined || (count === undefined && this.#counts.size === MOST_COUNTED)) this.others++;
    else this.#counts.set(count === undefined ? structuredClone(text) : text, (count ?? 0) + 1);
  }

  /** The most frequent first. */
  entries(): [text: string, count: number][] {
    return [...this.#counts].sort(([, a], [, b]) => b - a);
  }
}

export class KindTally {
  readonly group: Group;
  /** Empty where no field is to blame, and undefined where there are too many to tell apart. */
  readonly field: string | undefined;
  /** In input order. They come from different files and say different things, as far as the faults do. */
  readonly examples: Example[] = [];
  readonly sources = new Counter();
  readonly values = new Counter();
  /** Whether every fault had the hint of the first. */
  hasOneHint = true;

  constructor(group: Group, field: string | undefined) {
    this.group = group;
    this.field = field;
  }

  add(diagnostic: Diagnostic): void {
    const { source, value, hint } = diagnostic;
    this.#offer(diagnostic);
    this.sources.add(source);
    // Only a whole list of the values is shown, so one that is left out ends the counting.
    if (this.values.others === 0) this.values.add(isScalar(value) ? describe(value) : undefined);
    this.hasOneHint &&= (hint && cut(hint, LONGEST_TEXT)) === this.examples[0].hint;
  }

  #offer(diagnostic: Diagnostic): void {
    if (this.examples.length === MOST_EXAMPLES) {
      const spare = this.#lessTellingThan(diagnostic.source, cut(diagnostic.message, LONGEST_TEXT));
      if (spare < 0) return;
      this.examples.splice(spare, 1);
    }
    this.examples.push(exampleOf(diagnostic));
  }

  /** The index of an example that repeats an earlier one where the new fault would not, or -1. */
  #lessTellingThan(source: string, message: string): number {
    const { examples } = this;
    const firstWith = (key: 'source' | 'message', text: string): number => examples.findIndex((it) => it[key] === text);
    const repeats = (key: 'source' | 'message', i: number): boolean => firstWith(key, examples[i][key]) < i;
    if (firstWith('source', source) >= 0) {
      const isNew = firstWith('message', message) < 0;
      return isNew ? examples.findLastIndex((it, i) => it.source === source && repeats('message', i)) : -1;
    }
    const twin = examples.findLastIndex((_, i) => repeats('source', i) && repeats('message', i));
    return twin >= 0 ? twin : examples.findLastIndex((_, i) => repeats('source', i));
  }
}

function isScalar(value: unknown): boolean {
  return value === null || (value !== undefined && typeof value !== 'object');
}
