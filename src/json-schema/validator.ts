/** Sets Ajv up for a bundle. */
import { Ajv2020, type ErrorObject } from 'ajv/dist/2020.js';
import formats from 'ajv-formats';
import { member } from '../model/pointer.js';
import { isObject, toRegExp, type Schema, type SchemaObject } from '../model/schemas/subschemas.js';
import { rewriteBundle, type Bundle } from './bundled.js';
import { EXACT_TYPE, addExactKeywords } from './keywords.js';
import { routeByTag } from './tags.js';
import { revive, typesOf } from './types.js';

export interface Validator extends Bundle {
  /** Ajv's errors for a value under the root or any schema inside it. The value is not changed. */
  errors(schema: Schema, value: unknown): readonly ErrorObject[];
}

const NONE: readonly ErrorObject[] = [];
const PLAIN_TYPES = ['null', 'boolean', 'string', 'array', 'object'];
const COUNT = /^(min|max)(Length|Items|Properties|Contains)$/;

export function createValidator(bundle: Bundle): Validator {
  const ajv = createAjv();
  const routed = rewriteBundle(bundle, (schema) => routeByTag(schema, bundle));
  const { root, definitions } = rewriteBundle(routed, (schema) => withProtoKey(forAjv(schema, ajv)));
  for (const [name, schema] of definitions) ajv.addSchema(isObject(schema) ? schema : { allOf: [schema] }, name);
  const validateRoot = ajv.compile(root);
  return {
    root,
    definitions,
    errors(schema, value) {
      // Ajv keeps what it has compiled.
      const validate = schema === root ? validateRoot : ajv.compile(schema);
      if (validate(value)) return NONE;
      const errors = validate.errors ?? NONE;
      // They hold the record, which must not stay in memory.
      validate.errors = null;
      return errors;
    },
  };
}

function createAjv(): Ajv2020 {
  const ajv = new Ajv2020({
    allErrors: true,
    verbose: true,
    ownProperties: true,
    strict: false,
    logger: false,
    meta: false,
    validateSchema: false,
    addUsedSchema: false,
    code: { regExp: Object.assign((pattern: string) => toRegExp(pattern), { code: 'toRegExp' }) },
  });
  formats.default(ajv);
  addExactKeywords(ajv);
  // Ajv throws at `id`, which is a harmless annotation since draft 06.
  return ajv.removeKeyword('id');
}

/** Leaves out annotations, for Ajv would take an `$id` in an example for a schema's. */
function forAjv(schema: SchemaObject, ajv: Ajv2020): SchemaObject {
  const types = typesOf(schema);
  const constraints = Object.entries(schema)
    .filter(([keyword]) => keyword !== 'type' && keyword !== EXACT_TYPE && ajv.getKeyword(keyword))
    .map(([keyword, setting]): [string, unknown] => [keyword, COUNT.test(keyword) ? Number(setting) : setting]);
  return {
    ...Object.fromEntries(constraints),
    ...(types.length > 0 && { [types.every((type) => PLAIN_TYPES.includes(type)) ? 'type' : EXACT_TYPE]: types }),
    ...(schema.default !== undefined && { default: revive(schema.default, types) }),
  };
}

/** Ajv skips a property named `__proto__`, but not a pattern that matches it. */
function withProtoKey(schema: SchemaObject): SchemaObject {
  const proto = member(schema.properties, '__proto__');
  if (proto === undefined) return schema;
  const patterns = isObject(schema.patternProperties) ? schema.patternProperties : {};
  return { ...schema, patternProperties: { ...patterns, '^(?:__proto__)$': proto } };
}
