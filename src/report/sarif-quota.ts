/** Keeps a SARIF run to a size that GitHub takes. It refuses the whole upload for a run of over 25,000 results. */
import { SEVERITIES } from '../diagnostics/severity.js';
import type { Severity } from '../events.js';
import { grouped } from './phrases.js';

const MOST_RESULTS = 24_999;
/** The last places are given out at the end, so that a flood of warnings cannot crowd out a later error. */
const RESERVED = 5000;

interface HeldResult {
  readonly position: number;
  readonly text: string;
}

export class ResultQuota {
  readonly #waiting = new Map(SEVERITIES.toReversed().map((severity) => [severity, new Array<HeldResult>()]));
  readonly #overflow = new Map<Severity, number>();
  #offered = 0;

  /** Gives the result's text if it may be written now. `textOf` is not called for one that has no chance. */
  offer(severity: Severity, textOf: () => string): string | undefined {
    const position = this.#offered++;
    if (position < MOST_RESULTS - RESERVED) return textOf();
    const waiting = this.#waiting.get(severity);
    if (waiting && waiting.length < RESERVED) waiting.push({ position, text: textOf() });
    else this.#overflow.set(severity, (this.#overflow.get(severity) ?? 0) + 1);
    return undefined;
  }

  /** The most serious of the results that had to wait, in input order, and a sentence on those left out, if any are. */
  close(): { results: string[]; omission?: string } {
    const kept: HeldResult[] = [];
    const leftOut: string[] = [];
    for (const [severity, waiting] of this.#waiting) {
      const taken = waiting.slice(0, RESERVED - kept.length);
      const count = waiting.length - taken.length + (this.#overflow.get(severity) ?? 0);
      kept.push(...taken);
      if (count > 0) leftOut.push(`${grouped(count)} of severity ${severity}`);
    }
    const results = kept.sort((a, b) => a.position - b.position).map(({ text }) => text);
    if (leftOut.length === 0) return { results };
    const share = `${grouped(this.#offered - MOST_RESULTS)} of ${grouped(this.#offered)}`;
    const reason = `${share} results were left out, to keep under GitHub's limit of 25,000`;
    return { results, omission: `${reason}: ${leftOut.join(', ')}. The json and short reports list them all.` };
  }
}
