/** Tells the keys of a map, which are data, from the names of fields. */

/** A number, a UUID or other long hexadecimal, a date, or a mail address. */
const IDENTIFIER = /^(?:\d+|[\da-f-]{16,}|\d{4}-\d\d.*|[^@\s]+@[^@\s]+)$/i;

const FEWEST_IDENTIFIERS = 3;
const FEWEST_RARE_KEYS = 30;
const FEWEST_OBJECTS = 10;

/** Each key comes with the number of the `objects` that had it. */
export function areData(keys: readonly { key: string; count: number }[], objects: number): boolean {
  if (keys.length >= FEWEST_IDENTIFIERS && keys.every(({ key }) => IDENTIFIER.test(key))) return true;
  if (keys.length < FEWEST_RARE_KEYS || objects < FEWEST_OBJECTS) return false;
  // The name of a field comes back. One key that most objects have is enough to show that there are fields.
  const once = keys.filter(({ count }) => count === 1);
  return once.length > keys.length * 0.8 && keys.every(({ count }) => count <= objects / 2);
}
