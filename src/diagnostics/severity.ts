import type { Severity } from '../events.js';

/** From least to most serious. */
export const SEVERITIES: readonly Severity[] = ['verbose', 'info', 'warning', 'error', 'fatal'];

export function isSeverity(value: unknown): value is Severity {
  return SEVERITIES.some((severity) => severity === value);
}

export function isAtLeast(severity: Severity, least: Severity): boolean {
  return SEVERITIES.indexOf(severity) >= SEVERITIES.indexOf(least);
}
