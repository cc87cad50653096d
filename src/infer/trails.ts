/** Finds the ways from the top of the samples to the records of a selector. Only names are compared, and no filter. */
import { ITEMS, type OutlineKey } from '../formats/outline.js';
import { defineModel, FORMATS, type TypeDefinition, typesOf } from '../model/model.js';
import { type JsonTest, memberStep } from '../model/selectors/jsonpath.js';
import type { Path } from '../model/selectors/selector.js';
import type { XmlTest } from '../model/selectors/xpath.js';
import { childrenOf, localName, type PathTree, type Trees } from './path-tree.js';

/** The input as a whole comes first, and the record last. */
export type Trail = readonly PathTree[];

type Test = XmlTest | JsonTest;

function fits(test: Test, key: OutlineKey): boolean {
  if (!('attributes' in test)) return test.key === undefined || test.key === key;
  return test.local === undefined || (typeof key === 'string' && test.local === localName(key));
}

/** `waiting` holds the indexes of the steps that the children of the trail's end may take. The outermost match wins. */
function follow(trail: Trail, steps: Path<Test>, waiting: readonly number[]): Trail[] {
  return childrenOf(trail[trail.length - 1]).flatMap((child) => {
    const taken = waiting.filter((index) => fits(steps[index].test, child.key)).map((index) => index + 1);
    if (taken.includes(steps.length)) return [[...trail, child]];
    const inside = new Set([...waiting.filter((index) => steps[index].anywhere), ...taken]);
    return inside.size > 0 ? follow([...trail, child], steps, [...inside]) : [];
  });
}

export function trailsTo(select: TypeDefinition['select'], trees: Trees): Trail[] {
  const [type] = typesOf(defineModel({ record: { select } }));
  return FORMATS.flatMap((format) => {
    const [tree, selector] = [trees[format], type[format]];
    if (!tree || !selector || selector.isDefault) return [];
    const paths: readonly Path<Test>[] = selector.paths;
    return paths.flatMap((steps) => follow([tree], steps, [0]));
  });
}

/** The path of a trail's end, as the reader writes that of what it skips. */
export function pathOf(trail: Trail, isXml: boolean): string {
  const keys = trail.slice(1).map(({ key }) => key);
  if (isXml) return keys.map((key) => `/${typeof key === 'string' ? key : '*'}`).join('');
  const step = (key: OutlineKey): string => (typeof key === 'string' ? memberStep(key) : key === ITEMS ? '[*]' : '.*');
  return `$${keys.slice(1).map(step).join('')}`;
}
