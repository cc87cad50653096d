import type { Diagnostic, Severity } from '../events.js';
import { CODES, familyOf, isCode, isOurFamily, type Code } from './catalogue/index.js';
import { didYouMean, quote } from './wording.js';

/** What a handler makes of a diagnostic. */
export interface Decision {
  /** Lowering a fault that has no repair leaves its record rejected, and a fatal fault stays fatal. */
  readonly severity?: Severity | 'off';
  /** Stands in for the value at `path`. The record is validated again, and the diagnostic becomes a warning. */
  readonly replace?: unknown;
}

/** Decides on diagnostics before they are delivered. Both methods are synchronous. */
export interface Handler {
  /** Whether this handler takes the diagnostic. If not, the next one is asked. */
  accepts(diagnostic: Diagnostic): boolean;
  /** May throw, which ends the read with that error. */
  handle(diagnostic: Diagnostic): Decision | undefined | void;
}

type Matching<Pattern extends string> = Pattern extends `${infer Family}/*`
  ? [Extract<Code, `${Family}/${string}`>] extends [never]
    ? `${Family}/${string}`
    : Extract<Code, `${Family}/${string}`>
  : Pattern;

/** Throws unless `pattern` is one of our codes, a `family/*`, or a code of the user's own. */
export function checkPattern(pattern: string): void {
  if (pattern === '*') throw new TypeError('"*" is not a code: name a family, as in "xml/*"');
  if (isOurFamily(pattern) && !isCode(pattern) && pattern !== `${familyOf(pattern)}/*`) {
    throw new TypeError(`unknown code ${quote(pattern)}${didYouMean(pattern, CODES)}`);
  }
}

/**
 * A handler for one code, or for a family of codes such as `json/*`.
 *
 * @example handle('model/missing-field', (d) => (d.path === '/stock' ? { replace: 0 } : undefined))
 */
export function handle<const Pattern extends Code | (string & {})>(
  pattern: Pattern,
  decide: (diagnostic: Diagnostic<Matching<Pattern>>) => Decision | undefined | void,
): Handler {
  checkPattern(pattern);
  return { accepts: ({ code }) => code === pattern || `${familyOf(code)}/*` === pattern, handle: decide };
}
