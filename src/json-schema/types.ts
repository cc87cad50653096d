/** JSON Schema's types, and the two that a `format` opts into. */
import { type SchemaObject, listOf } from './schema.js';

/** The schema's types, with `bigint` for an integer of format `bigint` and `date` for a string of format `js-date`. */
export function typesOf({ type, format }: SchemaObject): string[] {
  return listOf(type).map((name) => {
    if (name === 'integer' && format === 'bigint') return 'bigint';
    return name === 'string' && format === 'js-date' ? 'date' : String(name);
  });
}

/** No zone means UTC, as in the input. `Date` would take the machine's. */
function withZone(date: string): string {
  if (/^\d{4}-\d\d-\d\d[T ][\d:.]+$/.test(date)) return `${date}Z`;
  return /[a-z]{3}\s+\d+(?:\s+[\d:]+)?$/i.test(date) ? `${date} GMT` : date;
}

/** A value that is written in the schema, as the schema's type has it at run time. */
export function revive(value: unknown, types: readonly string[]): unknown {
  if (types.includes('bigint') && typeof value === 'number' && Number.isInteger(value)) return BigInt(value);
  return types.includes('date') && typeof value === 'string' ? new Date(withZone(value)) : value;
}
