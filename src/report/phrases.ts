/** Phrases that several reporters share. */
import type { Diagnostic, Related } from '../events.js';

/** `file:line:column` */
export function place({ source, location }: Diagnostic | Related): string {
  return `${source}:${location.line}:${location.column}`;
}

/** The column after the culprit, where the excerpt marks one. */
export function endColumn({ location, highlight }: Diagnostic): number | undefined {
  return highlight && highlight.end > highlight.start ? location.column + highlight.end - highlight.start : undefined;
}

/** `14,735`, in any locale. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `1 error`, `2 errors` */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** `1st`, `12th`, `1,002nd` */
export function ordinal(number: number): string {
  const isTeen = Math.floor(number / 10) % 10 === 1;
  return grouped(number) + ((isTeen ? undefined : ['th', 'st', 'nd', 'rd'].at(number % 10)) ?? 'th');
}
