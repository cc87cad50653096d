/** Learns a model from samples: one pass to find their records, unless they are given, and one to read them. */
import { type Diagnostic, ReadError, type ReadOptions } from '../index.js';
import type { Place } from '../node/inputs/input.js';
import { openOrigin } from '../node/inputs/open-input.js';
import { Definitions } from './definitions.js';
import type { Draft } from './draft.js';
import { findRecords, type Choice, choiceOf } from './find-records.js';
import { jsonTypeOf } from './json-types.js';
import { learnRecords, type Listeners } from './learn-records.js';
import { notationHints, type NotationHint } from './notation-hints.js';
import { Omissions } from './omissions.js';
import { printJson } from './print-json.js';
import { printZod } from './print-zod.js';
import { type Samples, samplesAt } from './samples.js';
import type { Shape } from './shape.js';
import { xmlTypeOf } from './xml-types.js';

interface InferOptions extends Pick<ReadOptions, 'format' | 'encoding' | 'dtd' | 'notation'> {
  readonly select?: string;
  readonly as: 'json' | 'zod';
}

export interface Inferred {
  /** The model, as a model file or as TypeScript. */
  readonly text: string;
  readonly omissions: Omissions;
  readonly hints: readonly NotationHint[];
}

/**
 * Gives a model that reads all the inputs at some places. Each fault goes to `diagnostic` once; a record
 * that is rejected teaches nothing. It throws a `ReadError` after a fatal fault, and an `Error` if there is no record.
 */
export async function infer(
  places: readonly Place[],
  { select, as, format, encoding, dtd, notation }: InferOptions,
  diagnostic: (diagnostic: Diagnostic) => void,
  progress?: Listeners['progress'],
): Promise<Inferred> {
  const [options, omissions] = [{ format, encoding, dtd, notation }, new Omissions()];
  const listeners = { diagnostic, progress, omissions };
  const samples = samplesAt(places, select !== undefined);
  try {
    const choices = select === undefined ? await find(samples, options, listeners) : [choiceOf(select)];
    const shapes = choices.length > 0 ? await learn(samples, choices, options, listeners) : new Map<string, Shape>();
    const drafts = draftsOf(choices, shapes, omissions);
    if (drafts.length === 0) {
      const [first] = places;
      const name = places.length === 1 && first.kind !== 'folder' ? (await openOrigin(first)).name : 'the input';
      throw new Error(`${name} has no record to learn from`);
    }
    return { text: as === 'zod' ? printZod(drafts) : printJson(drafts), omissions, hints: notationHints(shapes) };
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
): Promise<Map<string, Shape>> {
  const learners = await learnRecords(samples, choices, options, listeners);
  return new Map([...learners].map(([name, learner]) => [name, learner.finish(name)]));
}

function draftsOf(choices: readonly Choice[], shapes: ReadonlyMap<string, Shape>, omissions: Omissions): Draft[] {
  const taken = new Set<string>();
  return choices.flatMap(({ name, select, isXml }) => {
    const shape = shapes.get(name);
    if (!shape) return [];
    const definitions = new Definitions(shape, taken);
    const type = isXml ? xmlTypeOf(shape, name, definitions, omissions) : jsonTypeOf(shape, name, definitions);
    return [{ name, select, type, definitions: definitions.types }];
  });
}
