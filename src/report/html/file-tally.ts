/** Where the faults of one file lie. Its length is known only at the end, so the stretches widen as the read goes on. */
import type { Diagnostic, Progress } from '../../events.js';
import { type Example, exampleOf } from './kind-tally.js';

const MOST_STRETCHES = 128;

/** The faults in a part of a file. */
export interface Stretch {
  readonly errors: number;
  readonly warnings: number;
  readonly firstLine: number;
  readonly lastLine: number;
}

export const NO_FAULTS: Stretch = { errors: 0, warnings: 0, firstLine: Infinity, lastLine: 0 };

export function merge(a: Stretch, b: Stretch): Stretch {
  return {
    errors: a.errors + b.errors,
    warnings: a.warnings + b.warnings,
    firstLine: Math.min(a.firstLine, b.firstLine),
    lastLine: Math.max(a.lastLine, b.lastLine),
  };
}

export function faultsIn({ errors, warnings }: Stretch): number {
  return errors + warnings;
}

export class FileTally {
  readonly name: string;
  /** By their number from the start of the file. Only those with faults are here. */
  stretches = new Map<number, Stretch>();
  /** In bytes of text, as are the next two. */
  stretchLength = 1;
  readLength = 0;
  /** As far as it is known. For a packed file that was not read to its end, it is an estimate. */
  length = 0;
  /** The fault that ended the read. */
  fatal?: Example;

  constructor(name: string) {
    this.name = name;
  }

  get whole(): Stretch {
    return [...this.stretches.values()].reduce(merge, NO_FAULTS);
  }

  add(diagnostic: Diagnostic): void {
    const { offset, line } = diagnostic.location;
    if (diagnostic.severity === 'fatal') this.fatal ??= exampleOf(diagnostic);
    this.#reach(offset + 1, 0);
    const warnings = diagnostic.severity === 'warning' ? 1 : 0;
    this.#put(Math.floor(offset / this.stretchLength), {
      errors: 1 - warnings,
      warnings,
      firstLine: line,
      lastLine: line,
    });
  }

  progress({ offset, bytes, totalBytes = 0 }: Progress): void {
    this.#reach(offset, bytes > 0 ? (offset * totalBytes) / bytes : 0);
  }

  /** Widens the stretches until so few cover the file that each can be a bar. */
  fit(length = this.length): void {
    while (length > this.stretchLength * MOST_STRETCHES) {
      const narrow = this.stretches;
      this.stretches = new Map();
      this.stretchLength *= 2;
      for (const [index, stretch] of narrow) this.#put(index >> 1, stretch);
    }
  }

  #reach(offset: number, estimate: number): void {
    this.readLength = Math.max(this.readLength, offset);
    this.length = Math.max(this.readLength, estimate || this.length);
    this.fit(this.readLength);
  }

  #put(index: number, stretch: Stretch): void {
    this.stretches.set(index, merge(this.stretches.get(index) ?? NO_FAULTS, stretch));
  }
}
