/** Tells the kinds of scalars apart, and finds the one type that takes several kinds and changes none. */
import { isBlank } from '../input/strings.js';
import { PLAIN, type Notation } from '../model/notation/notation.js';
import { parseBigInt, parseNumber } from '../model/scalars.js';
import type { Scalar } from './draft.js';
import { LOOK_KINDS, lookOf, type Look } from './looks.js';

/**
 * `blank` is XML's empty text. `more-than-date` is seen beside a date that says more than a `Date` can hold, and
 * `long-number` beside a number that neither a double nor 64 bits can.
 */
export type Seen = Scalar | 'blank' | 'more-than-date' | 'long-number' | Look | Spelt;

/** A JSON string that a notation reads. It is a string all the same, unless all strings in its place are so. */
type Spelt = 'integer-text' | 'number-text' | 'boolean-text';

// Narrower than what the reader converts: 007, +4930, 5. and 4e00 are more likely codes than numbers.
const INTEGER = /^(?:0|-?[1-9]\d*)$/;
const DECIMAL = /^-?(?:0|[1-9]\d*)(?:\.\d+(?:[eE][+-]?\d+)?|[eE][+-]\d+)$/;
// What both Ajv and zod take for their formats.
const ISO = /^\d{4}-\d\d-\d\d(?<time>T(?:[01]\d|2[0-3]):\d\d:\d\d(?:\.\d+)?(?<zone>Z|[+-]\d\d:\d\d)?)?$/;
const LONGEST_DATE = 64;
/** As XML Schema writes it. As an instant it may fall on the day before. */
const DAY_WITH_ZONE = /^\d{4}[-/]?\d\d[-/]?\d\d ?(?:[a-z]+$|[a-z]*[+-])/i;
const ZONE_OF_TIME = /[:T]\d+(?:[.,]\d+)?\s*([a-z+-].*)$/i;
const UTC = /^(?:Z|UTC?|GMT)?(?:[+-]00:?(?:00)?)?$/i;
const FINER_THAN_MILLISECONDS = /[.,]\d{3}0*[1-9]/;

const ISO_KINDS: readonly Scalar[] = ['date', 'date-time', 'local-date-time'];
const DATE_KINDS: readonly Seen[] = [...ISO_KINDS, 'js-date'];
export const NUMBER_KINDS: readonly Seen[] = ['integer', 'number', 'bigint', 'decimal'];
const SPELT_KINDS: readonly Seen[] = ['integer-text', 'number-text', 'boolean-text'];
export const STRING_KINDS: readonly Seen[] = ['string', 'more-than-date', ...DATE_KINDS, ...LOOK_KINDS, ...SPELT_KINDS];

export function noteJsonScalar(seen: Set<Seen>, value: unknown, notation = PLAIN): void {
  if (typeof value === 'string') noteJsonString(seen, value, notation);
  else if (typeof value === 'number')
    seen.add(Number.isSafeInteger(value) ? 'integer' : Number.isFinite(value) ? 'number' : 'any');
  else if (typeof value === 'bigint') noteBigInt(seen, value);
  else seen.add(typeof value === 'boolean' ? 'boolean' : value instanceof Date ? 'js-date' : 'null');
}

function noteJsonString(seen: Set<Seen>, text: string, notation: Notation): void {
  if (seen.has('string')) return;
  const plain = notation.namesNumbers && !notation.hasPatternFor(text) ? notation.plainNumber(text) : '';
  if ((INTEGER.test(plain) || DECIMAL.test(plain)) && fitsNumber(plain))
    seen.add(INTEGER.test(text) ? 'integer-text' : 'number-text');
  else if (notation.namesBooleans && notation.boolean(text) !== undefined) seen.add('boolean-text');
  else if (INTEGER.test(text) && !notation.hasPatternFor(text)) seen.add('integer-text');
  else noteString(seen, text, text, notation);
}

