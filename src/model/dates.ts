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

const ZONE = String.raw`(?<zone>[A-Z]{1,4}|(?:GMT|UTC)?[+-]\d\d(?::?\d\d)?)`;
const SECONDS = String.raw`(?<second>\d\d)(?:[.,](?<fraction>\d+))?`;
const CLOCK = String.raw`(?<hour>\d\d?):(?<minute>\d\d)(?::${SECONDS})?(?:\s*${ZONE})?`;
const WEEKDAY = String.raw`(?:(?:(?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day|Mon|Tues?|Wed|Thu(?:rs?)?|Fri|Sat|Sun),?\s*)?`;
const MONTH_NAME = String.raw`(?<month>[A-Z]{3,9})`;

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

function partsOf(text: string): Record<string, string> | undefined {
  for (const form of FORMS) {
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

/** No zone means UTC. A day that does not exist is no date. */
export function parseDate(text: string): Date | undefined {
  const parts = partsOf(text);
  if (!parts) return undefined;
  const { hour = '0', minute = '0', second = '0', fraction = '0', zone } = parts;
  const month = monthIndex(parts.month);
  let year = Number(parts.year);
  if (parts.year.length === 2) year += year < 50 ? 2000 : 1900;

  const date = new Date(0);
  const day = date.setUTCFullYear(year, month, Number(parts.day));
  const isEndOfDay = hour === '24' && Number(minute + second + fraction) === 0;
  const isTime = isEndOfDay || (Number(hour) < 24 && Number(minute) < 60 && Number(second) < 60);
  if (date.getUTCMonth() !== month || !isTime) return undefined;

  const minutes = Number(minute) - (zone === undefined ? 0 : zoneOffset(zone.toUpperCase(), day));
  const milliseconds = Number(fraction.slice(0, 3).padEnd(3, '0'));
  return Number.isNaN(date.setUTCHours(Number(hour), minutes, Number(second), milliseconds)) ? undefined : date;
}
