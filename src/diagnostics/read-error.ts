import type { Diagnostic, Summary } from '../events.js';

/** Thrown in place of `end`, after a fatal diagnostic has been delivered. If the source failed, that is the `cause`. */
export class ReadError extends Error {
  override readonly name = 'ReadError';
  /** The fatal diagnostic. */
  readonly diagnostic: Diagnostic;
  /** What was read up to the fault. */
  readonly summary: Summary;

  constructor(diagnostic: Diagnostic, summary: Summary, options?: ErrorOptions) {
    const { source, location, code, message } = diagnostic;
    super(`${source}:${location.line}:${location.column}: ${code}: ${message}`, options);
    this.diagnostic = diagnostic;
    this.summary = summary;
  }
}
