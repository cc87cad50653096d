/** Learns a model from samples: one pass to find their records and what is around them, and one to read them. */
import { type Diagnostic, ReadError, type ReadOptions } from '../index.js';
import type { Place } from '../node/inputs/input.js';
import { openOrigin } from '../node/inputs/open-input.js';
import type { Draft } from './draft.js';
import { findRecords, takeSelector } from './find-records.js';
import { learnRecords, type Lesson, type Listeners } from './learn-records.js';
import { notationHints, type NotationHint } from './notation-hints.js';
import { Omissions } from './omissions.js';
import { printJson } from './print-json.js';
import { printZod } from './print-zod.js';
import { recordTypeOf } from './record-type.js';
import { samplesAt } from './samples.js';
import type { Shape } from './shape.js';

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
    const choices =
      select === undefined
        ? await reporting(findRecords(samples, options, listeners), listeners)
        : [await reporting(takeSelector(select, samples, options, progress), listeners)];
    const lessons = choices.length > 0 ? await learnRecords(samples, choices, options, listeners) : [];
    const drafts = draftsOf(lessons, omissions);
    if (drafts.length === 0) {
      const [first] = places;
      const name = places.length === 1 && first.kind !== 'folder' ? (await openOrigin(first)).name : 'the input';
      throw new Error(`${name} has no record to learn from`);
    }
    return {
      text: as === 'zod' ? printZod(drafts) : printJson(drafts),
      omissions,
      hints: notationHints(shapesOf(lessons)),
    };
  } finally {
    await samples.close();
  }
}

/** A fatal fault in the first pass has had no listener. */
async function reporting<Found>(finding: Promise<Found>, listeners: Listeners): Promise<Found> {
  try {
    return await finding;
  } catch (error) {
    if (error instanceof ReadError) listeners.diagnostic(error.diagnostic);
    throw error;
  }
}

function draftsOf(lessons: readonly Lesson[], omissions: Omissions): Draft[] {
  const taken = new Set<string>();
  return lessons.map((lesson) => {
    const { name, select } = lesson.choice;
    // A selector of one string is for one format, and so are its paths.
    const paths = lesson.outer.map(
      ({ name, path }) => [name, typeof select === 'string' ? path : { xml: path }] as const,
    );
    const outer = paths.length > 0 ? Object.fromEntries(paths) : undefined;
    return { name, select, outer, ...recordTypeOf(lesson, taken, omissions) };
  });
}

function shapesOf(lessons: readonly Lesson[]): Map<string, Shape> {
  return new Map(
    lessons.flatMap(({ name, own, outer }) => [
      [name, own] as const,
      ...outer.flatMap((field) => (field.shape ? [[`${name}/${field.name}`, field.shape] as const] : [])),
    ]),
  );
}
