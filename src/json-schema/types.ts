/** JSON Schema's types, and the two that a `format` opts into. */
import { parseDate } from '../model/dates.js';
import { listOf, type SchemaObject } from '../model/schemas/subschemas.js';

/** The schema's types, with `bigint` for an integer of format `bigint` and `date` for a string of format `js-date`. */
export function typesOf({ type, format }: SchemaObject): string[] {
  return listOf(type).map((name) => {
    if (name === 'integer' && format === 'bigint') return 'bigint';
    return name === 'string' && format === 'js-date' ? 'date' : String(name);
  });
}

/** A value that is written in the schema, as the schema's type has it at run time. */
export function revive(value: unknown, types: readonly string[]): unknown {
  if (types.includes('bigint') && typeof value === 'number' && Number.isInteger(value)) return BigInt(value);
  return types.includes('date') && typeof value === 'string' ? (parseDate(value) ?? new Date(value)) : value;
}
