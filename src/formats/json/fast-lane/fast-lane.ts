import { isSpace } from '../../../input/strings.js';

/** What the fast lane gives for text that the careful lane must read. No JSON value is undefined. */
const DOUBT = undefined;

const [QUOTE, OPEN_BRACKET, OPEN_BRACE] = [34, 91, 123];
/** The audit is recursive, so what is deeper goes to the careful lane. */
const DEEPEST = 256;
/** A string or number, and after it what shows that it is whole. */
const SCALAR = /(?:"[^"\\]*"|[-\d][-+.\deE]*)(?=[ \t\r\n]*[,\]}])/y;

/** How many keys the value has, at any depth. NaN if it is too deep, or holds a number that may have lost digits. */
function countKeys(value: unknown, depth: number): number {
  if (typeof value === 'number') return Math.abs(value) > Number.MAX_SAFE_INTEGER ? NaN : 0;
  if (typeof value !== 'object' || value === null) return 0;
  if (depth === 0) return NaN;
  let count = 0;
  if (Array.isArray(value)) {
    for (let i = 0; i < value.length; i++) if (typeof value[i] !== 'string') count += countKeys(value[i], depth - 1);
    return count;
  }
  for (const key in value) {
    const member: unknown = value[key as keyof typeof value];
    count += typeof member === 'string' ? 1 : 1 + countKeys(member, depth - 1);
  }
  return count;
}

/** At least the number of keys in valid JSON: each has a colon after a quote or a space. Few colons in strings do. */
function countLikelyKeys(text: string): number {
  let count = 0;
  for (let colon = text.indexOf(':'); colon >= 0; colon = text.indexOf(':', colon + 1)) {
    const before = text.charCodeAt(colon - 1);
    if (before === QUOTE || isSpace(before)) count++;
  }
  return count;
}

/** The number of keys in valid JSON: the colons outside its strings. */
function countWrittenKeys(text: string): number {
  let count = 0;
  let colon = text.indexOf(':');
  for (let open = text.indexOf('"'); colon >= 0;) {
    if (open < 0 || colon < open) {
      count++;
      colon = text.indexOf(':', colon + 1);
      continue;
    }
    let close = text.indexOf('"', open + 1);
    while (isEscaped(text, close)) close = text.indexOf('"', close + 1);
    if (colon < close) colon = text.indexOf(':', close);
    open = text.indexOf('"', close + 1);
  }
  return count;
}

function isEscaped(text: string, index: number): boolean {
  let run = index;
  while (text[run - 1] === '\\') run--;
  return (index - run) % 2 === 1;
}

/** The value of a record's text, unless it is invalid or has what JSON.parse hides: a duplicate key, a long integer, depth. */
export function parsePlain(text: string, depth: number): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return DOUBT;
  }
  const keys = countKeys(value, Math.min(depth, DEEPEST));
  return keys === countLikelyKeys(text) || keys === countWrittenKeys(text) ? value : DOUBT;
}

/**
 * Guesses where the value at an index ends, or gives -1. It pairs brackets by search and does not mind strings. That is
 * safe, as JSON.parse takes the text only if the guess is right.
 */
export function guessEnd(text: string, start: number): number {
  const first = text.charCodeAt(start);
  if (first !== OPEN_BRACE && first !== OPEN_BRACKET) {
    SCALAR.lastIndex = start;
    return SCALAR.test(text) ? SCALAR.lastIndex : -1;
  }
  const opener = first === OPEN_BRACE ? '{' : '[';
  const closer = first === OPEN_BRACE ? '}' : ']';
  let open = start;
  let close = start;
  do {
    close = text.indexOf(closer, close + 1);
    open = text.indexOf(opener, open + 1);
  } while (open >= 0 && open < close);
  return close < 0 ? -1 : close + 1;
}
