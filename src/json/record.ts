import type { Fault, Span } from '../diagnostics/fault.js';
import type { FormatSetup } from '../format.js';
import { ValueReader } from './careful-lane.js';
import { parsePlain } from './fast-lane.js';

export interface RecordReading {
  /** Undefined if the text holds none, or has a fault beyond repair. */
  readonly value: unknown;
  readonly faults: Fault[];
}

/** Reads the whole text of a record: in the fast lane if that has no doubt, and else in the careful one. */
export function readRecord({ buffer, limits, findings, fastLane }: FormatSetup, span: Span): RecordReading {
  const value = fastLane ? parsePlain(buffer.slice(span.start, span.end), limits.depth - findings.depth) : undefined;
  return value === undefined ? new ValueReader(buffer, span).read(limits, findings.depth) : { value, faults: [] };
}
