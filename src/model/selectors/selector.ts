import { quote } from '../../diagnostics/wording.js';
import type { RecordType } from '../model.js';

/** One step of a selector, as written. What a `Test` asks differs by format. */
export interface PathStep<Test> {
  readonly test: Test;
  /** Whether any number of levels may come before it. */
  readonly anywhere: boolean;
}

/** A selector without alternatives. Its first step is for the root. */
export type Path<Test> = readonly PathStep<Test>[];

/** A step that waits for a match. Where the last step matches, a record starts. */
export interface Step<Test> extends PathStep<Test> {
  readonly next: Step<Test> | undefined;
  readonly type: RecordType;
}

export function link<Test>([first, ...rest]: Path<Test>, type: RecordType): Step<Test> {
  return { test: first.test, anywhere: first.anywhere, next: rest.length > 0 ? link(rest, type) : undefined, type };
}

/** The steps that wait inside something that is not a record. */
export function descend<Test>(steps: readonly Step<Test>[], passes: (test: Test) => boolean): readonly Step<Test>[] {
  if (steps.length === 0) return steps;
  const inner = new Set<Step<Test>>();
  for (const step of steps) {
    if (step.anywhere) inner.add(step);
    if (step.next && passes(step.test)) inner.add(step.next);
  }
  return [...inner];
}

/** Reads a selector from left to right, and points at the column where it leaves the subset. */
export class SelectorText {
  private readonly text: string;
  private readonly subset: string;
  private index = 0;

  constructor(text: string, subset: string) {
    this.text = text;
    this.subset = subset;
  }

  get done(): boolean {
    return this.text.slice(this.index).trim() === '';
  }

  /** Takes a match of a sticky pattern, if it comes next. */
  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.index;
    const match = pattern.exec(this.text);
    if (match) this.index = pattern.lastIndex;
    return match;
  }

  expect(pattern: RegExp, what: string): RegExpExecArray {
    return this.take(pattern) ?? this.fail(`expected ${what}`);
  }

  fail(problem: string): never {
    throw new TypeError(
      `selector ${quote(this.text)}, column ${this.index + 1}: ${problem}\n` +
        `  ${this.text}\n  ${' '.repeat(this.index)}^\n` +
        `what can be streamed: ${this.subset}`,
    );
  }
}
