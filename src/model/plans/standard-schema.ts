/** Asks a Standard Schema for its shape, in the way that its library needs. */
import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { onlyShapeOf, ZOD_OPTIONS } from '../zod/conversion.js';
import { isZodPart } from '../zod/parts.js';
import { compilePlan } from './compile-plan.js';
import type { Plan } from './plan.js';

type Json = Record<string, unknown>;
type Side = 'input' | 'output';

function valibotType({ type, literal, options }: Json): Json | undefined {
  if (type === 'date' || type === 'bigint') return { type };
  const constants: unknown[] = type === 'picklist' && Array.isArray(options) ? options : [literal];
  return constants.every((constant) => typeof constant === 'bigint') ? { type: 'bigint', enum: constants } : undefined;
}

/** JSON Schema has no dates or bigints. Each library has its own way to be told to write them as a `type`. */
const LIBRARY_OPTIONS: Readonly<Record<string, Json | undefined>> = {
  zod: ZOD_OPTIONS,
  valibot: {
    errorMode: 'ignore',
    overrideSchema: ({ valibotSchema }: { valibotSchema: Json }) => valibotType(valibotSchema),
  },
  arktype: {
    fallback: {
      date: ({ base }: { base: Json }) => ({ ...base, type: 'date' }),
      domain: ({ base, domain }: { base: Json; domain: string }) => ({ ...base, type: domain }),
      unit: ({ base, unit }: { base: Json; unit: unknown }) =>
        typeof unit === 'bigint' ? { ...base, type: 'bigint' } : base,
      default: ({ base }: { base: Json }) => base,
    },
  },
};

export function isStandardSchema(value: unknown): value is StandardSchemaV1 {
  // An arktype schema is a function.
  const standard = (Object(value) as Partial<StandardSchemaV1>)['~standard'];
  return typeof standard?.validate === 'function';
}

function converterOf(schema: StandardSchemaV1): StandardJSONSchemaV1.Converter | undefined {
  // A schema may follow the second standard too.
  return (schema['~standard'] as Partial<StandardJSONSchemaV1.Props>).jsonSchema;
}

function convert(schema: StandardSchemaV1, side: Side, libraryOptions: Json | undefined): Json {
  return converterOf(schema)?.[side]({ target: 'draft-2020-12', libraryOptions }) ?? {};
}

function jsonSchemaOf(schema: StandardSchemaV1, side: Side): Json {
  try {
    return convert(schema, side, LIBRARY_OPTIONS[schema['~standard'].vendor]);
  } catch (error) {
    if (!isZodPart(schema)) throw error;
    const bare = onlyShapeOf(schema);
    return convert(bare.schema, side, bare.options);
  }
}

/** The plan of what a schema takes or gives, or else what to do to get one. */
export function planOf(schema: StandardSchemaV1, side: Side): Plan | string {
  if (!converterOf(schema)) {
    return schema['~standard'].vendor === 'valibot'
      ? 'wrap it in toStandardJsonSchema from @valibot/to-json-schema'
      : 'use a schema with Standard JSON Schema, such as zod 4.2 (not zod/mini), arktype, or jsonSchema()';
  }
  try {
    return compilePlan(jsonSchemaOf(schema, side));
  } catch (error) {
    return `change what its library cannot write as JSON Schema (${String(error)})`;
  }
}
