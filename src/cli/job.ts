/** Turns the flags that `read` and `check` share into what the library takes. */
import { defineModel, type Model, type ReadOptions } from '../index.js';
import { checkOptions } from '../api/options.js';
import { LocatedError } from './exit.js';
import type { CheckFlags } from './flags.js';

/** The file name that stands for standard input. */
export const STANDARD_INPUT = '-';
export const STANDARD_INPUT_NAME = '<stdin>';

/** What to read, and how. */
export interface Job {
  readonly files: readonly string[];
  readonly standardInputName: string;
  readonly model: Model;
  readonly options: ReadOptions;
}

async function modelFrom({ model, schema, select }: CheckFlags): Promise<Model> {
  if (model === undefined && schema === undefined) return defineModel({ record: { select } });
  const { loadModel, loadSchema, ModelFileError } = await import('../model-file/index.js');
  try {
    if (model !== undefined) return await loadModel(model);
    return defineModel({ record: { select, schema: schema === undefined ? undefined : await loadSchema(schema) } });
  } catch (error) {
    throw error instanceof ModelFileError ? new LocatedError(error.message) : error;
  }
}

/** A model may serve several formats, but one who gives --select means it for this input. */
function rulesFrom({ select, strict, rule }: CheckFlags): ReadOptions['rules'] {
  if (select === undefined) return rule;
  return { 'model/unused-selector': rule?.['model/*'] ?? (strict ? 'error' : 'warning'), ...rule };
}

function optionsFrom(flags: CheckFlags): ReadOptions {
  const { format, encoding, trim, level, strict, failFast, maxErrors, fastLane } = flags;
  return {
    ...{ format, encoding, trim, level, strict, failFast, maxErrors, fastLane },
    namespaces: flags.namespace,
    entities: flags.entity,
    rules: rulesFrom(flags),
    limits: { depth: flags.maxDepth, recordSize: flags.maxRecordSize, entityExpansion: flags.maxEntityExpansion },
  };
}

export function refuseRepeatedStandardInput(files: readonly string[]): void {
  if (files.indexOf(STANDARD_INPUT) !== files.lastIndexOf(STANDARD_INPUT)) {
    throw new Error('standard input can be read only once');
  }
}

/** Throws for wrong usage, before any file is opened for writing. */
export async function prepareJob(named: readonly string[], flags: CheckFlags): Promise<Job> {
  const files = named.length > 0 ? named : [STANDARD_INPUT];
  refuseRepeatedStandardInput(files);
  const [model, options] = [await modelFrom(flags), optionsFrom(flags)];
  checkOptions(model, options);
  return { files, standardInputName: flags.name ?? STANDARD_INPUT_NAME, model, options };
}
