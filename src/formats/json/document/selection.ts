import type { JsonTest } from '../../../model/selectors/jsonpath.js';
import type { RecordType } from '../../../model/model.js';
import { valueAt } from '../../../model/pointer.js';
import { descend, link, type Step } from '../../../model/selectors/selector.js';
import type { Bracket } from '../tokens/lexer.js';

export type Steps = readonly Step<JsonTest>[];

export function rootSteps(types: readonly RecordType[], format: 'json' | 'ndjson'): Steps {
  return types.flatMap((type) => type[format]?.paths.map((path) => link(path, type)) ?? []);
}

/** Until the value is known, a filter passes any object. */
function passes(
  { key, array, filter }: JsonTest,
  name: string | number,
  bracket: Bracket | undefined,
  value?: unknown,
): boolean {
  if ((key !== undefined && key !== name) || (array !== undefined && array !== (bracket === '['))) return false;
  return !filter || (bracket === '{' && (value === undefined || valueAt(value, [filter.key]) === filter.value));
}

/** The last step that makes a value a record, if one does. */
export function select(
  steps: Steps,
  name: string | number,
  bracket: Bracket | undefined,
  value?: unknown,
): Step<JsonTest> | undefined {
  for (const step of steps) if (!step.next && passes(step.test, name, bracket, value)) return step;
  return undefined;
}

/** The steps that wait inside an object or array that is not a record. */
export function stepsInside(steps: Steps, name: string | number, bracket: Bracket): Steps {
  return descend(steps, (test) => passes(test, name, bracket));
}
