/** What a JSON Schema is made of, and how to walk one. Plans and `jsonSchema()` both stand on it. */
import type { Keys } from '../pointer.js';

export type SchemaObject = Readonly<Record<string, unknown>>;
export type Schema = SchemaObject | boolean;

const HOLDS_ONE = new Set([
  ...['items', 'additionalItems', 'unevaluatedItems', 'contains'],
  ...['additionalProperties', 'unevaluatedProperties', 'propertyNames'],
  ...['not', 'if', 'then', 'else'],
]);
const HOLDS_LIST = new Set(['items', 'prefixItems', 'allOf', 'anyOf', 'oneOf']);
const HOLDS_MAP = new Set([
  'properties',
  'patternProperties',
  'dependentSchemas',
  'dependencies',
  '$defs',
  'definitions',
]);

export function isObject(value: unknown): value is SchemaObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

export function isSchema(value: unknown): value is Schema {
  return typeof value === 'boolean' || isObject(value);
}

/** A keyword's value as a list, where it may also be one item or absent. */
export function listOf(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value;
  return value === undefined ? [] : [value];
}

export function schemasOf(value: unknown): Schema[] {
  return listOf(value).filter(isSchema);
}

export function mapValues(object: SchemaObject, change: (value: unknown, key: string) => unknown): SchemaObject {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
}

export function omit(object: SchemaObject, ...keys: string[]): SchemaObject {
  return Object.fromEntries(Object.entries(object).filter(([key]) => !keys.includes(key)));
}

/** A copy of the schema with each of its direct subschemas changed. What is malformed stays as it is. */
export function mapSubschemas(schema: SchemaObject, change: (subschema: Schema, keys: Keys) => Schema): SchemaObject {
  const visit = (value: unknown, ...keys: Keys): unknown => (isSchema(value) ? change(value, keys) : value);
  return mapValues(schema, (value, keyword) => {
    if (HOLDS_LIST.has(keyword) && Array.isArray(value)) return value.map((item, i) => visit(item, keyword, i));
    if (HOLDS_MAP.has(keyword) && isObject(value)) return mapValues(value, (item, key) => visit(item, keyword, key));
    return HOLDS_ONE.has(keyword) ? visit(value, keyword) : value;
  });
}

/** JSON Schema asks for Unicode patterns, but many in the wild have escapes such as `\-` that only plain ones allow. */
export function toRegExp(pattern: string): RegExp {
  try {
    return new RegExp(pattern, 'u');
  } catch {
    return new RegExp(pattern);
  }
}
