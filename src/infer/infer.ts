/** Learns a model from samples: one pass to find their records, unless they are given, and one to read them. */
import { type Diagnostic, ReadError, type ReadOptions } from '../index.js';
import { Definitions } from './definitions.js';
import type { Draft } from './draft.js';
import { findRecords, type Choice, choiceOf } from './find-records.js';
import { jsonTypeOf } from './json-types.js';
import { learnRecords, type Listeners } from './learn-records.js';
import { Omissions } from './omissions.js';
import { printJson } from './print-json.js';
import { printZod } from './print-zod.js';
import { type Sample, sampleOf } from './samples.js';
import { xmlTypeOf } from './xml-types.js';

interface InferOptions extends Pick<ReadOptions, 'format' | 'encoding'> {
  readonly select?: string;
  readonly as: 'json' | 'zod';
}

export interface Inferred {
  /** The model, as a model file or as TypeScript. */
  readonly text: string;
  readonly omissions: Omissions;
}

/**
 * Gives a model that reads all the inputs, which are paths or streams. Each fault goes to `diagnostic` once; a record
 * that is rejected teaches nothing. It throws a `ReadError` after a fatal fault, and an `Error` if there is no record.
 */
export async function infer(
  inputs: readonly (string | Sample)[],
  { select, as, format, encoding }: InferOptions,
  diagnostic: (diagnostic: Diagnostic) => void,
  progress?: Listeners['progress'],
): Promise<Inferred> {
  const [options, omissions] = [{ format, encoding }, new Omissions()];
  const listeners = { diagnostic, progress, omissions };
  const samples = await Promise.all(inputs.map((input) => sampleOf(input, select !== undefined)));
  try {
    const choices = select === undefined ? await find(samples, options, listeners) : [choiceOf(select)];
    const drafts = choices.length > 0 ? await learn(samples, choices, options, listeners) : [];
    if (drafts.length === 0) {
      throw new Error(`${samples.length === 1 ? samples[0].name : 'the input'} has no record to learn from`);
    }
    return { text: as === 'zod' ? printZod(drafts) : printJson(drafts), omissions };
  } finally {
    for (const sample of samples) await sample.close?.();
  }
}

async function find(samples: readonly Sample[], options: ReadOptions, listeners: Listeners): Promise<Choice[]> {
  try {
    return await findRecords(samples, options, listeners);
  } catch (error) {
    if (error instanceof ReadError) listeners.diagnostic(error.diagnostic);
    throw error;
  }
}

async function learn(
  samples: readonly Sample[],
  choices: readonly Choice[],
  options: ReadOptions,
  listeners: Listeners,
): Promise<Draft[]> {
  const learners = await learnRecords(samples, choices, options, listeners);
  const taken = new Set<string>();
  return choices.flatMap(({ name, select, isXml }) => {
    const shape = learners.get(name)?.finish(name);
    if (!shape) return [];
    const definitions = new Definitions(shape, taken);
    const type = isXml
      ? xmlTypeOf(shape, name, definitions, listeners.omissions)
      : jsonTypeOf(shape, name, definitions);
    return [{ name, select, type, definitions: definitions.types }];
  });
}
