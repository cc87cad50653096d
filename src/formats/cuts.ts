import { fault, Halt, type Fault, type Span } from '../diagnostics/fault.js';
import type { Limits } from './format.js';

/** Where a record that is never closed is taken to end: at the start of the next. */
export interface Cut {
  readonly at: number;
  /** The limit that was reached, if that is the only evidence. */
  readonly guess: 'depth' | 'recordSize' | undefined;
}

/** Something inside a record that is still open, and the first thing directly in it that could start the next record. */
export interface OpenPart {
  readonly start: number;
  readonly nextRecord: number | undefined;
}

/**
 * The cuts that are known, by the start of their record. Finding one means reading far ahead, past other records that
 * are never closed either. Those are noted on the way, so that time stays linear even if every record is one.
 */
export class Cuts {
  private readonly byStart = new Map<number, Cut>();
  private furthest = -1;

  at(start: number): Cut | undefined {
    if (this.byStart.size === 0) return undefined;
    if (start > this.furthest) this.byStart.clear();
    return this.byStart.get(start);
  }

  /**
   * Notes that a record and the parts open in it, outermost first, have not been closed by `position`. Tells whether
   * the record has a cut. At a limit, only the outer half has been open for long enough to be judged.
   */
  note(open: readonly OpenPart[], position: number, guess: Cut['guess']): boolean {
    const middle = guess === 'depth' ? open[open.length >> 1].start : (open[0].start + position) / 2;
    let at: number | undefined;
    for (const [depth, { start, nextRecord }] of [...open.entries()].reverse()) {
      at = nextRecord ?? at;
      if (at === undefined || (guess && depth > 0 && start >= middle)) continue;
      this.byStart.set(start, { at, guess });
      this.furthest = Math.max(this.furthest, start);
    }
    return at !== undefined;
  }
}

/** Makes the fault of a record that was cut say so. */
export function explainCut(found: Fault, { at, guess }: Cut): Fault {
  const remark = guess
    ? `as a guess on reaching limits.${guess}, the record is taken to end at the start of the next`
    : 'the record is taken to end at the start of the next';
  return { ...found, remark, related: [{ message: 'the next record starts here', start: at }] };
}

export function refuseDepth({ depth }: Limits, { start, end }: Span): never {
  throw new Halt(fault('limit/depth', { limit: depth }, start, end));
}
