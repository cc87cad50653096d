/** The JSON model file. Whatever it does not know is a mistake, so that later additions cannot be misread. */
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { describe, quote } from '../diagnostics/wording.js';
import { defineModel, type Model } from '../index.js';
import type { Mistake } from '../json-schema/mistakes.js';
import type { TypeDefinition } from '../model/model.js';
import type { Keys } from '../model/pointer.js';
import { isObject } from '../model/schemas/subschemas.js';
import { fieldMistakes, keyMistakes, type Members, settingMistakes, textMistakes } from './type-mistakes.js';
import { LATEST_VERSION, versionFor } from './version.js';

const FILE_KEYS = ['version', 'description', 'types'];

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
  for (const name of Object.keys(types))
    definitions.push([name, await definitionOf(name, types, Number(file.version), mistakes)]);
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
    const needed = versionFor(Object.values(isObject(file.types) ? file.types : {}).filter(isObject));
    return at(
      `version is missing; ${isSchema ? 'give a plain JSON Schema with --schema' : `add "version": ${needed}`}`,
    );
  }
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1) {
    return at(`version must be a whole number from 1, found ${describe(version)}`);
  }
  return version > LATEST_VERSION
    ? at(`version ${version} needs a later millrace; this one reads up to version ${LATEST_VERSION}`)
    : undefined;
}

async function definitionOf(
  name: string,
  types: Members,
  version: number,
  mistakes: Mistake[],
): Promise<TypeDefinition> {
  const [type, path] = [types[name], ['types', name]];
  if (!isObject(type)) {
    mistakes.push({ path, message: `type ${quote(name)} must be an object, found ${describe(type)}` });
    return {};
  }
  const { select, schema, key, references, outer, within, label } = type;
  mistakes.push(...settingMistakes(name, type, types, version));
  const standard = schema === undefined ? undefined : await schemaOf(schema, mistakes, [...path, 'schema']);
  if (standard) mistakes.push(...fieldMistakes(type, standard, path));
  // It is used only if the checks above have found nothing.
  return { select, schema: standard, key, references, outer, within, label } as TypeDefinition;
}
