/**
 * Turns a discriminated union into a choice by its tag. It accepts the same values, but only the branch that was meant
 * is tried: the others add no issues, and a recursive union does not take exponential time.
 */
import { member } from '../model/pointer.js';
import { isObject, listOf, omit, schemasOf, type Schema, type SchemaObject } from '../model/schemas/subschemas.js';
import { referredBy, type Bundle } from './bundled.js';
import { canonical } from './keywords.js';

interface Route {
  readonly branch: Schema;
  readonly values: readonly unknown[];
  readonly required: boolean;
}

export function routeByTag(schema: SchemaObject, bundle: Bundle): SchemaObject {
  return ['anyOf', 'oneOf'].reduce((outer, keyword) => {
    const choice = choiceOf(outer, keyword, bundle);
    return choice ? { ...omit(outer, keyword), allOf: [...schemasOf(outer.allOf), choice] } : outer;
  }, schema);
}

function choiceOf(outer: SchemaObject, keyword: string, bundle: Bundle): SchemaObject | undefined {
  const branches = schemasOf(outer[keyword]).filter((branch) => factsOf(branch, bundle).every(allowsObjects));
  if (branches.length < 2) return undefined;
  for (const tag of factsOf(branches[0], bundle).flatMap(({ properties }) => Object.keys(properties ?? {}))) {
    const routes = branches.map((branch) => routeOf(branch, tag, bundle));
    const values = routes.flatMap((route) => route.values);
    if (routes.some((route) => route.values.length === 0)) continue;
    if (new Set(values.map(canonical)).size < values.length) continue;
    const required = listOf(outer.required).includes(tag) || routes.every((route) => route.required);
    return {
      if: { type: 'object', ...(!required && { required: [tag] }) },
      then: { ...tagged(tag, values), allOf: routes.map((it) => ({ if: tagged(tag, it.values), then: it.branch })) },
      else: { [keyword]: outer[keyword] },
    };
  }
  return undefined;
}

function tagged(tag: string, values: readonly unknown[]): SchemaObject {
  return { required: [tag], properties: { [tag]: { enum: values } } };
}

function routeOf(branch: Schema, tag: string, bundle: Bundle): Route {
  const facts = factsOf(branch, bundle);
  const ofTag = facts.flatMap(({ properties }) => factsOf(member(properties, tag), bundle));
  const lists = ofTag.map((fact) => ('const' in fact ? [fact.const] : listOf(fact.enum))).filter((it) => it.length > 0);
  return {
    branch,
    values: lists.sort((a, b) => a.length - b.length)[0] ?? [],
    required: facts.some((it) => listOf(it.required).includes(tag)) && !ofTag.some((it) => 'default' in it),
  };
}

/** The schema, and all others that a value must then meet too. */
function factsOf(schema: unknown, bundle: Bundle): SchemaObject[] {
  if (!isObject(schema)) return [];
  return [schema, ...[...referredBy(schema, bundle), ...schemasOf(schema.allOf)].flatMap((it) => factsOf(it, bundle))];
}

function allowsObjects({ type }: SchemaObject): boolean {
  return type === undefined || listOf(type).includes('object');
}
