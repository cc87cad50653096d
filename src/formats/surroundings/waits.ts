/** The values that records are waiting for. All that is found after such a record waits behind it. */
import type { Limits } from '../limits.js';
import type { Holding } from './holdings.js';

/** A waiting event takes some 300 bytes however small its text, so tiny records stop waiting by their count. */
const FEWEST_EVENTS = 2 ** 20;
const BYTES_AN_EVENT = 64;

export interface Wait {
  readonly holding: Holding;
  /** The end of the first record that waits, and how many findings came before that record. */
  readonly since: number;
  readonly order: number;
  /** The input must keep its bytes from here on. */
  readonly keepFrom: number;
}

export class Waits {
  private readonly open: Wait[] = [];
  private readonly mostBytes: number;
  private readonly mostEvents: number;

  constructor({ recordSize }: Limits) {
    this.mostBytes = recordSize;
    this.mostEvents = Math.max(FEWEST_EVENTS, recordSize / BYTES_AN_EVENT);
  }

  get first(): Wait | undefined {
    return this.open.length > 0 ? this.open[0] : undefined;
  }

  begin(wait: Wait): void {
    this.open.push(wait);
  }

  /** Tells whether any record was waiting for it. */
  end(holding: Holding): boolean {
    const index = this.open.findIndex((wait) => wait.holding === holding);
    if (index >= 0) this.open.splice(index, 1);
    return index >= 0;
  }

  /** At the end of their holder. */
  endAll(holdings: readonly Holding[] = []): void {
    for (const holding of holdings) this.end(holding);
  }

  /** Gives up those that have lasted too long, at a position and a count of findings. */
  expire(position: number, order: number): void {
    for (let wait; (wait = this.first); this.open.shift()) {
      if (position - wait.since <= this.mostBytes && order - wait.order <= this.mostEvents) return;
      wait.holding.isGivenUp = true;
    }
  }
}
