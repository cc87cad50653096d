const ZONE = String.raw`Z|UTC?|GMT|[ECMP][SD]T|(?:GMT|UTC)?[+-]\d\d(?::?\d\d)?`;
const ISO_8601 = new RegExp(
  String.raw`^(?<year>\d{4})(?<dash>-?)(?<month>\d\d)\k<dash>(?<day>\d\d)` +
    String.raw`(?:[T ](?<hour>\d\d):?(?<minute>\d\d)(?::?(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?)? ?(?<zone>${ZONE})?$`,
  'i',
);
const RFC_822 = new RegExp(
  String.raw`^(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun),?\s*)?(?<day>\d\d?)\s+(?<month>[A-Z]{3})\s+(?<year>\d{4}|\d\d)` +
    String.raw`(?:\s+(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d))?(?:\s*(?<zone>${ZONE}))?)?$`,
  'i',
);
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

/** Minutes east of UTC, or NaN. */
function zoneOffset(zone: string): number {
  const american = /^([ECMP])([SD])T$/.exec(zone);
  if (american) return -60 * (5 + 'ECMP'.indexOf(american[1]) - (american[2] === 'D' ? 1 : 0));
  const [, sign, hours = '0', minutes = '0'] = /([+-])(\d\d):?(\d\d)?/.exec(zone) ?? [];
  if (Number(hours) > 23 || Number(minutes) > 59) return NaN;
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

/** Reads ISO 8601, also with a space for `T`, and RFC 822. No zone means UTC. A day that does not exist is no date. */
export function parseDate(text: string): Date | undefined {
  const parts = (ISO_8601.exec(text) ?? RFC_822.exec(text))?.groups;
  if (!parts) return undefined;
  const { hour = '0', minute = '0', second = '0', fraction = '0', zone } = parts;
  const month = /\d/.test(parts.month) ? Number(parts.month) - 1 : MONTHS.indexOf(parts.month.toLowerCase());
  let year = Number(parts.year);
  if (parts.year.length === 2) year += year < 50 ? 2000 : 1900;

  const date = new Date(0);
  date.setUTCFullYear(year, month, Number(parts.day));
  const isEndOfDay = hour === '24' && Number(minute + second + fraction) === 0;
  const isTime = isEndOfDay || (Number(hour) < 24 && Number(minute) < 60 && Number(second) < 60);
  if (date.getUTCMonth() !== month || !isTime) return undefined;

  const minutes = Number(minute) - (zone === undefined ? 0 : zoneOffset(zone.toUpperCase()));
  const milliseconds = Number(fraction.slice(0, 3).padEnd(3, '0'));
  return Number.isNaN(date.setUTCHours(Number(hour), minutes, Number(second), milliseconds)) ? undefined : date;
}
