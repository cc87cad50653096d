import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Notation } from './notation/notation.js';
import { reachablePlans, type Plan } from './plans/plan.js';
import { isContainer } from './pointer.js';
import { isZodPart } from './zod/parts.js';
import { withConvertedFallback } from './zod/preprocess.js';

export type Validation = StandardSchemaV1.Result<unknown>;

export type Validate = (input: unknown) => Validation | Promise<Validation>;

interface ZodSchema extends StandardSchemaV1 {
  safeParse(input: unknown): unknown;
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
    if (!isContainer(definition)) continue;
    // To read a default would call the user's function.
    for (const key of Object.keys(definition)) if (key !== 'defaultValue') parts.add(definition[key]);
  }
  return false;
}

/**
 * zod's standard way tries without waiting first, and starts again at the first promise, which would run the user's
 * refinements twice. So a schema that is known to wait is run by its own method.
 */
function zodValidator(zod: ZodSchema, isKnownToWait: boolean): Validate {
  const standard = zod['~standard'];
  let waits = isKnownToWait;
  return (input) => {
    if (waits)
      return zod.safeParseAsync(input).then(({ data, error }) => (error ? { issues: error.issues } : { value: data }));
    const validation = standard.validate(input);
    waits = validation instanceof Promise;
    return validation;
  };
}

/** zod's standard way gives a promise for a schema that throws too. One who cannot wait gets the error by asking again. */
function impatientZodValidator(zod: ZodSchema): Validate {
  const standard = zod['~standard'];
  return (input) => {
    const validation = standard.validate(input);
    if (!(validation instanceof Promise)) return validation;
    validation.catch(() => undefined);
    try {
      zod.safeParse(input);
    } catch (error) {
      if (!(error instanceof Error && /synchronous/.test(error.message))) throw error;
    }
    return validation;
  };
}

function isClassicZod(schema: StandardSchemaV1): schema is ZodSchema {
  return schema['~standard'].vendor === 'zod' && 'safeParseAsync' in schema;
}

/** How one read runs a schema on what a binder has made by `plan`, from XML or else from JSON. */
export function validatorOf(
  schema: StandardSchemaV1,
  plan: Plan | undefined,
  isXml: boolean,
  notation: Notation,
  waits: boolean,
): Validate {
  const isGivenText = plan !== undefined && reachablePlans([plan]).some(({ asWritten }) => asWritten);
  const runnable = isGivenText && isZodPart(schema) ? withConvertedFallback(schema, isXml, notation) : schema;
  if (isClassicZod(runnable)) {
    const isKnownToWait = holdsAsyncFunction(schema);
    return waits || isKnownToWait ? zodValidator(runnable, isKnownToWait) : impatientZodValidator(runnable);
  }
  const standard = runnable['~standard'];
  return (input) => standard.validate(input);
}
