/** The second pass: reads the records with no schema, and learns their shapes. */
import { LinkedReads, mention } from '../api/linked-reads.js';
import { notationOf } from '../api/options.js';
import { type Ancestor, defineModel, type Diagnostic, type Node, type ReadOptions, type Visitor } from '../index.js';
import { generalPath } from '../report/diagnostic-groups.js';
import type { Choice } from './find-records.js';
import type { Omissions } from './omissions.js';
import { orFault, type Samples } from './samples.js';
import { Learner } from './shape-learner.js';

export interface Listeners {
  readonly diagnostic: (diagnostic: Diagnostic) => void;
  /** It is told of each pass over each sample. */
  readonly progress?: Visitor['progress'];
  readonly omissions: Omissions;
}

/** Has the reader tell each path that holds no record, with the path alone for a message. */
const TELL_SKIPPED: ReadOptions = {
  rules: { 'model/skipped': 'info' },
  messages: { 'model/skipped': ({ path }) => path },
};

/** Gives a learner for each type that had a record, by the type's name. */
export async function learnRecords(
  samples: Samples,
  choices: readonly Choice[],
  options: ReadOptions,
  listeners: Listeners,
): Promise<Map<string, Learner>> {
  const model = defineModel(Object.fromEntries(choices.map(({ name, select }) => [name, { select }])));
  const reads = new LinkedReads(model);
  const learners = new Map(choices.map(({ name, isXml }) => [name, new Learner(isXml, notationOf(options))]));
  const noteAncestors = attributeNoter(listeners.omissions);
  const visitor = {
    node(node: Node): void {
      const learner = learners.get(node.type);
      if (learner?.isXml !== isElement(node)) throw wrongLanguage(node);
      learner.learn(node.value);
      if (learner.isXml) noteAncestors(node.ancestors);
    },
    diagnostic: (diagnostic: Diagnostic) => route(diagnostic, listeners),
    progress: listeners.progress,
  };
  for await (const item of samples) {
    if ('remark' in item) await mention(item, model, visitor, options);
    else await orFault(reads.read(item.source, visitor, { ...options, ...TELL_SKIPPED }), item);
  }
  return new Map([...learners].filter(([, learner]) => learner.hasLearned));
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

/** Notes the attributes of the elements around a record. Those of `xsi` speak to a validator, and are no data. */
function attributeNoter(omissions: Omissions): (ancestors: readonly Ancestor[]) => void {
  let noted: readonly Ancestor[] = [];
  return (ancestors) => {
    if (ancestors.at(-1) === noted.at(-1)) return;
    noted = ancestors;
    let path = '';
    for (const { name, attributes } of ancestors) {
      path += `/${name}`;
      for (const key of Object.keys(attributes))
        if (!key.startsWith('xsi:')) omissions.add('outside', `${path}/@${key}`);
    }
  };
}
