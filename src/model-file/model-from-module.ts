/** A model that is the default export of a JavaScript module. */
import { spawnSync } from 'node:child_process';
import { realpath } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import type { Model } from '../index.js';
import { typesOf } from '../model/model.js';
import { reasonOf } from '../node/system-error.js';
import { type Complaint, ModelFileError } from './error.js';

export async function importModel(file: string): Promise<Model> {
  const path = await realpath(file).catch((cause: unknown) => {
    throw new ModelFileError(file, [{ message: `cannot be read: ${reasonOf(cause)}` }], { cause });
  });
  let exports: { default?: Model };
  try {
    // `typesOf` checks it below.
    exports = (await import(pathToFileURL(path).href)) as typeof exports;
  } catch (cause) {
    throw new ModelFileError(file, [complaintOf(cause, path)], { cause });
  }
  if (isModel(exports.default)) return exports.default;
  throw new ModelFileError(file, [{ message: 'the default export must be a model: export default defineModel(…)' }]);
}

function isModel(value: Model | undefined): value is Model {
  try {
    return value !== undefined && typesOf(value).length > 0;
  } catch {
    return false;
  }
}

function complaintOf(error: unknown, path: string): Complaint {
  if (!(error instanceof Error)) return { message: String(error) };
  if ('code' in error && error.code === 'ERR_UNKNOWN_FILE_EXTENSION') {
    return {
      message: 'this Node cannot run TypeScript; compile the file, or name it .mjs if it has no type annotations',
    };
  }
  const location = placeInStack(error, path) ?? (error instanceof SyntaxError ? placeOfSyntaxError(path) : undefined);
  return { message: error.message.split('\n', 1)[0], location };
}

function placeInStack({ stack = '' }: Error, path: string): Complaint['location'] {
  for (const name of [pathToFileURL(path).href, path]) {
    const match = /^:(\d+):(\d+)/.exec(stack.split(name)[1] ?? '');
    if (match) return { line: Number(match[1]), column: Number(match[2]) };
  }
  return undefined;
}

/** Node tells the place of a module's syntax error only when it prints it. `--check` does, and runs nothing. */
function placeOfSyntaxError(path: string): Complaint['location'] {
  const { stderr } = spawnSync(process.execPath, ['--check', path], { encoding: 'utf8' });
  const match = /:(\d+)\r?\n.*\r?\n([ \t]*)\^/.exec(stderr ?? '');
  return match ? { line: Number(match[1]), column: match[2].length + 1 } : undefined;
}
