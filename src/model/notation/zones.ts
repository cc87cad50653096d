/** Turns the time on a zone's clocks into an instant, by the system's own table of zones. */
import { quote } from '../../diagnostics/wording.js';
import type { Clock } from '../dates.js';

const DAY = 86_400_000;
const MOST_DAYS_KEPT = 50_000;
/** Of the short names that `Intl` takes, only these are zones. To it, BST is Bangladesh. */
const SHORT_NAME = /^(?!(?:UTC|GMT|[CEMW]ET|[EHM]ST)$)[A-Z]{3}$/i;

/** Milliseconds east of UTC, from such text as `+01:00` or `GMT-00:25:21`. */
function offsetIn(text: string): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] = /([+\u2212-])(\d\d):?(\d\d)?:?(\d\d)?$/.exec(text) ?? [];
  return (sign === '+' ? 1000 : -1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

function formatIn(timeZone: string): Intl.DateTimeFormat | undefined {
  try {
    return SHORT_NAME.test(timeZone)
      ? undefined
      : new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    return undefined;
  }
}

/** A time that the clocks skip is NaN. Of one that they show twice, it gives the first. */
export function clockOf(zone: string): Clock {
  if (/^[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?$/.test(zone)) return (shown) => shown - offsetIn(zone);
  const format = formatIn(zone);
  if (!format) throw new TypeError(`notation.zone must be such as "Europe/Berlin" or "+01:00", found ${quote(zone)}`);
  const offsetAt = (instant: number): number => offsetIn(format.format(instant));
  // To ask takes microseconds, and on nearly all days one answer holds.
  const byDay = new Map<number, number>();
  const offsetOn = (day: number): number => {
    if (byDay.size >= MOST_DAYS_KEPT) byDay.clear();
    let offset = byDay.get(day);
    if (offset === undefined) byDay.set(day, (offset = offsetAt(day * DAY)));
    return offset;
  };
  return (shown) => {
    const day = Math.floor(shown / DAY);
    const [before, after] = [offsetOn(day - 1), offsetOn(day + 2)];
    if (before === after) return shown - before;
    return shown - ([before, after].find((offset) => offsetAt(shown - offset) === offset) ?? NaN);
  };
}
