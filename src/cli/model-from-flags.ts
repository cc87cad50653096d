/** The model of `read` and `check`: that of `--model`, or the one type that the other flags describe. */
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { defineModel, type Model } from '../index.js';
import { mistakeIn } from '../model-file/refusals.js';
import { LocatedError } from './exit.js';
import type { ModelFlags } from './flags.js';

type Loaders = typeof import('../model-file/index.js');

async function fromFile<Loaded>(load: (loaders: Loaders) => Promise<Loaded>): Promise<Loaded> {
  const loaders = await import('../model-file/index.js');
  try {
    return await load(loaders);
  } catch (error) {
    throw error instanceof loaders.ModelFileError ? new LocatedError(error.message) : error;
  }
}

/** A model may have a path for a format that it never reads. On the command line that can only be a slip. */
function otherSyntax(path: string, select: string | undefined): string | undefined {
  if (select?.startsWith('$'))
    return /^\s*\//.test(path) ? 'that path is for XML, and --select is for JSON, where the top is $' : undefined;
  return select !== undefined && path.startsWith('$')
    ? 'that path is for JSON, and --select is for XML, where the top is /'
    : undefined;
}

/** Each is tried alone, so that the line names the one to mend. */
function refuseMistakes({ select, outer = {}, label = [] }: ModelFlags, schema: StandardSchemaV1 | undefined): void {
  for (const [name, path] of Object.entries(outer)) {
    const mistake = otherSyntax(path, select) ?? mistakeIn({ select, schema, outer: { [name]: path } });
    if (mistake) throw new Error(`--outer ${name}=${path}: ${mistake.replace(/^outer field .*?", (?=column \d)/, '')}`);
  }
  for (const name of label) {
    const mistake = mistakeIn({ schema, label: name });
    if (mistake) throw new Error(`--label ${name}: ${mistake}`);
  }
}

/** Throws for wrong usage. */
export async function modelFrom(flags: ModelFlags): Promise<Model> {
  const { model, schema: file, select, outer, label } = flags;
  if (model !== undefined) return fromFile(({ loadModel }) => loadModel(model));
  const schema = file === undefined ? undefined : await fromFile(({ loadSchema }) => loadSchema(file));
  // A mistake in the selector is not to be blamed on another flag.
  const plain = defineModel({ record: { select, schema } });
  if (!outer && !label) return plain;
  refuseMistakes(flags, schema);
  return defineModel({ record: { select, schema, outer, label } });
}
