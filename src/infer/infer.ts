/** Learns a model from samples: one pass to find their records, unless they are given, and one to read them. */
import { type Diagnostic, ReadError, type ReadOptions } from '../index.js';
import type { Place } from '../node/inputs/input.js';
import { openOrigin } from '../node/inputs/open-input.js';
import { Definitions } from './definitions.js';
import type { Draft } from './draft.js';
import { findRecords, type Choice, choiceOf } from './find-records.js';
import { jsonTypeOf } from './json-types.js';
import { learnRecords, type Listeners } from './learn-records.js';
import { Omissions } from './omissions.js';
import { printJson } from './print-json.js';
import { printZod } from './print-zod.js';
import { type Samples, samplesAt } from './samples.js';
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
 * Gives a model that reads all the inputs at some places. Each fault goes to `diagnostic` once; a record
 * that is rejected teaches nothing. It throws a `ReadError` after a fatal fault, and an `Error` if there is no record.
 */
export async function infer(
  places: readonly Place[],
  { select, as, format, encoding }: InferOptions,
  diagnostic: (diagnostic: Diagnostic) => void,
  progress?: Listeners['progress'],
): Promise<Inferred> {
  const [options, omissions] = [{ format, encoding }, new Omissions()];
  const listeners = { diagnostic, progress, omissions };
  const samples = samplesAt(places, select !== undefined);
  try {
    const choices = select === undefined ? await find(samples, options, listeners) : [choiceOf(select)];
    const drafts = choices.length > 0 ? await learn(samples, choices, options, listeners) : [];
    if (drafts.length === 0) {
      const [first] = places;
      const name = places.length === 1 && first.kind !== 'folder' ? (await openOrigin(first)).name : 'the input';
      throw new Error(`${name} has no record to learn from`);
    }
    return { text: as === 'zod' ? printZod(drafts) : printJson(drafts), omissions };
  } finally {
    await samples.close();
  }
}

async function find(samples: Samples, options: ReadOptions, listeners: Listeners): Promise<Choice[]> {
  try {
    return await findRecords(samples, options, listeners);
  } catch (error) {
    if (error instanceof ReadError) listeners.diagnostic(error.diagnostic);
    throw error;
  }
}

async function learn(
  samples: Samples,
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
