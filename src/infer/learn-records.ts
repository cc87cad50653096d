/** The second pass: reads the records with no schema, and learns their shapes and those of their outer fields. */
import { LinkedReads, mention } from '../api/linked-reads.js';
import { notationOf } from '../api/options.js';
import { defineModel, type Diagnostic, type Node, type ReadOptions, type Visitor } from '../index.js';
import { generalPath } from '../report/diagnostic-groups.js';
import { ContextLearner, type OuterField } from './context-learner.js';
import type { Choice } from './find-records.js';
import type { Omissions } from './omissions.js';
import type { RecordShape } from './record-type.js';
import { orFault, type Samples } from './samples.js';
import { Learner } from './shape-learner.js';

export interface Listeners {
  readonly diagnostic: (diagnostic: Diagnostic) => void;
  /** It is told of each pass over each sample. */
  readonly progress?: Visitor['progress'];
  readonly omissions: Omissions;
}

/** What the samples have shown of a type. */
export interface Lesson extends RecordShape {
  readonly choice: Choice;
  readonly outer: readonly OuterField[];
}

/** Has the reader tell each path that holds no record, and each outer field that is late, with no words around them. */
const TELL_PLAINLY: ReadOptions = {
  rules: { 'model/skipped': 'info' },
  messages: {
    'model/skipped': ({ path }) => path,
    'model/late-value': ({ type, field }) => JSON.stringify([type, field]),
  },
};

/** Gives a lesson for each type that had a record. */
export async function learnRecords(
  samples: Samples,
  choices: readonly Choice[],
  options: ReadOptions,
  listeners: Listeners,
): Promise<Lesson[]> {
  const notation = notationOf(options);
  const all = choices.map((choice) => {
    const newLearner = (): Learner => new Learner(choice.isXml, notation);
    const around = new ContextLearner(choice.context, choice.isXml, newLearner, listeners.omissions);
    return { choice, own: newLearner(), around };
  });
  const byName = new Map(all.map((learners) => [learners.choice.name, learners]));
  const model = defineModel(
    Object.fromEntries(all.map(({ choice: { name, select }, around }) => [name, { select, outer: around.paths }])),
  );
  const reads = new LinkedReads(model);
  const visitor = {
    node(node: Node): void {
      const learners = byName.get(node.type);
      if (learners?.own.isXml !== isElement(node)) throw wrongLanguage(node);
      learners.own.learn(learners.around.learn(node));
    },
    diagnostic(diagnostic: Diagnostic): void {
      if (diagnostic.code !== 'model/late-value') return route(diagnostic, listeners);
      // It is the message from above.
      const [type, field] = JSON.parse(diagnostic.message) as [string, string];
      byName.get(type)?.around.giveUp(field);
    },
    progress: listeners.progress,
  };
  for await (const item of samples) {
    if ('remark' in item) await mention(item, model, visitor, options);
    else await orFault(reads.read(item.source, visitor, { ...options, ...TELL_PLAINLY }), item);
  }
  return all
    .filter(({ own }) => own.hasLearned)
    .map(({ choice, own, around }) => {
      const shape = own.finish(choice.name);
      return { choice, name: choice.name, isXml: choice.isXml, own: shape, outer: around.finish(shape) };
    });
}

/** The other infos of the model's family are about a read with no schema, which is ours and not the user's. */
function route(diagnostic: Diagnostic, listeners: Listeners): void {
  const { code, severity, message, record, path = '' } = diagnostic;
  if (code === 'model/skipped') listeners.omissions.add('outside', message);
  else if (code === 'model/rounded') listeners.omissions.add('digits', `${record?.type ?? ''}${generalPath(path)}`);
  else if (severity !== 'info' || !code.startsWith('model/')) listeners.diagnostic(diagnostic);
}

export function isElement({ ancestors, name }: Node): boolean {
  const root = ancestors.at(0)?.name ?? name;
  return typeof root === 'string' && root !== '$';
}

/** Given a selector for another format, the reader takes its default records, and the model would not mean them. */
function wrongLanguage(node: Node): Error {
  const wanted = isElement(node) ? 'XPath for XML, such as //item' : 'JSONPath for JSON, such as $[*]';
  return new Error(`--select must be ${wanted}`);
}
