import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { compilePlan } from './compile-plan.js';
import type { Plan } from './plan.js';

type Json = Record<string, unknown>;

const isBeyondJson = (type: unknown): boolean => type === 'date' || type === 'bigint';

interface ZodContext {
  readonly zodSchema: { readonly _zod: { readonly def: { readonly type: string; readonly values?: unknown[] } } };
  readonly jsonSchema: Json;
}

/** JSON Schema has no dates or bigints. Each library has its own way to be told to write them as a `type`. */
const LIBRARY_OPTIONS: Readonly<Record<string, Json | undefined>> = {
  zod: {
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema }: ZodContext): void {
      const { type, values } = zodSchema._zod.def;
      if (isBeyondJson(type)) jsonSchema.type = type;
      if (type === 'literal' && values?.every((value) => typeof value === 'bigint')) jsonSchema.type = 'bigint';
    },
  },
  valibot: {
    errorMode: 'ignore',
    overrideSchema: ({ valibotSchema: { type } }: { valibotSchema: Json }) =>
      isBeyondJson(type) ? { type } : undefined,
  },
  arktype: {
    fallback: {
      date: ({ base }: { base: Json }) => ({ ...base, type: 'date' }),
      domain: ({ base, domain }: { base: Json; domain: string }) => ({ ...base, type: domain }),
      default: ({ base }: { base: Json }) => base,
    },
  },
};

export function isStandardSchema(value: unknown): value is StandardSchemaV1 {
  // An arktype schema is a function.
  const standard = (Object(value) as Partial<StandardSchemaV1>)['~standard'];
  return typeof standard?.validate === 'function';
}

/** The plan of what a schema takes or gives, or why there is none. */
export function planOf(schema: StandardSchemaV1, side: 'input' | 'output'): Plan | string {
  const { vendor, jsonSchema } = schema['~standard'] as StandardSchemaV1.Props & Partial<StandardJSONSchemaV1.Props>;
  if (!jsonSchema) {
    return vendor === 'valibot'
      ? 'wrap it in toStandardJsonSchema from @valibot/to-json-schema'
      : 'use a schema with Standard JSON Schema, such as zod 4.2 (not zod/mini), arktype, or jsonSchema()';
  }
  try {
    return compilePlan(jsonSchema[side]({ target: 'draft-2020-12', libraryOptions: LIBRARY_OPTIONS[vendor] }));
  } catch (error) {
    return `change what its library cannot write as JSON Schema (${String(error)})`;
  }
}