/** Takes the JSON strings of one place for what the notation reads them as, if it reads all. Digits alone may be codes. */
export function settleSpelt(seen: Set<Seen>): void {
  const strings = STRING_KINDS.filter((kind) => seen.has(kind));
  const areNumbers =
    seen.has('number-text') && strings.every((kind) => kind === 'number-text' || kind === 'integer-text');
  if (!areNumbers && !(seen.has('boolean-text') && strings.length === 1)) return;
  for (const kind of strings) seen.delete(kind);
  seen.add(areNumbers ? 'number' : 'boolean');
}

function noteBigInt(seen: Set<Seen>, value: bigint): void {
  seen.add('bigint');
  if (BigInt.asIntN(64, value) !== value) seen.add('long-number');
}

export function noteXmlText(seen: Set<Seen>, text: string, notation = PLAIN): void {
  if (isBlank(text)) return void seen.add('blank');
  if (seen.has('string')) return;
  const bare = text.trim();
  const plain = notation.hasPatternFor(bare) ? '' : notation.plainNumber(bare);
  const integer = INTEGER.test(plain) ? parseBigInt(plain) : undefined;
  if (integer !== undefined && Number.isSafeInteger(+plain)) seen.add('integer');
  else if (integer !== undefined) noteBigInt(seen, integer);
  else if (DECIMAL.test(plain) && fitsNumber(plain)) seen.add('number');
  else if (DECIMAL.test(plain)) seen.add('string').add('long-number');
  else if (notation.boolean(bare) !== undefined) seen.add('boolean');
  else noteString(seen, text, bare, notation);
}

function noteString(seen: Set<Seen>, text: string, bare: string, notation: Notation): void {
  if (bare.length > LONGEST_DATE) return void seen.add('string');
  if (notation.hasPatternFor(bare)) return void seen.add(notation.date(bare) ? 'js-date' : 'string');
  // Digits and dashes alone, as in 20240304 or 2024-03-04-01, may as well be a serial number.
  const isDate = (ISO.test(bare) || /[:a-z]/i.test(bare)) && notation.date(bare);
  if (!isDate) return void seen.add(lookOf(bare) ?? 'string');
  // Only a Date can take the zone that the notation gives.
  const local = notation.options.zone === undefined ? 'local-date-time' : 'js-date';
  const iso = ISO.exec(text)?.groups;
  seen.add(!iso ? 'js-date' : !iso.time ? 'date' : iso.zone ? 'date-time' : local);
  if (saysMoreThanDate(bare)) seen.add('more-than-date');
}

function saysMoreThanDate(text: string): boolean {
  return (
    DAY_WITH_ZONE.test(text) || !UTC.test(ZONE_OF_TIME.exec(text)?.[1] ?? '') || FINER_THAN_MILLISECONDS.test(text)
  );
}

/** Whether a number keeps every digit of a decimal. */
function fitsNumber(text: string): boolean {
  const digitsOf = (written: string): string => /[1-9](?:\d*[1-9])?/.exec(written.replace(/\.|e.*/gi, ''))?.[0] ?? '';
  const number = parseNumber(text);
  if (number === undefined || Math.abs(number) > Number.MAX_SAFE_INTEGER) return false;
  const digits = digitsOf(text);
  return digits.length <= 17 && digitsOf(number.toPrecision(digits.length || 1)) === digits;
}

/** The type for text of these kinds. With `blank` among them it is one that reads empty text as absent, or a string. */
export function commonScalar(kinds: readonly Seen[]): Scalar {
  const filled = kinds.filter(
    (kind) => kind !== 'blank' && kind !== 'null' && kind !== 'more-than-date' && kind !== 'long-number',
  );
  const areAll = (...allowed: readonly Seen[]): boolean => filled.every((kind) => allowed.includes(kind));
  if (filled.length === 0) return 'string';
  if (kinds.includes('decimal')) return 'decimal';
  if (areAll('boolean')) return 'boolean';
  if (areAll('integer')) return 'integer';
  if (areAll('integer', 'number')) return 'number';
  if (areAll('integer', 'bigint')) return 'bigint';
  if (!kinds.includes('blank')) {
    const only = ISO_KINDS.find((kind) => areAll(kind));
    if (only) return only;
    if (areAll('date-time', 'local-date-time')) return 'local-date-time';
  }
  return areAll(...DATE_KINDS) && !kinds.includes('more-than-date') ? 'js-date' : 'string';
}
