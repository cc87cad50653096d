/** The Standard JSON Schema of a bundle, from which a reader learns the shape of a record. */
import type { StandardJSONSchemaV1 } from '@standard-schema/spec';
import { isObject, type SchemaObject } from '../model/schemas/subschemas.js';
import { rewriteBundle, type Bundle } from './bundled.js';
import { typesOf } from './types.js';

export function shapeSchemaOf(bundle: Bundle, { target }: StandardJSONSchemaV1.Options): Record<string, unknown> {
  if (target !== 'draft-2020-12') throw new TypeError(`jsonSchema() converts to draft-2020-12, not to ${target}`);
  const { root, definitions } = rewriteBundle(bundle, forReader);
  return {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    ...(isObject(root) ? root : !root && { not: {} }),
    ...(definitions.size > 0 && { $defs: Object.fromEntries(definitions) }),
  };
}

function forReader(schema: SchemaObject): SchemaObject {
  const types = typesOf(schema);
  return {
    ...schema,
    ...(types.length > 0 && { type: Array.isArray(schema.type) ? types : types[0] }),
    ...(typeof schema.$ref === 'string' && { $ref: `#/$defs/${schema.$ref}` }),
  };
}
