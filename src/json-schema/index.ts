import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import type { Bundle } from './bundled.js';
import { bundle } from './bundle.js';
import { defaultsOf } from './defaults.js';
import { issuesOf } from './issues.js';
import { InvalidSchema } from './mistakes.js';
import { shapeSchemaOf } from './shape.js';
import { type Validator, createValidator } from './validator.js';

/**
 * Makes a plain JSON Schema usable in a model. It takes drafts 07 and 2020-12 with local `$ref`s, and OpenAPI's `xml`
 * and `nullable`. Formats are checked, defaults are filled in, and nothing is fetched.
 *
 * `{ type: 'integer', format: 'bigint' }` is read as a bigint, and `{ type: 'string', format: 'js-date' }` as a `Date`.
 * All other formats, `date-time` among them, keep their JSON type.
 *
 * @typeParam T The type of the values. It is your word, and is not checked against the schema.
 * @throws TypeError if the schema is not valid.
 */
export function jsonSchema<T = unknown>(
  schema: object | boolean,
): StandardSchemaV1<unknown, T> & StandardJSONSchemaV1<unknown, T> {
  const bundled = bundle(schema);
  const validator = compile(bundled);
  const fill = defaultsOf(validator);
  const issues = issuesOf(validator);
  const shape = (options: StandardJSONSchemaV1.Options): Record<string, unknown> => shapeSchemaOf(bundled, options);
  return {
    '~standard': {
      version: 1,
      vendor: 'millrace',
      validate(input: unknown): StandardSchemaV1.Result<T> {
        const value = fill(input);
        const errors = validator.errors(validator.root, value);
        // That a valid value is a T is the caller's word.
        return errors.length === 0 ? { value: value as T } : { issues: issues(errors, value) };
      },
      jsonSchema: { input: shape, output: shape },
    },
  };
}

/** Ajv refuses a few things that the meta-schema allows, such as `formatMinimum` with no `format`. */
function compile(bundled: Bundle): Validator {
  try {
    return createValidator(bundled);
  } catch (error) {
    throw new InvalidSchema([{ path: [], message: error instanceof Error ? error.message : String(error) }]);
  }
}
