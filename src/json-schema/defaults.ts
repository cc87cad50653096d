/**
 * Fills in defaults. Ajv's own way changes the value that it is given, leaves out unions, and takes an inherited
 * `constructor` for a value.
 */
import { member } from '../model/pointer.js';
import {
  isObject,
  isSchema,
  schemasOf,
  toRegExp,
  type Schema,
  type SchemaObject,
} from '../model/schemas/subschemas.js';
import { partsOf, referredBy } from './bundled.js';
import type { Validator } from './validator.js';

type Fill = (value: unknown) => unknown;

const unchanged: Fill = (value) => value;

/** Gives a function that returns a copy of a value with its defaults, or the value itself where none is missing. */
export function defaultsOf(validator: Validator): Fill {
  if (!partsOf(validator).some((schema) => 'default' in schema)) return unchanged;
  const fills = new Map<SchemaObject, Fill>();

  // Compiled at the first call, for a schema may be recursive.
  function fillOf(schema: unknown): Fill {
    if (!isObject(schema)) return unchanged;
    let inTurn: Fill[] | undefined;
    const fill: Fill =
      fills.get(schema) ?? ((value) => (inTurn ??= fillsOf(schema)).reduce((filled, next) => next(filled), value));
    fills.set(schema, fill);
    return fill;
  }

  function fillsOf(schema: SchemaObject): Fill[] {
    const inTurn = [...referredBy(schema, validator), ...schemasOf(schema.allOf)].map(fillOf);
    if (schema.properties ?? schema.patternProperties ?? schema.additionalProperties) inTurn.unshift(members(schema));
    if (schema.prefixItems ?? schema.items) inTurn.unshift(items(schema));
    if (isSchema(schema.if)) inTurn.push(conditional(schema.if, fillOf(schema.then), fillOf(schema.else)));
    return [...inTurn, ...[schema.anyOf, schema.oneOf].filter(Boolean).map((union) => firstFit(schemasOf(union)))];
  }

  function members({ properties, patternProperties, additionalProperties }: SchemaObject): Fill {
    const named = Object.entries(isObject(properties) ? properties : {});
    const known = new Map(named.map(([key, schema]) => [key, fillOf(schema)]));
    const defaults = named
      .map(([key, schema]) => [key, defaultOf(schema)] as const)
      .filter(([, it]) => it !== undefined);
    const patterns = Object.entries(isObject(patternProperties) ? patternProperties : {}).map(
      ([pattern, schema]) => [toRegExp(pattern), schema] as const,
    );
    const fillFor = (key: string): Fill =>
      known.get(key) ?? fillOf(patterns.find(([pattern]) => pattern.test(key))?.[1] ?? additionalProperties);
    return (value) => {
      if (!isObject(value)) return value;
      const missing = defaults.filter(([key]) => member(value, key) === undefined);
      const before = [...Object.entries(value), ...missing.map(([key, it]) => [key, structuredClone(it)] as const)];
      const after = before.map(([key, item]) => [key, fillFor(key)(item)] as const);
      return missing.length > 0 || after.some(([, item], i) => item !== before[i][1])
        ? Object.fromEntries(after)
        : value;
    };
  }

  function items(schema: SchemaObject): Fill {
    const [first, rest] = [schemasOf(schema.prefixItems).map(fillOf), fillOf(schema.items)];
    return (value) => {
      if (!Array.isArray(value)) return value;
      const filled = value.map((item, i) => (first[i] ?? rest)(item));
      return filled.some((item, i) => item !== value[i]) ? filled : (value as unknown[]); // Not `any[]`.
    };
  }

  function conditional(condition: Schema, then: Fill, otherwise: Fill): Fill {
    return (value) => (validator.errors(condition, value).length === 0 ? then(value) : otherwise(value));
  }

  function firstFit(branches: readonly Schema[]): Fill {
    return (value) => {
      for (const branch of branches) {
        const filled = fillOf(branch)(value);
        if (validator.errors(branch, filled).length === 0) return filled;
      }
      return value;
    };
  }

  function defaultOf(schema: unknown): unknown {
    if (!isObject(schema)) return undefined;
    if ('default' in schema) return schema.default;
    return [...referredBy(schema, validator), ...schemasOf(schema.allOf)].map(defaultOf).find((it) => it !== undefined);
  }

  return fillOf(validator.root);
}
