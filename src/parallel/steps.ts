/**
 * What the read of one split gives: steps, in input order. They are plain data for `postMessage` or `v8.serialize`.
 * They are no JSON: a piece has bytes, and the `value` of a diagnostic may be a bigint.
 */
import type { Diagnostic, Progress, Rejected, Summary } from '../events.js';
import type { Piece } from '../output/encoders/encoding.js';
import type { TableLayout } from '../output/tables/layout.js';

/** A file of records. It is plain JSON. */
export interface SplitTable {
  /** The types whose records it takes. */
  readonly types: readonly string[];
  readonly layout: TableLayout;
  /** What an inferred schema leaves out. */
  readonly omissions?: readonly string[];
}

/** What a remark is about that a read makes only once. Each split makes it anew. */
export interface Topic {
  readonly group: string;
  readonly subject: string;
  /** A read makes no more remarks of the group than so many. */
  readonly most?: number;
}

export interface SplitDiagnostic extends Diagnostic {
  readonly topic?: Topic;
}

/** Encoded records. Those of a format that has lines come before the events that follow them in the input. */
export interface PieceStep {
  readonly kind: 'piece';
  /** Its index among the tables. */
  readonly table: number;
  readonly piece: Piece;
}

/** Any that is counted, also where `level` keeps it from being delivered. */
export interface DiagnosticStep {
  readonly kind: 'diagnostic';
  readonly diagnostic: SplitDiagnostic;
  /** How many nodes of the split came before it. */
  readonly nodes: number;
}

export interface RejectedStep extends Rejected {
  readonly diagnostics: readonly SplitDiagnostic[];
}

export interface ProgressStep extends Progress {
  /** How many of the nodes went to a table. */
  readonly written: number;
}

/** The last step, also after a fatal fault. */
export interface EndStep extends Pick<Summary, 'kind' | 'nodes' | 'stopped'> {
  /** How many of the nodes went to a table. */
  readonly written: number;
  /** The diagnostics that were counted after the limit had stopped the read. */
  readonly untold: Summary['counts'];
}

/** In place of the end, for an error that is no fault of the input: a schema or a `toJSON` has thrown. */
export interface ThrownStep {
  readonly kind: 'thrown';
  readonly message: string;
}

export type Step = PieceStep | DiagnosticStep | RejectedStep | ProgressStep | EndStep | ThrownStep;

export const noCounts = (): Record<keyof Summary['counts'], number> => ({
  verbose: 0,
  info: 0,
  warning: 0,
  error: 0,
  fatal: 0,
});
