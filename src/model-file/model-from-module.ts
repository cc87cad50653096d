/** A model that is the default export of a JavaScript or TypeScript module. */
import { spawnSync } from 'node:child_process';
import { realpath } from 'node:fs/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Model } from '../index.js';
import { typesOf } from '../model/model.js';
import { member } from '../model/pointer.js';
import { reasonOf } from '../node/system-error.js';
import { type Complaint, ModelFileError } from './error.js';

const TYPESCRIPT = /\.[cm]?ts$/;
/** A Node that runs TypeScript at all has no enums, and wants each import spelt out. It refuses before it runs any. */
const BEYOND_NODE = /^ERR_(?:UNKNOWN_FILE_EXTENSION|UNSUPPORTED_\w+|MODULE_NOT_FOUND)$/;
/** Where the command is installed globally, a model finds these beside the command, if it has none of its own. */
const LENT = ['millrace/json-schema', 'millrace', 'zod'];

async function importModule(path: string): Promise<unknown> {
  try {
    return await import(pathToFileURL(path).href);
  } catch (error) {
    const isBeyondNode = error instanceof SyntaxError || BEYOND_NODE.test(String(member(error, 'code')));
    if (!TYPESCRIPT.test(path) || !isBeyondNode) throw error;
  }
  const { createJiti } = await import('jiti');
  const [theirs, ours] = [path, import.meta.url].map((from) => createJiti(from, { fsCache: false }));
  const lent = LENT.filter((name) => !theirs.esmResolve(name, { try: true })).flatMap((name) => {
    const url = ours.esmResolve(name, { try: true });
    return url ? [[name, fileURLToPath(url)] as const] : [];
  });
  // It is to leave no files behind, and to blame the lines that the user wrote.
  return createJiti(path, { fsCache: false, sourceMaps: true, alias: Object.fromEntries(lent) }).import(path);
}

export async function importModel(file: string): Promise<Model> {
  const path = await realpath(file).catch((cause: unknown) => {
    throw new ModelFileError(file, [{ message: `cannot be read: ${reasonOf(cause)}` }], { cause });
  });
  let exports: { default?: Model };
  try {
    // `typesOf` checks it below.
    exports = (await importModule(path)) as typeof exports;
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
  const location = placeInStack(error, path) ?? (error instanceof SyntaxError ? placeOfSyntaxError(path) : undefined);
  return {
    message: error.message
      .split('\n', 1)[0]
      .replace(/^ParseError: /, '')
      .trimEnd(),
    location,
  };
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
