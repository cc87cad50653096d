/** Tells whether a value meets the condition of an `if`, as far as that is needed to choose how to read it. */
import { isContainer, member } from '../pointer.js';
import { toRegExp } from '../schemas/subschemas.js';
import type { Alternatives } from './alternatives.js';
import { constantsOf, type Keywords, type KeywordSchema } from './keywords.js';
import { PRESENT } from './unions.js';

/** Undefined where it depends on a part that has not been bound yet. */
type Truth = boolean | undefined;

function every(truths: readonly Truth[]): Truth {
  return truths.includes(false) ? false : truths.includes(undefined) ? undefined : true;
}

function not(truth: Truth): Truth {
  return truth === undefined ? undefined : !truth;
}

function hasType({ type }: Keywords, value: unknown): boolean {
  const isOf = (name: string): boolean => {
    if (typeof value === 'bigint') return ['bigint', 'integer', 'number'].includes(name);
    if (name === 'integer') return Number.isInteger(value);
    return name === (value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value);
  };
  return type === undefined || value instanceof Date || [type].flat().some(isOf);
}

function isInBounds(schema: Keywords, value: unknown): boolean {
  if (typeof value === 'string') {
    const { minLength = 0, maxLength = Infinity, pattern } = schema;
    const { length } = [...value];
    return length >= minLength && length <= maxLength && (pattern === undefined || toRegExp(pattern).test(value));
  }
  if (typeof value !== 'number' && typeof value !== 'bigint') return true;
  const { minimum = -Infinity, maximum = Infinity, exclusiveMinimum = -Infinity, exclusiveMaximum = Infinity } = schema;
  return value >= minimum && value <= maximum && value > exclusiveMinimum && value < exclusiveMaximum;
}

function isAllowed(schema: Keywords, value: unknown): Truth {
  const constants = constantsOf(schema);
  if (!constants) return true;
  if (isContainer(value)) return undefined;
  return constants.includes(value) || (typeof value === 'bigint' && constants.includes(Number(value)));
}

function memberTruths({ required = [], properties = {} }: Keywords, value: unknown, all: Alternatives): Truth[] {
  if (!isContainer(value)) return [];
  const has = (key: string): boolean => member(value, key) !== undefined;
  const present = Object.entries(properties).filter(([key]) => has(key));
  return [...required.map(has), ...present.map(([key, inner]) => holds(inner, value[key], all))];
}

/** Keywords that are not known here are taken to hold. The validator has the last word in any case. */
export function holds(condition: KeywordSchema, value: unknown, all: Alternatives): Truth {
  if (value === PRESENT) return undefined;
  const meets = (schema: Keywords): Truth =>
    every([
      hasType(schema, value) && isInBounds(schema, value),
      isAllowed(schema, value),
      schema.not === undefined || not(holds(schema.not, value, all)),
      ...memberTruths(schema, value, all),
    ]);
  return not(every(all.of(condition).map((alternative) => not(meets(alternative)))));
}

/** Whether two conditions ask for different constants in one field, as the cases of a tag do. */
export function excludeEachOther(first: KeywordSchema, second: KeywordSchema, all: Alternatives): boolean {
  const [[one, ...others], [two, ...more]] = [all.of(first), all.of(second)];
  if (!one || !two || others.length + more.length > 0) return false;
  const constantsAt = (schema: Keywords, key: string): unknown[] | undefined => {
    const lists = all.of(all.combiner.forKey(schema, key)).map(constantsOf);
    return lists.includes(undefined) ? undefined : lists.flat();
  };
  return Object.keys(one.properties ?? {}).some((key) => {
    const [ours, theirs] = [constantsAt(one, key), constantsAt(two, key)];
    return ours && theirs && !ours.some((constant) => theirs.includes(constant));
  });
}
