/** Learns a model from a file: one pass to find its records, unless they are given, and one to read them. */
import { stat } from 'node:fs/promises';
import { defineModel, type Diagnostic, type Node, read, ReadError, type ReadOptions } from '../index.js';
import { fromFile } from '../node/index.js';
import { survey } from './read-outline.js';
import { Definitions } from './definitions.js';
import type { Draft } from './draft.js';
import { jsonTypeOf } from './json-types.js';
import { Learner } from './shape-learner.js';
import { printJson } from './print-json.js';
import { printZod } from './print-zod.js';
import { findRecords, type Selection, selectionOf } from './find-records.js';
import { xmlTypeOf } from './xml-types.js';

type InputFlags = Pick<ReadOptions, 'format' | 'encoding'>;

interface InferOptions extends InputFlags {
  readonly select?: string;
  readonly as: 'json' | 'zod';
}

type OnDiagnostic = (diagnostic: Diagnostic) => void;

/**
 * Gives the text of a model that reads the file. Each fault goes to `report` once; a record that is rejected teaches
 * nothing. It throws a `ReadError` after a fatal fault, and an `Error` if there is no record to learn from.
 */
export async function infer(file: string, flags: InferOptions, report: OnDiagnostic): Promise<string> {
  const input = { format: flags.format, encoding: flags.encoding };
  const selections = flags.select === undefined ? await find(file, input, report) : [selectionOf(flags.select)];
  const drafts = await learn(file, input, selections, report);
  if (drafts.length === 0) throw new Error(`${file} has no record to learn from`);
  return flags.as === 'zod' ? printZod(drafts) : printJson(drafts);
}

async function find(file: string, input: InputFlags, report: OnDiagnostic): Promise<Selection[]> {
  // If there is no such file, the read says so.
  const status = await stat(file).catch(() => undefined);
  if (status?.isFIFO() || status?.isSocket()) throw new Error(`${file} can be read only once, so it needs --select`);
  try {
    const { format, outline } = await survey(fromFile(file), input);
    return findRecords(format, outline);
  } catch (error) {
    if (error instanceof ReadError) report(error.diagnostic);
    throw error;
  }
}

async function learn(file: string, input: InputFlags, selections: Selection[], report: OnDiagnostic): Promise<Draft[]> {
  if (selections.length === 0) return [];
  const model = defineModel(Object.fromEntries(selections.map(({ name, select }) => [name, { select }])));
  const learners = new Map<string, Learner>();
  await read(
    fromFile(file),
    model,
    {
      node(node) {
        const learner = learners.get(node.type) ?? learnerFor(node, selections[0]);
        learners.set(node.type, learner);
        learner.learn(node.value);
      },
      diagnostic: report,
    },
    input,
  );
  const taken = new Set<string>();
  return selections.flatMap((selection) => {
    const learner = learners.get(selection.name);
    return learner ? [draftOf(selection, learner, taken)] : [];
  });
}

/** Given a selector for another format, the reader takes its default records, and the model would not mean them. */
function learnerFor({ ancestors, name }: Node, selection: Selection): Learner {
  const root = ancestors.at(0)?.name ?? name;
  const isElement = typeof root === 'string' && root !== '$';
  if (isElement === isXml(selection)) return new Learner(isElement);
  throw new Error(
    `--select must be ${isElement ? 'XPath for XML, such as //item' : 'JSONPath for JSON, such as $[*]'}`,
  );
}

function isXml({ select }: Selection): boolean {
  return typeof select === 'string' ? !select.startsWith('$') : select.xml !== undefined;
}

function draftOf(selection: Selection, learner: Learner, taken: Set<string>): Draft {
  const shape = learner.finish(selection.name);
  const definitions = new Definitions(shape, taken);
  const type = (isXml(selection) ? xmlTypeOf : jsonTypeOf)(shape, selection.name, definitions);
  return { ...selection, type, definitions: definitions.types };
}
