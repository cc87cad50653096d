/** Reads the ways to write a date that have one reading only. */

/** Hours east of UTC. A name that several zones share, such as IST or BST, is left out, unless RFC 822 defines it. */
// prettier-ignore
const ZONES: Readonly<Record<string, number | undefined>> = {
  Z: 0, UT: 0, UTC: 0, GMT: 0,
  EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7,
  AKST: -9, AKDT: -8, HST: -10, NST: -3.5, NDT: -2.5, BRT: -3, BRST: -2,
  WET: 0, WEST: 1, CET: 1, CEST: 2, MET: 1, MEST: 2, MEZ: 1, MESZ: 2, EET: 2, EEST: 3, MSK: 3,
  WAT: 1, CAT: 2, SAST: 2, EAT: 3,
  PKT: 5, WIB: 7, WITA: 8, WIT: 9, HKT: 8, SGT: 8, JST: 9, KST: 9,
  AWST: 8, ACST: 9.5, ACDT: 10.5, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13,
};

/** Between these days Moscow's clocks stood an hour further east, under the same name. */
const MOSCOW_AHEAD = { from: Date.UTC(2011, 2, 27), until: Date.UTC(2014, 9, 26) };

const MONTHS = 'january february march april may june july august september october november december'.split(' ');

export const ZONE = String.raw`(?<zone>[A-Z]{1,4}|(?:GMT|UTC)?[+-]\d\d(?::?\d\d)?)`;
const SECONDS = String.raw`(?<second>\d\d)(?:[.,](?<fraction>\d+))?`;
const CLOCK = String.raw`(?<hour>\d\d?):(?<minute>\d\d)(?::${SECONDS})?(?:\s*${ZONE})?`;
export const WEEKDAY_NAME = '(?:(?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day|Mon|Tues?|Wed|Thu(?:rs?)?|Fri|Sat|Sun)';
const WEEKDAY = String.raw`(?:${WEEKDAY_NAME},?\s*)?`;
export const MONTH_NAME = String.raw`(?<month>[A-Z]{3,9})`;

const FORMS = [
  // ISO 8601
  String.raw`(?<year>\d{4})(?<dash>-?)(?<month>\d\d)\k<dash>(?<day>\d\d)` +
    String.raw`(?:[T ](?<hour>\d\d):?(?<minute>\d\d)(?::?${SECONDS})?)? ?${ZONE}?`,
  // RFC 822
  String.raw`${WEEKDAY}(?<day>\d\d?)\s+${MONTH_NAME}\s+(?<year>\d{4}|\d\d)(?:\s+${CLOCK})?`,
  // August 12, 2012
  String.raw`${WEEKDAY}${MONTH_NAME}\s+(?<day>\d\d?),?\s+(?<year>\d{4})(?:,?\s+${CLOCK})?`,
  // 2024/01/31
  String.raw`(?<year>\d{4})/(?<month>\d\d?)/(?<day>\d\d?)(?:[T ]${CLOCK})?`,
].map((form) => new RegExp(`^${form}$`, 'i'));

type Parts = Readonly<Record<string, string | undefined>>;

/** Gives the instant at which a zone's clocks show a time, which is given as if it were UTC. */
export type Clock = (shown: number) => number;

function partsOf(text: string, forms: readonly RegExp[]): Parts | undefined {
  for (const form of forms) {
    const match = form.exec(text);
    if (match) return match.groups;
  }
  return undefined;
}

/** From 0, or -1 for a word that is no month. */
function monthIndex(month: string): number {
  if (/\d/.test(month)) return Number(month) - 1;
  const name = month.toLowerCase();
  const isShort = name.length === 3 || name === 'sept';
  return MONTHS.findIndex((full) => (isShort ? full.startsWith(name) : full === name));
}

/** Minutes east of UTC on a day, or NaN. */
function zoneOffset(zone: string, day: number): number {
  if (zone === 'MSK' && day >= MOSCOW_AHEAD.from && day < MOSCOW_AHEAD.until) return 4 * 60;
  const offset = /([+-])(\d\d):?(\d\d)?/.exec(zone);
  if (!offset) return (ZONES[zone] ?? NaN) * 60;
  const [, sign, hours, minutes = '0'] = offset;
  if (Number(hours) > 23 || Number(minutes) > 59) return NaN;
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

/** From 0 to 24, or NaN. */
function hourOf({ hour = '0', halfDayHour, halfDay = '' }: Parts): number {
  if (halfDayHour === undefined) return Number(hour);
  const shown = Number(halfDayHour);
  return shown < 1 || shown > 12 ? NaN : (shown % 12) + (/p/i.test(halfDay) ? 12 : 0);
}

/**
 * A time with no zone is by the `clock`, or else UTC. A day that does not exist is no date. Text that has the look of
 * one of the `own` forms is read by that alone, as any other reading would be a guess.
 */
export function parseDate(text: string, own: readonly RegExp[] = [], clock?: Clock): Date | undefined {
  const parts = partsOf(text, own) ?? partsOf(text, FORMS);
  if (!parts) return undefined;
  const { year: digits = '', minute = '0', second = '0', fraction = '0', zone } = parts;
  const [month, hour] = [monthIndex(parts.month ?? '1'), hourOf(parts)];
  let year = Number(digits);
  if (digits.length === 2) year += year < 50 ? 2000 : 1900;

  const date = new Date(0);
  const day = date.setUTCFullYear(year, month, Number(parts.day ?? 1));
  const isEndOfDay = hour === 24 && Number(minute + second + fraction) === 0;
  const isTime = isEndOfDay || (hour < 24 && Number(minute) < 60 && Number(second) < 60);
  if (date.getUTCMonth() !== month || !isTime) return undefined;

  const minutes = Number(minute) - (zone === undefined ? 0 : zoneOffset(zone.toUpperCase(), day));
  const time = date.setUTCHours(hour, minutes, Number(second), Number(fraction.slice(0, 3).padEnd(3, '0')));
  const isLocal = clock && zone === undefined && (parts.hour ?? parts.halfDayHour) !== undefined;
  return Number.isNaN(isLocal ? date.setTime(clock(time)) : time) ? undefined : date;
}
