/** Phrases that several reporters share. */
import { quote } from '../diagnostics/wording.js';
import type { Diagnostic, Related } from '../events.js';

/** In UTF-16 units. Where a label has a field to itself, it may be longer than in a sentence. */
const LONGEST_LABEL = 200;

/** At most so many UTF-16 units, and an ellipsis if there were more. */
export function cut(text: string, longest: number): string {
  return text.length > longest ? `${text.slice(0, longest).toWellFormed()}…` : text;
}

/** The diagnostic's record, with a long label cut. */
export function recordOf({ record }: Diagnostic): Diagnostic['record'] {
  return record?.label ? { ...record, label: cut(record.label, LONGEST_LABEL) } : record;
}

/** The message, and then `(product "A-17")` if the record has a label. */
export function labelledMessage({ message, record }: Diagnostic): string {
  return record?.label ? `${message} (${record.type} ${quote(record.label)})` : message;
}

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
