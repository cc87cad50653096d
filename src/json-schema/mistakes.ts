/** Finds what is wrong with a schema, and where. */
import { Ajv2020, type ErrorObject } from 'ajv/dist/2020.js';
import { keysIn, toPointer, type Keys } from '../model/pointer.js';
import { isObject, mapSubschemas, mapValues, omit, toRegExp, type SchemaObject } from '../model/schemas/subschemas.js';
import { expectationsOf, either } from './wording.js';

export interface Mistake {
  /** Where it is in the schema. */
  readonly path: Keys;
  readonly message: string;
}

/** The `TypeError` for an invalid schema. It keeps the paths, so that a file's lines can be named. */
export class InvalidSchema extends TypeError {
  readonly mistakes: readonly Mistake[];

  constructor(mistakes: readonly Mistake[]) {
    const lines = mistakes.map(({ path, message }) => `${message} (at #${toPointer(path)})`);
    super(`the JSON Schema is not valid: ${lines.join('; ')}`);
    this.mistakes = mistakes;
  }
}

const META_SCHEMA = 'https://json-schema.org/draft/2020-12/schema';
const DIALECTS =
  /^https?:\/\/(json-schema\.org\/(draft-0[67]\/|draft\/2020-12\/)?schema|spec\.openapis\.org\/oas\/3\.\d\/dialect\/.*)#?$/;

/** Compiling the meta-schema takes longer than most schemas, so it is done once. */
let checker: Ajv2020 | undefined;

/** The mistakes in the schema's own keywords, not in its subschemas. */
export function mistakesIn(schema: SchemaObject): Mistake[] {
  return [...dialectMistakes(schema), ...keywordMistakes(schema), ...patternMistakes(schema)];
}

function dialectMistakes({ $schema }: SchemaObject): Mistake[] {
  if (typeof $schema !== 'string' || DIALECTS.test($schema)) return [];
  return [{ path: ['$schema'], message: `$schema must be draft 07 or 2020-12, found ${JSON.stringify($schema)}` }];
}

function keywordMistakes(schema: SchemaObject): Mistake[] {
  checker ??= new Ajv2020({ allErrors: true, verbose: true, logger: false });
  const shallow = forMetaSchema(schema);
  if (checker.validate(META_SCHEMA, shallow)) return [];
  const deepest = new Map<unknown, { path: Keys; error: ErrorObject }>();
  for (const error of checker.errors ?? []) {
    const path = keysIn(shallow, error.instancePath);
    if (path.length > (deepest.get(path[0])?.path.length ?? 0)) deepest.set(path[0], { path, error });
  }
  return [...deepest.values()].map(({ path, error }) => ({
    path,
    message: `${path.join('.')} must be ${either(expectationsOf(error))}`,
  }));
}

/** Leaves out subschemas, and the older spellings that we take but the meta-schema does not. */
function forMetaSchema(schema: SchemaObject): SchemaObject {
  const older = [
    ...(Array.isArray(schema.items) && schema.items.every((item) => typeof item === 'boolean' || isObject(item))
      ? ['items']
      : []),
    ...(typeof schema.$id === 'string' ? ['$id'] : []),
    ...['exclusiveMinimum', 'exclusiveMaximum'].filter((keyword) => typeof schema[keyword] === 'boolean'),
  ];
  const shallow = mapSubschemas(omit(schema, ...older), () => true);
  return mapValues(shallow, (value) => (typeof value === 'bigint' ? Number(value) : value));
}

function patternMistakes({ pattern, patternProperties }: SchemaObject): Mistake[] {
  const keys = isObject(patternProperties) ? Object.keys(patternProperties) : [];
  const patterns = keys.map((key) => ({ text: key, path: ['patternProperties', key] }));
  if (typeof pattern === 'string') patterns.push({ text: pattern, path: ['pattern'] });
  return patterns.flatMap(({ text, path }) => {
    try {
      toRegExp(text);
      return [];
    } catch {
      return [{ path, message: `${JSON.stringify(text)} is not a regular expression` }];
    }
  });
}
