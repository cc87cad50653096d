import type { Location } from '../events.js';
import { detach } from '../input/strings.js';
import { isContainer, valueAt } from './pointer.js';

/** V8 refuses more than 2^24 entries in one Map. */
const MOST_ENTRIES = 2 ** 23;

/** A map by key, of any size. */
export class KeyMap<Value> {
  private readonly maps: Map<string, Value>[] = [new Map<string, Value>()];
  private readonly mostEntries: number;

  constructor(mostEntries = MOST_ENTRIES) {
    this.mostEntries = mostEntries;
  }

  get(key: string): Value | undefined {
    for (const map of this.maps) {
      const value = map.get(key);
      if (value !== undefined) return value;
    }
    return undefined;
  }

  /** For a key that is not there yet. */
  add(key: string, value: Value): void {
    if (this.maps[0].size >= this.mostEntries) this.maps.unshift(new Map());
    this.maps[0].set(key, value);
  }

  delete(key: string): void {
    for (const map of this.maps) map.delete(key);
  }

  *values(): Generator<Value> {
    for (const map of this.maps) yield* map.values();
  }
}

/** Where the record with some key starts. */
export interface Owner {
  readonly source: string;
  readonly location: Location;
}

/** A field that holds a key or a reference. With no schema, `id` also finds the attribute `@id`, as it does with one. */
export function linkField(record: unknown, name: string): { readonly field: string; readonly value: unknown } {
  const isAttribute = isContainer(record) && !Object.hasOwn(record, name) && Object.hasOwn(record, `@${name}`);
  const field = isAttribute ? `@${name}` : name;
  return { field, value: valueAt(record, [field]) };
}

/**
 * Keys are compared as text, so that 7 from JSON and "7" from XML with no schema are one key. The text pins no input.
 * Undefined for a value that cannot be a key.
 */
export function keyOf(value: unknown): string | undefined {
  if (typeof value === 'string') return detach(value);
  if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean') return String(value);
  if (value instanceof Date) return String(value.toJSON());
  if (typeof value !== 'object' || value === null) return undefined;
  return JSON.stringify(value, (_, inner: unknown) => (typeof inner === 'bigint' ? String(inner) : inner));
}
