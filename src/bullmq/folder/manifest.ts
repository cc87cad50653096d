/** `_manifest.json`. It is stored data: version 1 may gain fields, and may lose or change none. */
import type { Diagnostic, Summary } from '../../events.js';
import type { Part } from '../journal.js';
import type { Out } from './tables.js';

/** A fatal fault, with its `code` and `line`, or a job that kept failing, with its range. Offsets are in bytes. */
export interface Failure {
  readonly source: string;
  readonly message: string;
  readonly from: number;
  readonly until?: number;
  readonly code?: string;
  readonly line?: number;
}

export interface Manifest {
  readonly version: 1;
  /** Whether every input was read to its end. Records may have been rejected all the same. */
  readonly complete: boolean;
  readonly format: Out['format'];
  readonly counts: {
    /** In the parts. */
    readonly records: number;
    readonly rejected: number;
    readonly errors: number;
    readonly warnings: number;
  };
  /** In input order. */
  readonly parts: readonly Part[];
  readonly failures: readonly Failure[];
}

export function failureOf({ source, message, code, location }: Diagnostic): Failure {
  return { source, message, from: location.offset, code, line: location.line };
}

export function manifestOf(
  format: Out['format'],
  { rejected, counts }: Summary,
  parts: readonly Part[],
  failures: readonly Failure[],
): Manifest {
  const records = parts.reduce((sum, part) => sum + part.records, 0);
  return {
    version: 1,
    complete: failures.length === 0,
    format,
    counts: { records, rejected, errors: counts.error + counts.fatal, warnings: counts.warning },
    parts,
    failures,
  };
}
