/** Says what a keyword expects, in words that follow "expected" or "must be". */
import type { ErrorObject } from 'ajv/dist/2020.js';
import { listOf } from '../model/schemas/subschemas.js';
import { EXACT_TYPE, canonical } from './keywords.js';

const MOST_ALTERNATIVES = 12;

const TYPES: Readonly<Record<string, string>> = {
  null: 'null',
  boolean: 'a boolean',
  string: 'a string',
  number: 'a number',
  integer: 'an integer',
  bigint: 'an integer',
  date: 'a date',
  array: 'a list',
  object: 'an object',
};

const count = (amount: unknown, noun: string): string => `${String(amount)} ${noun}${amount === 1 ? '' : 's'}`;
const types = (names: unknown): string[] => listOf(names).map((name) => TYPES[String(name)]);

const EXPECTATIONS: Readonly<Record<string, (setting: unknown, error: ErrorObject) => string | string[]>> = {
  type: types,
  [EXACT_TYPE]: types,
  const: (allowed) => canonical(allowed),
  enum: (allowed) => listOf(allowed).map(canonical),
  minimum: (limit) => `at least ${String(limit)}`,
  maximum: (limit) => `at most ${String(limit)}`,
  exclusiveMinimum: (limit) => `more than ${String(limit)}`,
  exclusiveMaximum: (limit) => `less than ${String(limit)}`,
  multipleOf: (step) => `a multiple of ${String(step)}`,
  minLength: (limit) => `at least ${count(limit, 'character')}`,
  maxLength: (limit) => `at most ${count(limit, 'character')}`,
  pattern: (pattern) => `text that matches /${String(pattern)}/`,
  format: (format) => `the format ${String(format)}`,
  formatMinimum: (limit) => `${String(limit)} or later`,
  formatMaximum: (limit) => `${String(limit)} or earlier`,
  formatExclusiveMinimum: (limit) => `later than ${String(limit)}`,
  formatExclusiveMaximum: (limit) => `earlier than ${String(limit)}`,
  minItems: (limit) => `a list of at least ${count(limit, 'item')}`,
  maxItems: (limit) => `a list of at most ${count(limit, 'item')}`,
  items: (_, { params }) => `a list of at most ${count(params.limit, 'item')}`,
  unevaluatedItems: (_, { params }) => `a list of at most ${count(params.limit, 'item')}`,
  uniqueItems: () => 'a list with no item twice',
  contains: (_, { params: { minContains, maxContains } }) =>
    maxContains === undefined
      ? `at least ${count(minContains, 'item')} of the kind that "contains" describes`
      : `${String(minContains)} to ${count(maxContains, 'item')} of the kind that "contains" describes`,
  minProperties: (limit) => `at least ${count(limit, 'field')}`,
  maxProperties: (limit) => `at most ${count(limit, 'field')}`,
  required: () => 'a value',
  dependentRequired: (_, { params }) => `a value, since there is ${canonical(params.property)}`,
  dependencies: (_, { params }) => `a value, since there is ${canonical(params.property)}`,
  additionalProperties: () => 'no field of this name',
  unevaluatedProperties: () => 'no field of this name',
  'false schema': () => 'no value here',
  not: () => 'a value that the schema does not rule out',
  oneOf: () => 'a value that fits only one of the alternatives',
};

/** The things that would have done, any one of them. It needs Ajv's `verbose` errors. */
export function expectationsOf(error: ErrorObject): string[] {
  return [EXPECTATIONS[error.keyword]?.(error.schema, error) ?? `a value that meets "${error.keyword}"`].flat();
}

/** "a, b or c" */
export function either(alternatives: readonly string[]): string {
  const words = [...new Set(alternatives)];
  const hidden = words.length - MOST_ALTERNATIVES;
  if (hidden > 1) words.splice(MOST_ALTERNATIVES, hidden, `one of ${hidden} more`);
  return words.length < 2 ? (words[0] ?? 'no value here') : `${words.slice(0, -1).join(', ')} or ${words.at(-1)}`;
}
