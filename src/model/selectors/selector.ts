import { quote } from '../../diagnostics/wording.js';

/** One step of a selector, as written. What a `Test` asks differs by format. */
export interface PathStep<Test> {
  readonly test: Test;
  /** Whether any number of levels may come before it. */
  readonly anywhere: boolean;
}

/** A selector without alternatives. Its first step is for the root. */
export type Path<Test> = readonly PathStep<Test>[];

/** Reads a selector from left to right, and points at the column where it leaves the subset. */
export class SelectorText {
  private readonly text: string;
  private readonly subset: string;
  private index = 0;

  constructor(text: string, subset: string) {
    this.text = text;
    this.subset = subset;
  }

  get isAscii(): boolean {
    return /^[\0-\x7f]*$/.test(this.text);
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
