/** The first pass: finds the types of records in the samples. */
import { defineModel, ReadError, type ReadOptions, type Visitor } from '../index.js';
import type { FormatName } from '../model/model.js';
import { type Candidate, NO_NAME } from './candidate.js';
import { type Context, contextOf } from './context.js';
import { claim } from './definitions.js';
import { hasHolders, markHolderText } from './holder-text.js';
import { jsonRecords, rowsIn } from './json-records.js';
import type { Omissions } from './omissions.js';
import { childrenOf, mergeTrees, type PathTree, type Trees } from './path-tree.js';
import { survey } from './read-outline.js';
import { orFault, type Samples } from './samples.js';
import { trailsTo } from './trails.js';
import { textAround, xmlRecords } from './xml-records.js';

/** A type of record, before its shape is known. With no `select`, it is the reader's default. */
export interface Choice {
  readonly name: string;
  readonly select?: string | { readonly [Format in FormatName]?: string };
  readonly isXml: boolean;
  readonly context: Context;
}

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
  const surveys = await surveyAll(samples, options, progress);
  await markAll(surveys, samples, options, progress);
  const trees = treesOf(surveys);
  const all = [...(trees.xml ? xmlRecords(trees.xml) : []), ...jsonCandidates(trees)];
  const largest = all.toSorted((a, b) => b.count - a.count).slice(0, MOST_TYPES);
  const selectors = new Set(all.map(({ selector }) => selector));
  for (const path of trees.xml ? textAround(trees.xml, selectors) : []) omissions.add('text', path);
  for (const candidate of all) if (!largest.includes(candidate)) omissions.add('type', candidate.selector);
  const taken = new Set<string>();
  return all
    .filter((candidate) => largest.includes(candidate))
    .map(({ name, selector }) => choiceOf(claim(name, taken), selectOf(selector, all.length === 1), selector, trees));
}

/** The user's selector, named after its last step that has a name. The survey is for what is around its records. */
export async function takeSelector(
  select: string,
  samples: Samples,
  options: ReadOptions,
  progress: Visitor['progress'],
): Promise<Choice> {
  // A mistake in it is to show before any input is read.
  defineModel({ [nameOf(select)]: { select } });
  const trees = treesOf(await surveyAll(samples, options, progress));
  return choiceOf(nameOf(select), select, select, trees);
}

function nameOf(select: string): string {
  const unfiltered = select.replace(/\[\s*[?@][^]*?\]/g, '');
  return unfiltered.match(/[\p{L}\p{N}_][\p{L}\p{N}\p{M}_-]*/gu)?.at(-1) ?? NO_NAME;
}

function choiceOf(name: string, select: Choice['select'], selector: string, trees: Trees): Choice {
  const isXml = !selector.startsWith('$');
  return { name, select, isXml, context: contextOf(trailsTo(select, trees), isXml) };
}

/** It is a pass of its own: to read an entry of a packed tar again at once would take a way through all before it. */
async function markAll(
  surveys: readonly (Survey | ReadError)[],
  samples: Samples,
  options: ReadOptions,
  progress: Visitor['progress'],
): Promise<void> {
  const trees = surveys.map((it) => (isSound(it) && it.format === 'xml' && hasHolders(it.tree) ? it.tree : undefined));
  if (!trees.some(Boolean)) return;
  let index = 0;
  for await (const item of samples) {
    if ('remark' in item) continue;
    const tree = trees.at(index++);
    if (tree) await markHolderText(tree, item.source, options, progress);
    if (index === trees.length) return;
  }
}

async function surveyAll(
  samples: Samples,
  options: ReadOptions,
  progress: Visitor['progress'],
): Promise<(Survey | ReadError)[]> {
  const surveys: (Survey | ReadError)[] = [];
  for await (const item of samples) {
    if ('remark' in item) continue;
    const watch: Visitor['progress'] = (event, context) =>
      item.isEnough() ? context.stop() : progress?.(event, context);
    const surveyed = await orFault(survey(item.source, options, watch), item);
    // An entry that was cut off by us has no fault.
    if (isSound(surveyed) || !item.isEnough()) surveys.push(surveyed);
  }
  // If any is sound, the pass that learns the records reports the faults of the others.
  if (surveys.length > 0 && !surveys.some(isSound)) throw surveys[0] as ReadError;
  return surveys;
}

function treesOf(surveys: readonly (Survey | ReadError)[]): Trees {
  const trees: Trees = {};
  for (const { format, tree } of surveys.filter(isSound)) {
    const known = trees[format];
    trees[format] = known ? mergeTrees(known, tree) : tree;
  }
  return trees;
}

/** Beside NDJSON, a JSON file is taken for more of the same: an array of such records, or a log of one line. */
function jsonCandidates({ json, ndjson }: Trees): Candidate[] {
  if (!ndjson) return json ? jsonRecords(json) : [];
  const rows = json ? [] : childrenOf(ndjson).flatMap((line) => rowsIn(line, '$', NO_NAME));
  // In NDJSON, a selector that starts so takes the lines for the items.
  const areMembers = rows.length > 0 && rows.every(({ selector }) => !selector.startsWith(TOP_ITEMS));
  return areMembers ? rows : [{ name: NO_NAME, selector: TOP_ITEMS, count: Infinity }];
}

/** JSONPath as one string serves NDJSON too. But only the default takes an array, lines, and a log of one line alike. */
function selectOf(selector: string, isAlone: boolean): Choice['select'] {
  if (selector === TOP_ITEMS) return isAlone ? undefined : { json: TOP_ITEMS, ndjson: '$' };
  return selector.startsWith('$') ? selector : { xml: selector };
}
