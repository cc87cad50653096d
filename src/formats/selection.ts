/** The selectors of a model, as both formats follow them through what is not a record. */
import type { RecordType } from '../model/model.js';
import type { Path } from '../model/selectors/selector.js';

/** The numbers of the steps that wait for a match at one level. */
export type Waiting = readonly number[];

export interface Step<Test> {
  readonly test: Test;
  /** Whether any number of levels may come before it. */
  readonly anywhere: boolean;
  /** Where the last step of a path matches, a record starts. Any other is followed by the step of the next number. */
  readonly isLast: boolean;
  readonly type: RecordType;
}

const NONE: Waiting = [];

export class Selection<Test> {
  readonly steps: Step<Test>[] = [];
  /** Those that wait for a root. */
  readonly first: number[] = [];

  constructor(types: readonly RecordType[], pathsOf: (type: RecordType) => readonly Path<Test>[] | undefined) {
    for (const type of types) {
      for (const path of pathsOf(type) ?? []) {
        this.first.push(this.steps.length);
        for (const [index, { test, anywhere }] of path.entries()) {
          this.steps.push({ test, anywhere, isLast: index === path.length - 1, type });
        }
      }
    }
  }

  /** The steps that wait inside something that is not a record. */
  inside(waiting: Waiting, passes: (test: Test) => boolean): Waiting {
    let inner: number[] | undefined;
    for (const number of waiting) {
      const { anywhere, isLast, test } = this.steps[number];
      if (anywhere && !inner?.includes(number)) (inner ??= []).push(number);
      if (!isLast && !inner?.includes(number + 1) && passes(test)) (inner ??= []).push(number + 1);
    }
    return inner ?? NONE;
  }

  /** Of the steps inside a parent, those of the types that may lie in it. */
  within(inner: Waiting, { position }: RecordType): Waiting {
    return inner.filter((number) => this.steps[number].type.within.includes(position));
  }

  /** Whether some steps may lead to a record of a type, by its position. */
  leadsTo(waiting: Waiting, position: number): boolean {
    for (let index = 0; index < waiting.length; index++)
      if (this.steps[waiting[index]].type.position === position) return true;
    return false;
  }
}
