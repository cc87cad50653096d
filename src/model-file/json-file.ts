/** Reads a JSON file, and finds the lines of the mistakes that others see in its value. */
import { readFile } from 'node:fs/promises';
import { type Context, type Diagnostic, defineModel, read, ReadError } from '../index.js';
import type { Mistake } from '../json-schema/mistakes.js';
import { toPointer } from '../model/pointer.js';
import { reasonOf } from '../node/system-error.js';
import { ModelFileError } from './error.js';

/** Makes something of a file's value. It gives undefined only after it has added to `mistakes`. */
type Interpret<T> = (value: unknown, mistakes: Mistake[]) => Promise<T | undefined>;

export async function readJsonFile<T>(file: string, interpret: Interpret<T>): Promise<T> {
  const bytes = await readFile(file).catch((cause: unknown) => {
    throw new ModelFileError(file, [{ message: `cannot be read: ${reasonOf(cause)}` }], { cause });
  });
  const diagnostics: Diagnostic[] = [];
  let result: T | undefined;
  const visitor = {
    diagnostic: (diagnostic: Diagnostic) => void diagnostics.push(diagnostic),
    async node({ value }: { value: unknown }, context: Context) {
      const mistakes: Mistake[] = [];
      result = await interpret(value, mistakes);
      for (const { path, message } of mistakes) {
        context.report({ code: 'file/mistake', severity: 'error', message, path: toPointer(path) });
      }
    },
  };
  try {
    // Even a warning is refused: a slip that is let in once has to be let in for good.
    await read(bytes, defineModel({ file: { select: '$' } }), visitor, { format: 'json', level: 'warning' });
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
  }
  if (diagnostics.length === 0 && result !== undefined) return result;
  throw new ModelFileError(
    file,
    diagnostics.sort((a, b) => a.location.offset - b.location.offset),
  );
}
