/** Turns Unicode date patterns, such as `dd.MM.yyyy`, into the forms that `parseDate` tries. */
import { quote } from '../../diagnostics/wording.js';
import { MONTH_NAME, WEEKDAY_NAME, ZONE } from '../dates.js';

const TOKEN = /([A-Za-z])\1*|'(?:[^']|'')*'|[^]/gu;

/** The parts that are one or two digits, by their letter. */
const SHORT_PARTS: Readonly<Record<string, string | undefined>> = {
  M: 'month',
  L: 'month',
  d: 'day',
  H: 'hour',
  h: 'halfDayHour',
  m: 'minute',
  s: 'second',
};

/** Each part, with one of those that it makes no sense without. */
const NEEDS = [
  ['day', 'month', 'a day needs a month, which is MM; mm is the minute'],
  ['hour|halfDayHour', 'day', 'an hour needs a day'],
  ['minute', 'hour|halfDayHour', 'a minute needs an hour; the month is MM'],
  ['second', 'minute', 'a second needs a minute'],
  ['fraction', 'second', 'a fraction needs a second, which is ss'],
  ['halfDayHour', 'halfDay', 'hh counts to 12, and needs a for AM or PM; HH counts to 23'],
  ['halfDay', 'halfDayHour', 'a needs hh'],
];

const isNumeric = (token = ''): boolean => /^(?:[yudHhmsS]+|[ML]{1,2})$/.test(token);

function literal(token: string): string {
  const text = token === "''" ? "'" : token.replace(/^'(.*)'$/s, '$1').replaceAll("''", "'");
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(/\s/g, '\\s');
}

/** Where digits run on from one part into the next, only their count can tell the parts apart. */
function sourceOf(token: string, runsOn: boolean): string {
  const [letter] = token;
  const { length } = token;
  if (token === "'") throw new TypeError('a quote is never closed');
  if (!/[A-Za-z]/.test(letter)) return literal(token);
  if (letter === 'y' || letter === 'u') return String.raw`(?<year>\d{${length === 2 ? 2 : 4}})`;
  if (letter === 'S') return String.raw`(?<fraction>\d${runsOn ? `{${length}}` : '+'})`;
  if (letter === 'a') return '(?<halfDay>[AP]M)';
  if (letter === 'E') return WEEKDAY_NAME;
  if ('XxZz'.includes(letter)) return ZONE;
  const part = SHORT_PARTS[letter];
  if (part === 'month' && length > 2) return MONTH_NAME;
  if (part && length === 1 && runsOn) throw new TypeError(`${token} must be ${token}${token} beside other digits`);
  if (part && length <= 2) return String.raw`(?<${part}>\d\d${runsOn ? '' : '?'})`;
  const advice = 'YD'.includes(letter) ? `write ${token.toLowerCase()}` : "put plain letters in quotes, as in 'T'";
  throw new TypeError(`${token} is no part of a date that can be read; ${advice}`);
}

function formOf(pattern: string): RegExp {
  const tokens = pattern.match(TOKEN) ?? [];
  const source = tokens
    .map((token, i) => sourceOf(token, isNumeric(tokens[i - 1]) || isNumeric(tokens[i + 1])))
    .join('');
  const parts = Array.from(source.matchAll(/\(\?<(\w+)>/g), ([, part]) => part);
  const has = (names: string): boolean => names.split('|').some((name) => parts.includes(name));
  if (!has('year')) throw new TypeError('a date needs a year, which is yyyy');
  const lack = NEEDS.find(([part, needed]) => has(part) && !has(needed));
  if (lack) throw new TypeError(lack[2]);
  if (new Set(parts).size < parts.length || (has('hour') && has('halfDayHour')))
    throw new TypeError('it has a part twice');
  return new RegExp(`^${source}$`, 'i');
}

/** A mistake is a `TypeError`, and so are two patterns that would read one text in two ways. */
export function dateForms(patterns: readonly string[]): RegExp[] {
  const forms = patterns.map((pattern) => {
    try {
      return formOf(pattern);
    } catch (error) {
      if (error instanceof TypeError) error.message = `notation.date ${quote(pattern)}: ${error.message}`;
      throw error;
    }
  });
  const looks = forms.map(({ source }) => source.replace(/\?<\w+>/g, '').replace(/\\d\\d\??/g, String.raw`\d{2}`));
  for (const [index, look] of looks.entries()) {
    const first = looks.indexOf(look);
    if (forms[first].source === forms[index].source) continue;
    throw new TypeError(
      `notation.date: ${quote(patterns[first])} and ${quote(patterns[index])} read the same text differently`,
    );
  }
  return forms;
}
