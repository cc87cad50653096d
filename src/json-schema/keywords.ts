/**
 * The keywords that we put in place of Ajv's own. Those do not know bigints, refuse 19.99 as a multiple of 0.01, and
 * compare objects by calling what they hold under `valueOf` or `toString`.
 */
import { type Ajv2020, _ } from 'ajv/dist/2020.js';
import { isObject, listOf } from '../model/schemas/subschemas.js';

type Numeric = number | bigint;
type Test = (value: unknown) => boolean;

/** Ajv gives `type` itself a meaning that cannot be replaced, so ours has another name. */
export const EXACT_TYPE = 'exactType';

const isNumeric = (value: unknown): value is Numeric => typeof value === 'number' || typeof value === 'bigint';
const isInteger: Test = (value) => typeof value === 'bigint' || Number.isInteger(value);

const TYPES: Readonly<Record<string, Test>> = {
  null: (value) => value === null,
  boolean: (value) => typeof value === 'boolean',
  string: (value) => typeof value === 'string',
  number: (value) => typeof value === 'bigint' || Number.isFinite(value),
  integer: isInteger,
  bigint: isInteger,
  date: (value) => value instanceof Date && !Number.isNaN(value.getTime()),
  array: Array.isArray,
  object: isObject,
};

/** A text that two values share exactly if JSON Schema calls them equal. */
export function canonical(value: unknown): string {
  if (typeof value === 'number' && Number.isInteger(value)) return String(BigInt(value));
  if (typeof value === 'string' || value instanceof Date) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(canonical).join()}]`;
  if (!isObject(value)) return String(value);
  const keys = Object.keys(value).sort();
  return `{${keys.map((key) => `${JSON.stringify(key)}:${canonical(value[key])}`).join()}}`;
}

function decimal(value: Numeric): { digits: bigint; exponent: number } {
  const [mantissa, power = '0'] = String(value).split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return { digits: BigInt(whole + fraction), exponent: Number(power) - fraction.length };
}

function isMultiple(value: Numeric, step: Numeric): boolean {
  if (typeof value === 'number' && !Number.isFinite(value)) return false;
  const [a, b] = [decimal(value), decimal(step)];
  const scale = 10n ** BigInt(Math.abs(a.exponent - b.exponent));
  return (a.exponent > b.exponent ? (a.digits * scale) % b.digits : a.digits % (b.digits * scale)) === 0n;
}

function numeric(holds: (value: Numeric, limit: Numeric) => boolean): (limit: unknown) => Test {
  return (limit) => (value) => !isNumeric(value) || !isNumeric(limit) || holds(value, limit);
}

function among(allowed: readonly unknown[]): Test {
  const same = new Set(allowed);
  const equal = new Set(allowed.map(canonical));
  return (value) => same.has(value) || equal.has(canonical(value));
}

function ofType(names: unknown): Test {
  const tests = listOf(names).map((name) => TYPES[String(name)]);
  return tests.length === 1 ? tests[0] : (value) => tests.some((test) => test(value));
}

const KEYWORDS: Readonly<Record<string, (setting: unknown) => Test>> = {
  [EXACT_TYPE]: ofType,
  const: (allowed) => among([allowed]),
  enum: (allowed) => among(listOf(allowed)),
  minimum: numeric((value, limit) => value >= limit),
  maximum: numeric((value, limit) => value <= limit),
  exclusiveMinimum: numeric((value, limit) => value > limit),
  exclusiveMaximum: numeric((value, limit) => value < limit),
  multipleOf: numeric(isMultiple),
  uniqueItems: (on) => (value) => !on || !Array.isArray(value) || new Set(value.map(canonical)).size === value.length,
};

export function addExactKeywords(ajv: Ajv2020): void {
  for (const [keyword, makeTest] of Object.entries(KEYWORDS)) {
    ajv.removeKeyword(keyword).addKeyword({
      keyword,
      code: (context) => {
        const test = context.gen.scopeValue('func', { ref: makeTest(context.schema) });
        context.pass(_`${test}(${context.data})`);
      },
    });
  }
}
