import { filter, type OperatorFunction } from 'rxjs';
import { isAtLeast, isSeverity, SEVERITIES } from '../diagnostics/severity.js';
import type { Diagnostic, ReadEvent, Severity } from '../index.js';

type TypeOf<Event> = Extract<Event, { kind: 'node'; type: string }>['type'];

/**
 * Keeps the nodes, or those of one type. It is a plain filter, and drops errors with the rest: pair it with
 * `diagnostics()`, or set `failFast`.
 */
export function nodes<Event extends ReadEvent>(): OperatorFunction<Event, Extract<Event, { kind: 'node' }>>;
export function nodes<Event extends ReadEvent, const Type extends TypeOf<Event>>(
  type: Type,
): OperatorFunction<Event, Extract<Event, { kind: 'node'; type: Type }>>;
export function nodes(type?: string): OperatorFunction<ReadEvent, ReadEvent> {
  return filter((event) => event.kind === 'node' && (type === undefined || event.type === type));
}

/** Keeps the diagnostics, or those that are at least as serious as `level`. */
export function diagnostics(level: Severity = 'verbose'): OperatorFunction<ReadEvent, Diagnostic> {
  if (!isSeverity(level)) throw new TypeError(`level must be one of ${SEVERITIES.join(', ')}`);
  return filter((event): event is Diagnostic => event.kind === 'diagnostic' && isAtLeast(event.severity, level));
}
