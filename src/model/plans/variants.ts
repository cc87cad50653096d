/**
 * Gives an object the fields that its clauses name: those of `if`, `then`, `else` and `dependentSchemas`. Where a
 * field's type depends on a condition, the object becomes a union, with one variant for each way that it can go.
 */
import type { Alternatives } from './alternatives.js';
import { otherKeysSchema } from './combiner.js';
import { excludeEachOther, holds } from './conditions.js';
import {
  constantsOf,
  hasKeywords,
  impliedTypes,
  type Alternative,
  type Clause,
  type KeywordSchema,
} from './keywords.js';
import type { ObjectShape } from './plan.js';

export interface Variant extends Alternative {
  readonly applies?: ObjectShape['applies'];
}

/** An object, with some of its conditions taken to be met or not. */
interface Case {
  readonly object: Alternative;
  readonly met: readonly KeywordSchema[];
  readonly unmet: readonly KeywordSchema[];
}

/** Conditions that do not exclude each other multiply. Past this many cases a field is the union of its types. */
const MOST_CASES = 256;

function withInner(clauses: readonly Clause[]): Clause[] {
  const inner = ({ then, otherwise }: Clause): Clause[] =>
    [...then, ...otherwise].flatMap((it) => withInner(it.clauses));
  return clauses.flatMap((clause) => [clause, ...inner(clause)]);
}

function branchesOf(clauses: readonly Clause[]): Alternative[] {
  return withInner(clauses).flatMap(({ then, otherwise }) => [...then, ...otherwise]);
}

function schemasAt(objects: readonly Alternative[], key: string): KeywordSchema[] {
  return objects.flatMap(({ properties = {} }) => (Object.hasOwn(properties, key) ? [properties[key]] : []));
}

function namedTypes(schema: KeywordSchema, all: Alternatives): string[] {
  return all
    .of(schema)
    .flatMap(impliedTypes)
    .filter((type) => type !== 'any');
}

/** Whether the branches of a clause change how some part of the object is read. */
function isDecisive(clause: Clause, object: Alternative, all: Alternatives): boolean {
  const isDisputed = (key: string): boolean => {
    const schemas = [all.combiner.forKey(object, key), ...schemasAt(branchesOf(object.clauses), key)];
    const claims = schemas.map((schema) => namedTypes(schema, all)).filter((types) => types.length > 0);
    const types = new Set(claims.flat());
    return claims.length > 1 && (types.size > 1 || types.has('object') || types.has('array'));
  };
  return branchesOf([clause]).some(
    ({ properties = {}, patternProperties, additionalProperties }) =>
      patternProperties ?? (hasKeywords(additionalProperties) || Object.keys(properties).some(isDisputed)),
  );
}

function split({ object, met, unmet }: Case, { condition, then, otherwise }: Clause, all: Alternatives): Case[] {
  // What a branch requires or forbids is left to the validator.
  const take = (branches: readonly Alternative[]): Alternative[] =>
    branches.flatMap(({ properties, patternProperties, additionalProperties, clauses }) => {
      const members = { properties, patternProperties, additionalProperties: additionalProperties || undefined };
      return all.combiner.intersect(object, { ...members, clauses });
    });
  const isPossible = !met.some((other) => excludeEachOther(other, condition, all));
  return [
    ...take(isPossible ? then : []).map((taken) => ({ object: taken, met: [...met, condition], unmet })),
    ...take(otherwise).map((taken) => ({ object: taken, met, unmet: isPossible ? [...unmet, condition] : unmet })),
  ];
}

function casesOf(object: Alternative, all: Alternatives): Case[] {
  const decisive = new Set(withInner(object.clauses).filter((clause) => isDecisive(clause, object, all)));
  const open: Case[] = [{ object, met: [], unmet: [] }];
  const done: Case[] = [];
  for (let next; (next = open.shift());) {
    const [clause, ...clauses] = next.object.clauses.filter((it) => decisive.has(it));
    if (!clause || open.length + done.length >= MOST_CASES) done.push(next);
    else open.push(...split({ ...next, object: { ...next.object, clauses } }, clause, all));
  }
  return done;
}

/** A field that any clause names is read in every case, or the validator would never see it. */
function withNamedFields(object: Alternative, clauses: readonly Clause[], all: Alternatives): Alternative {
  const { combiner } = all;
  const branches = branchesOf(clauses);
  const conditions = withInner(clauses).flatMap(({ condition }) => all.of(condition));
  const naming = [...branches, ...conditions, ...conditions.flatMap(({ not = true }) => all.of(not))];
  // An object that names no field holds any.
  if (![object, ...naming].some(({ properties }) => properties)) return object;

  const tellsType = (schema: KeywordSchema): boolean => namedTypes(schema, all).length > 0;
  // A value that differs from the constant of a condition is no worse for it.
  const withoutConstants = (schema: KeywordSchema): KeywordSchema =>
    all.of(schema).every(constantsOf) && tellsType(schema) ? combiner.ofTypes(namedTypes(schema, all)) : schema;
  const schemaOf = (key: string): KeywordSchema => {
    const own = combiner.forKey(object, key);
    if (tellsType(own)) return own;
    const offered = [
      ...schemasAt(branches, key),
      ...schemasAt(naming.slice(branches.length), key).map(withoutConstants),
    ];
    const typed = offered.filter(tellsType);
    return combiner.all([...(typed.length > 0 ? [combiner.any(typed)] : offered), own]);
  };
  const keys = naming.flatMap(({ properties = {}, required = [] }) => [...Object.keys(properties), ...required]);
  // A condition alone does not close an object to other keys.
  const isOpen = ![object, ...branches].some(({ properties }) => properties) && otherKeysSchema(object) === undefined;
  return {
    ...object,
    ...(isOpen && { additionalProperties: true }),
    properties: { ...object.properties, ...Object.fromEntries(keys.map((key) => [key, schemaOf(key)])) },
  };
}

export function variantsOf(alternative: Alternative, all: Alternatives): Variant[] {
  if (alternative.clauses.length === 0) return [{ ...alternative, applies: undefined }];
  const cases = casesOf(alternative, all);
  return cases.map(({ object, met, unmet }) => ({
    ...withNamedFields(object, alternative.clauses, all),
    applies: (fields) =>
      met.every((condition) => holds(condition, fields, all) !== false) &&
      unmet.every((condition) => holds(condition, fields, all) !== true),
  }));
}
