import { distance } from 'fastest-levenshtein';

const LONGEST_QUOTE = 60;

/** Cuts the input's text down to what a message can hold. */
export function shorten(text: string): string {
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE).replace(/[\ud800-\udbff]$/, '')}…` : text;
}

/** The input's text in quotes, short and on one line. */
export function quote(text: string): string {
  return JSON.stringify(shorten(text));
}

/** Names a value for the end of "…, found". */
export function describe(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (Array.isArray(value)) return 'a list';
  if (value instanceof Date) return 'a date';
  return typeof value === 'object' && value !== null ? 'an object' : shorten(String(value));
}

/** "a, b or c" */
export function alternatives(words: readonly string[]): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} or ${words.at(-1)}`;
}

export function codePoint(character: string): string {
  return `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
}

/** The known name that `name` is most likely a slip for, if any is close. */
export function nearest(name: string, known: Iterable<string>): string | undefined {
  const typed = shorten(name).toLowerCase();
  let best: string | undefined;
  let least = Math.floor(typed.length / 3) + 2;
  for (const candidate of known) {
    const edits = distance(typed, candidate.toLowerCase());
    if (edits < least && edits < typed.length) [best, least] = [candidate, edits];
  }
  return best;
}

/** The end of a message about a misspelt name. */
export function didYouMean(name: string, known: Iterable<string>): string {
  const match = nearest(name, known);
  return match === undefined ? '' : `; did you mean ${quote(match)}?`;
}
