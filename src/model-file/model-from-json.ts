/** The JSON model file. Whatever it does not know is a mistake, so that later additions cannot be misread. */
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { describe, didYouMean, quote } from '../diagnostics/wording.js';
import { defineModel, type Model } from '../index.js';
import type { Mistake } from '../json-schema/mistakes.js';
import { FORMATS, type TypeDefinition } from '../model/model.js';
import type { Keys } from '../model/pointer.js';
import { isObject } from '../model/schemas/subschemas.js';
import { MODEL_FILE_VERSION } from './version.js';

type Members = Readonly<Record<string, unknown>>;

const FILE_KEYS = ['version', 'description', 'types'];
const TYPE_KEYS = ['description', 'select', 'schema', 'key', 'references'];

export async function modelOf(file: unknown, mistakes: Mistake[]): Promise<Model | undefined> {
  const trouble = versionMistake(file);
  if (trouble) mistakes.push(trouble);
  if (trouble || !isObject(file)) return undefined;
  mistakes.push(...keyMistakes(file, FILE_KEYS, []), ...textMistakes(file, ['description'], []));
  const { types } = file;
  if (!isObject(types) || Object.keys(types).length === 0) {
    mistakes.push({ path: ['types'], message: 'types must be an object with at least one type' });
    return undefined;
  }
  const definitions: [string, TypeDefinition][] = [];
  for (const name of Object.keys(types)) definitions.push([name, await definitionOf(name, types, mistakes)]);
  return mistakes.length === 0 ? defineModel(Object.fromEntries(definitions)) : undefined;
}

/** Loads Ajv, which takes longer than all the rest of a small read. */
export async function schemaOf(
  schema: unknown,
  mistakes: Mistake[],
  at: Keys = [],
): Promise<StandardSchemaV1 | undefined> {
  const [{ jsonSchema }, { InvalidSchema }] = await Promise.all([
    import('../json-schema/index.js'),
    import('../json-schema/mistakes.js'),
  ]);
  try {
    // It refuses anything else with a mistake of its own.
    return jsonSchema(schema as object);
  } catch (error) {
    if (!(error instanceof InvalidSchema)) throw error;
    mistakes.push(...error.mistakes.map(({ path, message }) => ({ path: [...at, ...path], message })));
    return undefined;
  }
}

/** With the wrong version, nothing else in the file can be judged. */
function versionMistake(file: unknown): Mistake | undefined {
  if (!isObject(file)) return { path: [], message: `a model file must be an object, found ${describe(file)}` };
  const { version } = file;
  const at = (message: string): Mistake => ({ path: ['version'], message });
  if (version === undefined) {
    const isSchema = ['$schema', '$ref', 'type', 'properties'].some((keyword) => keyword in file);
    return at(`version is missing; ${isSchema ? 'give a plain JSON Schema with --schema' : 'add "version": 1'}`);
  }
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1) {
    return at(`version must be a whole number from 1, found ${describe(version)}`);
  }
  return version > MODEL_FILE_VERSION
    ? at(`version ${version} needs a later millrace; this one reads up to version ${MODEL_FILE_VERSION}`)
    : undefined;
}

async function definitionOf(name: string, types: Members, mistakes: Mistake[]): Promise<TypeDefinition> {
  const [type, path] = [types[name], ['types', name]];
  if (!isObject(type)) {
    mistakes.push({ path, message: `type ${quote(name)} must be an object, found ${describe(type)}` });
    return {};
  }
  const { select, schema, key, references } = type;
  mistakes.push(
    ...keyMistakes(type, TYPE_KEYS, path),
    ...textMistakes(type, ['description', 'key'], path),
    ...selectMistakes(select, Object.keys(types).length === 1, [...path, 'select']),
    ...referenceMistakes(references, types, [...path, 'references']),
  );
  const standard = schema === undefined ? undefined : await schemaOf(schema, mistakes, [...path, 'schema']);
  if (standard) mistakes.push(...fieldMistakes(type, standard, path));
  // It is used only if the checks above have found nothing.
  return { select, schema: standard, key, references } as TypeDefinition;
}

function keyMistakes(object: Members, known: readonly string[], path: Keys): Mistake[] {
  return Object.keys(object)
    .filter((key) => !known.includes(key))
    .map((key) => ({
      path: [...path, key],
      message: `unknown key ${quote(key)}${didYouMean(key, known) || `; the keys here are ${known.join(', ')}`}`,
    }));
}

function textMistakes(object: Members, keys: readonly string[], path: Keys): Mistake[] {
  return keys
    .filter((key) => object[key] !== undefined && typeof object[key] !== 'string')
    .map((key) => ({ path: [...path, key], message: `${key} must be a string, found ${describe(object[key])}` }));
}

function selectMistakes(select: unknown, isAlone: boolean, path: Keys): Mistake[] {
  if (select === undefined) return isAlone ? [] : [{ path, message: 'select is needed in a model of several types' }];
  if (typeof select === 'string') return libraryMistakes({ select }, path);
  if (!isObject(select)) return [{ path, message: `select must be a string or an object, found ${describe(select)}` }];
  return [
    ...keyMistakes(select, FORMATS, path),
    ...textMistakes(select, FORMATS, path),
    ...FORMATS.flatMap((format) => {
      const text = select[format];
      return typeof text === 'string' ? libraryMistakes({ select: { [format]: text } }, [...path, format]) : [];
    }),
  ];
}

/** The key and the reference fields that the schema lacks. Each is tried as a key, which needs no other type. */
function fieldMistakes({ key, references }: Members, schema: StandardSchemaV1, path: Keys): Mistake[] {
  const check = (field: string, ...steps: Keys): Mistake[] =>
    libraryMistakes({ schema, key: field }, [...path, ...steps]);
  return [
    ...(typeof key === 'string' ? check(key, 'key') : []),
    ...Object.keys(isObject(references) ? references : {}).flatMap((field) => check(field, 'references', field)),
  ];
}

/** The library is the judge. Its message loses the name of the type, and the lines that point at the column. */
function libraryMistakes(type: TypeDefinition, path: Keys): Mistake[] {
  try {
    defineModel({ type });
    return [];
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    const [first, ...others] = error.message.replace('type "type": ', '').split('\n');
    return [{ path, message: [first, ...others.slice(-1)].join('; ') }];
  }
}

function referenceMistakes(references: unknown, types: Members, path: Keys): Mistake[] {
  if (references === undefined) return [];
  if (!isObject(references)) return [{ path, message: 'references must map fields to the names of types' }];
  return Object.entries(references).flatMap(([field, target]) => {
    const at = (trouble: string): Mistake[] => [
      { path: [...path, field], message: `${field} refers to ${describe(target)}, which ${trouble}` },
    ];
    if (typeof target !== 'string') return at('is not the name of a type');
    if (!Object.hasOwn(types, target)) return at(`is not in the model${didYouMean(target, Object.keys(types))}`);
    const type = types[target];
    return isObject(type) && type.key === undefined ? at('has no key') : [];
  });
}
