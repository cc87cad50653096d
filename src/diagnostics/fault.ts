import type { Diagnostic, Location, Related, Severity } from '../events.js';
import { CATALOGUE, type Code, type MessageParameters } from './catalogue/index.js';

/** A stretch of the input, by the positions of its bytes in UTF-8. `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A span in the terms that users see. */
export type Place = Pick<Diagnostic, 'location' | 'excerpt' | 'highlight'>;

/** What a remark that is made once is about. The scope is its code, or for an unknown field the object's plan. */
export interface Mentioned {
  readonly scope: string | object;
  readonly subject: string;
}

/** Something wrong in the input, before it is worded, located and judged. */
export interface Fault extends Span {
  readonly code: Code;
  readonly parameters: object;
  /** Stands in for the catalogue's default. */
  readonly severity?: Severity;
  /** Set for an error that has a sensible reading all the same, which holds if the error is lowered. */
  readonly hasRepair?: boolean;
  /** Follows the message: what the reader did about it. */
  readonly remark?: string;
  /** Set where the text at `start` is no longer at hand. */
  readonly place?: Place;
  /** The keys and indexes that lead to the culprit in the record's value. */
  readonly path?: readonly (string | number)[];
  readonly value?: unknown;
  readonly mentioned?: Mentioned;
  readonly related?: readonly (
    Related | { readonly message: string; readonly start: number; readonly location?: Location }
  )[];
}

export function fault<C extends Code>(code: C, parameters: MessageParameters<C>, start: number, end: number): Fault {
  return { code, parameters, start, end };
}

/** A fault that is reported when its text is long gone. */
export function faultAt<C extends Code>(code: C, parameters: MessageParameters<C>, location: Location): Fault {
  return { ...fault(code, parameters, 0, 0), place: { location } };
}

export function defaultSeverity({ severity, code }: Fault): Severity {
  return severity ?? CATALOGUE[code].severity;
}

/** Whether the input has no sensible reading here, so that no policy can save the record. */
export function isBeyondRepair(found: Fault): boolean {
  const severity = defaultSeverity(found);
  return (severity === 'error' && !found.hasRepair) || severity === 'fatal';
}

export function byPosition(a: Span, b: Span): number {
  return a.start - b.start;
}

/** Carries a fatal fault from where it is found up to the reader. */
export class Halt extends Error {
  readonly fault: Fault;

  constructor(found: Fault, options?: ErrorOptions) {
    super(found.code, options);
    this.fault = found;
  }
}

export const MOST_FAULTS = 100_000;

/** Notes a fault of a record. Past 100,000 only new codes are noted, which bounds the memory. */
export function noteFault(faults: Fault[], found: Fault): void {
  if (faults.length < MOST_FAULTS || !faults.slice(MOST_FAULTS).some(({ code }) => code === found.code)) {
    faults.push(found);
  }
}
