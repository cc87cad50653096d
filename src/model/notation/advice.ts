/** Finds the notation that would read a value which was refused, for its hint. */
import { quote } from '../../diagnostics/wording.js';
import { shapeOf, type Plan } from '../plans/plan.js';
import { isDateFormat, Notation, type NotationOptions } from './notation.js';

/** The plainest come first. */
const NUMBER_STYLES: readonly NotationOptions[] = [
  { decimal: '.' },
  { decimal: ',' },
  { thousands: ',' },
  { decimal: ',', thousands: '.' },
  { decimal: ',', thousands: ' ' },
  ...[' ', "'", '’'].map((thousands) => ({ thousands })),
];
let numberNotations: Notation[] | undefined;

const NUMERIC_DATE = /^(\d{4}|\d\d?)([./-])\d\d?\2(\d{4}|\d\d?)(?:(,? )\d\d?:\d\d(:\d\d)?( ?[AP]M)?)?$/i;
const WORD = /^\p{L}{1,20}$/u;

/** Those that give different numbers, as for `1,234`. */
function numberStyles(text: string): NotationOptions[] {
  const byReading = new Map<string, NotationOptions>();
  for (const notation of (numberNotations ??= NUMBER_STYLES.map((style) => new Notation(style)))) {
    const reading = notation.plainNumber(text);
    if (reading !== '' && Number.isFinite(Number(reading)) && !byReading.has(reading))
      byReading.set(reading, notation.options);
  }
  return [...byReading.values()];
}

/** The patterns by which text is a date. Only with points is it sure that the day comes before the month. */
function datePatterns(text: string): string[] {
  const match: readonly (string | undefined)[] = NUMERIC_DATE.exec(text) ?? [];
  const [, first, mark, last = '', space, seconds, halfDay] = match;
  if (first === undefined) return [];
  const year = last.length === 4 ? 'yyyy' : 'yy';
  const dayFirst = [['dd', 'MM', year], ...(mark === '.' ? [] : [['MM', 'dd', year]])];
  const time = space
    ? `${space}${halfDay ? 'hh' : 'HH'}:mm${seconds ? ':ss' : ''}${halfDay?.replace(/\w+/, 'a') ?? ''}`
    : '';
  return (first.length === 4 ? [['yyyy', 'MM', 'dd']] : dayFirst)
    .map((parts) => parts.join(mark) + time)
    .filter((date) => new Notation({ date }).date(text));
}

function inQuotes(text: string): string {
  return text.includes("'") ? quote(text) : `'${text}'`;
}

/** As the command takes them. */
export function asFlags(options: NotationOptions): string {
  const flags = Object.entries(options).flatMap(([key, values]: [string, string | string[]]) =>
    [values].flat().map((value) => `--${key} ${/^[\w,./-]+$/.test(value) ? value : inQuotes(value)}`),
  );
  return flags.join(' ');
}

function asOption(options: NotationOptions): string {
  const members = Object.entries(options).map(([key, value]: [string, string | string[]]) =>
    typeof value === 'string' ? `${key}: ${inQuotes(value)}` : `${key}: [${value.map(inQuotes).join(', ')}]`,
  );
  return `{ ${members.join(', ')} } (${asFlags(options)})`;
}

function offer(choices: readonly NotationOptions[], notation: Notation): string | undefined {
  if (choices.length === 0) return undefined;
  const isSet = Object.values(notation.options).some((value) => value !== undefined);
  return `to read it, ${isSet ? 'add to the notation option' : 'set the notation option to'} ${choices.map(asOption).join(' or ')}`;
}

/** For a string that breaks the rules of its field. */
export function formatAdvice(plan: Plan, written: string, notation: Notation): string | undefined {
  const text = written.trim();
  const format = plan.scalar?.format;
  // Text that starts as ISO 8601 does may break another rule, such as a range.
  if (!isDateFormat(format) || /^\d{4}-\d\d-\d\d/.test(text)) return undefined;
  const example = `write it as ISO 8601, such as 2024-03-04${format === 'date' ? '' : 'T09:00:00Z'}`;
  if (notation.hasPatternFor(text)) return example;
  const choices = datePatterns(text).map((date) => ({ date }));
  const offered = offer(
    choices.filter((choice) => new Notation(choice).isoDate(text, format)),
    notation,
  );
  return offered ? `${example}; ${offered}` : example;
}

/** For text that is of none of a plan's types. */
export function notationAdvice(plan: Plan, written: string, notation: Notation): string | undefined {
  const text = written.trim();
  if (shapeOf(plan, 'date')) {
    if (notation.hasPatternFor(text)) return 'it keeps to the notation, but there is no such day or time';
    return offer(
      datePatterns(text).map((date) => ({ date })),
      notation,
    );
  }
  if (shapeOf(plan, 'number') ?? shapeOf(plan, 'integer') ?? shapeOf(plan, 'bigint')) {
    const { decimal = '.', thousands = '' } = notation.options;
    if (notation.namesNumbers) return `by the notation option, a number is written as 1${thousands}234${decimal}5`;
    return offer(numberStyles(text), notation);
  }
  if (!shapeOf(plan, 'boolean')) return undefined;
  const meaning = notation.boolean(text);
  const isWord = text === '' || WORD.test(text) || meaning !== undefined;
  const meanings = meaning === undefined ? [true, false] : [meaning];
  return offer(isWord ? meanings.map((key) => ({ [`${key}`]: [text] })) : [], notation);
}
