/** The first pass: finds the types of records in the samples. */
import { ReadError, type ReadOptions, type Visitor } from '../index.js';
import type { FormatName } from '../model/model.js';
import { type Candidate, NO_NAME } from './candidate.js';
import { claim } from './definitions.js';
import { hasHolders, markHolderText } from './holder-text.js';
import { jsonRecords } from './json-records.js';
import type { Omissions } from './omissions.js';
import { mergeTrees, type PathTree, treeOf } from './path-tree.js';
import { survey } from './read-outline.js';
import { orFault, type Samples } from './samples.js';
import { textAround, xmlRecords } from './xml-records.js';

/** A type of record, before its shape is known. With no `select`, it is the reader's default. */
export interface Choice {
  readonly name: string;
  readonly select?: string | { readonly [Format in FormatName]?: string };
  readonly isXml: boolean;
}

type Trees = { [Format in FormatName]?: PathTree };

interface Survey {
  readonly format: FormatName;
  readonly tree: PathTree;
}

const isSound = (it: Survey | ReadError): it is Survey => !(it instanceof ReadError);

const MOST_TYPES = 20;
const TOP_ITEMS = '$[*]';

export async function findRecords(
  samples: Samples,
  options: ReadOptions,
  { omissions, progress }: { omissions: Omissions; progress?: Visitor['progress'] },
): Promise<Choice[]> {
  const trees = await surveyAll(samples, options, progress);
  const all = [...(trees.xml ? xmlRecords(trees.xml) : []), ...jsonCandidates(trees)];
  const largest = all.toSorted((a, b) => b.count - a.count).slice(0, MOST_TYPES);
  const selectors = new Set(all.map(({ selector }) => selector));
  for (const path of trees.xml ? textAround(trees.xml, selectors) : []) omissions.add('text', path);
  for (const candidate of all) {
    const { selector } = candidate;
    if (!largest.includes(candidate)) omissions.add('type', selector);
    else if (/[./]\*$/.test(selector)) omissions.add('names', selector);
  }
  const taken = new Set<string>();
  return all
    .filter((candidate) => largest.includes(candidate))
    .map(({ name, selector }) => ({
      name: claim(name, taken),
      select: selectOf(selector, all.length === 1),
      isXml: !selector.startsWith('$'),
    }));
}

/** It is a pass of its own: to read an entry of a packed tar again at once would take a way through all before it. */
async function markAll(
  trees: readonly (PathTree | undefined)[],
  samples: Samples,
  options: ReadOptions,
  progress: Visitor['progress'],
): Promise<void> {
  let index = 0;
  for await (const item of samples) {
    if ('remark' in item) continue;
    const tree = trees.at(index++);
    if (tree) await markHolderText(tree, item.source, options, progress);
    if (index === trees.length) return;
  }
}

async function surveyAll(samples: Samples, options: ReadOptions, progress: Visitor['progress']): Promise<Trees> {
  const trees: Trees = {};
  const surveys: (Survey | ReadError)[] = [];
  for await (const item of samples) {
    if ('remark' in item) continue;
    const reading = survey(item.source, options, progress);
    surveys.push(
      await orFault(
        reading.then(({ format, outline }) => ({ format, tree: treeOf(outline) })),
        item,
      ),
    );
  }
  // If any is sound, the pass that learns the records reports the faults of the others.
  if (!surveys.some(isSound)) throw surveys[0] as ReadError;
  const unmarked = surveys.map((it) =>
    isSound(it) && it.format === 'xml' && hasHolders(it.tree) ? it.tree : undefined,
  );
  if (unmarked.some(Boolean)) await markAll(unmarked, samples, options, progress);
  for (const { format, tree } of surveys.filter(isSound)) {
    const known = trees[format];
    trees[format] = known ? mergeTrees(known, tree) : tree;
  }
  return trees;
}

/** Beside NDJSON, a JSON file is taken for more of the same: an array of such records, or a log of one line. */
function jsonCandidates({ json, ndjson }: Trees): Candidate[] {
  if (ndjson) return [{ name: NO_NAME, selector: TOP_ITEMS, count: Infinity }];
  return json ? jsonRecords(json) : [];
}

/** JSONPath as one string serves NDJSON too. But only the default takes an array, lines, and a log of one line alike. */
function selectOf(selector: string, isAlone: boolean): Choice['select'] {
  if (selector === TOP_ITEMS) return isAlone ? undefined : { json: TOP_ITEMS, ndjson: '$' };
  return selector.startsWith('$') ? selector : { xml: selector };
}

/** The user's selector, named after its last step that has a name. */
export function choiceOf(select: string): Choice {
  const unfiltered = select.replace(/\[\s*[?@][^]*?\]/g, '');
  const name = unfiltered.match(/[\p{L}\p{N}_][\p{L}\p{N}\p{M}_-]*/gu)?.at(-1) ?? NO_NAME;
  return { name, select, isXml: !select.startsWith('$') };
}
