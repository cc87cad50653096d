/** The files behind `--model` and `--schema`. */
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Model } from '../index.js';
import { modelOf, schemaOf } from './model-from-json.js';
import { readJsonFile } from './json-file.js';
import { importModel } from './model-from-module.js';

export { ModelFileError } from './error.js';

const MODULE_NAME = /\.[cm]?[jt]s$/;

/** Loads a JSON model file, or runs a module for its default export. A mistake is a `ModelFileError`. */
export function loadModel(path: string): Promise<Model> {
  return MODULE_NAME.test(path) ? importModel(path) : readJsonFile(path, modelOf);
}

/** Loads a file that holds one JSON Schema. A mistake is a `ModelFileError`. */
export function loadSchema(path: string): Promise<StandardSchemaV1> {
  return readJsonFile(path, schemaOf);
}
