import { fault, Halt, type Fault, type Span } from '../diagnostics/fault.js';
import type { FormatName } from '../model/model.js';

/** Bounds on what one input may cost. Past one, a diagnostic names it, and the read ends; in NDJSON, only the line. */
export interface Limits {
  /** How deep elements, objects, arrays or entities may nest. Default: 1,000. */
  readonly depth: number;
  /** The bytes of one record, or of one token outside the records. Default: 64 MiB. */
  readonly recordSize: number;
  /** The UTF-16 units that entities may add freely; past that, 100 times the input so far. Default: 8 MiB. */
  readonly entityExpansion: number;
}

export const DEFAULT_LIMITS: Limits = { depth: 1000, recordSize: 64 * 2 ** 20, entityExpansion: 8 * 2 ** 20 };

export function refuseDepth({ depth }: Limits, { start, end }: Span): never {
  throw new Halt(fault('limit/depth', { limit: depth }, start, end));
}

export function sizeFault({ recordSize }: Limits, what: string, start: number): Fault {
  return fault('limit/record-size', { what, limit: recordSize }, start, start + 1);
}

export function refuseSize(limits: Limits, what: string, start: number): never {
  throw new Halt(sizeFault(limits, what, start));
}

/** For a record that binding or a schema cannot follow to its depth. In NDJSON it costs the line, as the limit does. */
export function stackFault({ start }: Span, format: FormatName): Fault {
  const problem = 'nesting is deeper than the call stack allows, whatever limits.depth says';
  const found = fault('limit/depth', { limit: NaN, problem, advice: 'select the inner parts' }, start, start + 1);
  return format === 'ndjson' ? { ...found, severity: 'error' } : found;
}

/** For a reader that can go on after a refusal. Any other error is thrown again. */
export function limitFaultOf(error: unknown): Fault {
  if (error instanceof Halt && error.fault.code.startsWith('limit/')) return error.fault;
  throw error;
}
