/** Recovery from a record that is never closed, in both formats. */
import type { Fault } from '../diagnostics/fault.js';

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
export interface Cuts {
  readonly byStart: Map<number, Cut>;
  furthest: number;
  /** How far the end of a record that is too deep was looked for, and the start of the outermost part seen to have one. */
  lookedUntil: number;
  knownToClose: number;
}

export function createCuts(): Cuts {
  return { byStart: new Map(), furthest: -1, lookedUntil: -1, knownToClose: -1 };
}

export function cutAt({ byStart, furthest }: Cuts, start: number): Cut | undefined {
  if (byStart.size === 0) return undefined;
  if (start > furthest) byStart.clear();
  return byStart.get(start);
}

export function noteCut(cuts: Cuts, start: number, cut: Cut): void {
  cuts.byStart.set(start, cut);
  cuts.furthest = Math.max(cuts.furthest, start);
}

/**
 * Notes that a record and the parts open in it, outermost first, have not been closed by `position`. Tells whether the
 * record has a cut. At a limit, only the outer half has been open for long enough to be judged.
 */
export function noteCuts(cuts: Cuts, open: readonly OpenPart[], position: number, guess: Cut['guess']): boolean {
  if (open.length === 0) return false;
  const middle = guess === 'depth' ? open[open.length >> 1].start : (open[0].start + position) / 2;
  let at: number | undefined;
  for (const [depth, { start, nextRecord }] of [...open.entries()].reverse()) {
    at = nextRecord ?? at;
    if (at === undefined || (guess && depth > 0 && start >= middle)) continue;
    noteCut(cuts, start, { at, guess });
  }
  return at !== undefined;
}

/**
 * Nesting past the limit looks like many records that are never closed, until its ends come. This is how far to look for
 * them from `position`: as far as a record may reach, but where that has been done, only as far as keeps time linear.
 */
export function reachForEnd({ lookedUntil }: Cuts, start: number, position: number, recordSize: number): number {
  return start + Math.min(recordSize, start < lookedUntil ? 4 * (position - start) : Infinity);
}

/** Notes what such a look has shown: the parts from `firstClosed` on are closed. Gives the others. */
export function partsLeftOpen(cuts: Cuts, open: readonly OpenPart[], firstClosed: number, end: number): OpenPart[] {
  cuts.lookedUntil = Math.max(cuts.lookedUntil, end);
  if (firstClosed < open.length) cuts.knownToClose = open[firstClosed].start;
  return open.slice(0, firstClosed);
}

/** Makes the fault of a record that was cut say so. */
export function explainCut(found: Fault, { at, guess }: Cut): Fault {
  const remark = guess
    ? `as a guess on reaching limits.${guess}, the record is taken to end at the start of the next`
    : 'the record is taken to end at the start of the next';
  return { ...found, remark, related: [{ message: 'the next record starts here', start: at }] };
}
