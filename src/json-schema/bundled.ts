/** The form that a schema has after `bundle`, and how to walk it. */
import { isObject, mapSubschemas, schemasOf, type Schema, type SchemaObject } from '../model/schemas/subschemas.js';

/** A schema in the words of draft 2020-12, in which every `$ref` is a key of `definitions`. */
export interface Bundle {
  readonly root: Schema;
  readonly definitions: ReadonlyMap<string, Schema>;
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
