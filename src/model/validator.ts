import type { StandardSchemaV1 } from '@standard-schema/spec';
import { isContainer } from './pointer.js';

export type Validation = StandardSchemaV1.Result<unknown>;

export type Validate = (input: unknown) => Validation | Promise<Validation>;

interface ZodSchema {
  safeParseAsync(input: unknown): Promise<{ data?: unknown; error?: { issues: StandardSchemaV1.Issue[] } }>;
}

/** Whether an `async` function stands anywhere in the definition of a zod schema. */
function holdsAsyncFunction(schema: unknown): boolean {
  const parts = new Set([schema]);
  for (const part of parts) {
    if (Object.prototype.toString.call(part) === '[object AsyncFunction]') return true;
    // A getter may make a new schema each time, without end.
    if (!isContainer(part) || parts.size > 10_000) continue;
    const definition = isContainer(part._zod) ? part._zod.def : part;
    if (isContainer(definition)) for (const inner of Object.values(definition)) parts.add(inner);
  }
  return false;
}

/**
 * How one read runs a schema. zod's standard way tries without waiting first, and starts again at the first promise,
 * which would run the user's refinements twice. So a zod schema that is known to wait is run by its own method.
 */
export function validatorOf(schema: StandardSchemaV1): Validate {
  const standard = schema['~standard'];
  if (standard.vendor !== 'zod' || !('safeParseAsync' in schema)) return (input) => standard.validate(input);
  const zod = schema as ZodSchema;
  let waits = holdsAsyncFunction(schema);
  return (input) => {
    if (waits)
      return zod.safeParseAsync(input).then(({ data, error }) => (error ? { issues: error.issues } : { value: data }));
    const validation = standard.validate(input);
    waits = validation instanceof Promise;
    return validation;
  };
}
