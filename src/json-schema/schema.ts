/** What a JSON Schema is made of, and how to walk one. */

export type SchemaObject = Readonly<Record<string, unknown>>;
export type Schema = SchemaObject | boolean;

/** Keys and indexes, outermost first. */
export type Path = readonly (string | number)[];

/** A schema in the words of draft 2020-12, in which every `$ref` is a key of `definitions`. */
export interface Bundle {
  readonly root: Schema;
  readonly definitions: ReadonlyMap<string, Schema>;
}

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

/** The member of an object or array, and never what it inherits. */
export function member(holder: unknown, key: string | number): unknown {
  return typeof holder === 'object' && holder !== null && Object.hasOwn(holder, key)
    ? Reflect.get(holder, key)
    : undefined;
}

export function mapValues(object: SchemaObject, change: (value: unknown, key: string) => unknown): SchemaObject {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
}

export function omit(object: SchemaObject, ...keys: string[]): SchemaObject {
  return Object.fromEntries(Object.entries(object).filter(([key]) => !keys.includes(key)));
}

/** A copy of the schema with each of its direct subschemas changed. What is malformed stays as it is. */
export function mapSubschemas(schema: SchemaObject, change: (subschema: Schema, steps: Path) => Schema): SchemaObject {
  const visit = (value: unknown, ...steps: Path): unknown => (isSchema(value) ? change(value, steps) : value);
  return mapValues(schema, (value, keyword) => {
    if (HOLDS_LIST.has(keyword) && Array.isArray(value)) return value.map((item, i) => visit(item, keyword, i));
    if (HOLDS_MAP.has(keyword) && isObject(value)) return mapValues(value, (item, key) => visit(item, keyword, key));
    return HOLDS_ONE.has(keyword) ? visit(value, keyword) : value;
  });
}

/** A copy of the schema with every schema object in it changed, innermost first. */
function rewrite(schema: Schema, change: (schema: SchemaObject) => SchemaObject): Schema {
  return isObject(schema) ? change(mapSubschemas(schema, (subschema) => rewrite(subschema, change))) : schema;
}

export function rewriteBundle({ root, definitions }: Bundle, change: (schema: SchemaObject) => SchemaObject): Bundle {
  return {
    root: rewrite(root, change),
    definitions: new Map([...definitions].map(([name, schema]) => [name, rewrite(schema, change)])),
  };
}

/** Every schema object in the bundle. */
export function partsOf(bundle: Bundle): SchemaObject[] {
  const parts: SchemaObject[] = [];
  rewriteBundle(bundle, (part) => {
    parts.push(part);
    return part;
  });
  return parts;
}

/** What the schema's `$ref` names, as a list of one or none. */
export function referredBy(schema: SchemaObject, { definitions }: Bundle): Schema[] {
  return typeof schema.$ref === 'string' ? schemasOf(definitions.get(schema.$ref)) : [];
}

/** Follows a JSON Pointer through a value, to tell indexes from keys that are digits. */
export function pathOf(pointer: string, value: unknown): Path {
  let holder = value;
  return pointer
    .split('/')
    .slice(1)
    .map((segment) => {
      const key = Array.isArray(holder) ? Number(segment) : segment.replaceAll('~1', '/').replaceAll('~0', '~');
      holder = member(holder, key);
      return key;
    });
}

export function pointerOf(path: Path): string {
  return path.map((key) => `/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
}
