/** Says in the words of draft 2020-12 what draft 07 and OpenAPI 3.0 say in theirs. */
import { listOf, omit, type SchemaObject } from '../model/schemas/subschemas.js';

const CONSTRAINTS_WITHOUT_NULL = ['$ref', 'allOf', 'anyOf', 'oneOf', 'not', 'const', 'if'];
const ANNOTATIONS = ['title', 'description', 'default', 'xml', 'x-xml'];

/** Changes the schema's own keywords, not its subschemas. */
export function modernise(schema: SchemaObject): SchemaObject {
  const bounded = withBound(withBound(schema, 'minimum', 'exclusiveMinimum'), 'maximum', 'exclusiveMaximum');
  return withNull(withTuple(bounded));
}

function withTuple(schema: SchemaObject): SchemaObject {
  const { items, additionalItems, ...rest } = schema;
  if (!Array.isArray(items)) return omit(schema, 'additionalItems');
  return { ...rest, prefixItems: items, ...(additionalItems !== undefined && { items: additionalItems }) };
}

function withBound(schema: SchemaObject, inclusive: string, exclusive: string): SchemaObject {
  if (typeof schema[exclusive] !== 'boolean') return schema;
  if (!schema[exclusive] || schema[inclusive] === undefined) return omit(schema, exclusive);
  return { ...omit(schema, inclusive), [exclusive]: schema[inclusive] };
}

/** `nullable: true` lets null in, whatever stands beside it. */
function withNull({ nullable, ...schema }: SchemaObject): SchemaObject {
  if (nullable !== true) return schema;
  if (CONSTRAINTS_WITHOUT_NULL.some((keyword) => keyword in schema)) {
    const annotations = Object.entries(schema).filter(([keyword]) => ANNOTATIONS.includes(keyword));
    return { ...Object.fromEntries(annotations), anyOf: [schema, { type: 'null' }] };
  }
  return {
    ...schema,
    ...(schema.type !== undefined && { type: [...new Set([...listOf(schema.type), 'null'])] }),
    ...(schema.enum !== undefined && { enum: [...new Set([...listOf(schema.enum), null])] }),
  };
}
