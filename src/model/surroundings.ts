/** Compiles what a type says of its surroundings: the fields that come from outside, and the type that it may lie in. */
import { didYouMean, quote } from '../diagnostics/wording.js';
import { memberPlan, shapeOf, type Field, type ObjectShape, type Plan } from './plans/plan.js';
import { bestObject } from './plans/unions.js';
import { isContainer } from './pointer.js';
import { parseJsonOuter, parseXmlOuter, type OuterPath } from './selectors/outer-path.js';

/** For each field, one path for all formats that it fits, or one for each. That of JSON serves NDJSON too. */
export type OuterPaths = Readonly<Record<string, string | { readonly xml?: string; readonly json?: string }>>;

export interface OuterField {
  readonly key: string;
  /** The position of its type in the model. */
  readonly owner: number;
  readonly path: OuterPath;
  /** Undefined where the schema says nothing of it. */
  readonly plan: Plan | undefined;
  readonly required: boolean;
}

/** A type's outer fields in one format. */
export interface Outer {
  readonly fields: readonly OuterField[];
  /** The plan of what is written in the record itself. */
  readonly ownPlan: Plan | undefined;
  /** Where the type is a union of objects, a branch for each. */
  readonly union: { readonly plan: Plan; readonly branches: ReadonlyMap<ObjectShape, Branch> } | undefined;
}

/** One object of a union: the outer fields as it has them, and what it leaves to the record itself. */
export interface Branch {
  readonly fields: readonly OuterField[];
  readonly ownShape: ObjectShape;
}

type Syntax = 'xml' | 'json';

function pathsOf(given: OuterPaths[string], only: Syntax | undefined): { xml?: string; json?: string } {
  if (typeof given === 'string') {
    const syntax = given.startsWith('$') ? 'json' : /^\s*\//.test(given) ? 'xml' : only;
    return syntax ? { [syntax]: given } : { xml: given, json: given };
  }
  const entries = isContainer(given) ? Object.entries(given).filter(([, path]) => path !== undefined) : [];
  if (entries.length === 0 || entries.some(([key, path]) => !['xml', 'json'].includes(key) || typeof path !== 'string'))
    throw new TypeError('a path must be a string, or { xml?, json? } of strings');
  return given;
}

function fieldIn(shape: ObjectShape, key: string): Field | undefined {
  const plan = memberPlan(shape, key);
  return plan && (shape.fields.get(key) ?? { key, plan, required: false });
}

function branchOf(shape: ObjectShape, fields: readonly OuterField[]): Branch {
  const own = [...shape.fields].filter(([key]) => !fields.some((field) => field.key === key));
  return {
    fields: fields.map((field) => ({ ...field, required: false, ...fieldIn(shape, field.key) })),
    ownShape: { ...shape, fields: new Map(own) },
  };
}

/** A field as the first of a record's shapes has it that does. */
export function fieldOf(plan: Plan | undefined, key: string): Field | undefined {
  for (const shape of plan?.shapes ?? []) {
    const field = shape.kind === 'object' ? fieldIn(shape, key) : undefined;
    if (field) return field;
  }
  return undefined;
}

/** The same fields, for a type with this plan. */
export function withPlan(outer: Pick<Outer, 'fields'> | undefined, plan: Plan | undefined): Outer | undefined {
  if (!outer) return undefined;
  const fields = outer.fields.map((field) => ({ ...field, ...fieldOf(plan, field.key) }));
  if (!plan) return { fields, ownPlan: undefined, union: undefined };
  const branches = new Map<ObjectShape, Branch>();
  const shapes = plan.shapes.map((shape) => {
    if (shape.kind !== 'object') return shape;
    const branch = branchOf(shape, fields);
    branches.set(shape, branch);
    return branch.ownShape;
  });
  const isUnion = branches.size > 1 && !shapeOf(plan, 'any');
  return { fields, ownPlan: { ...plan, shapes }, union: isUnion ? { plan, branches } : undefined };
}

/**
 * The branch of a union that a record fits best. Its own fields and its outer ones both count, by what they would be
 * bound to. `ownValues` gives those in the order of the shape's fields.
 */
export function chooseBranch(
  { plan, branches }: NonNullable<Outer['union']>,
  ownValues: (shape: ObjectShape) => unknown[],
  outerValue: (field: OuterField, index: number) => unknown,
): Branch | undefined {
  const best = bestObject(plan, (shape) => {
    const { fields, ownShape } = branches.get(shape) ?? branchOf(shape, []);
    const own = ownValues(ownShape).values();
    return Array.from(shape.fields.keys(), (key) => {
      const index = fields.findIndex((field) => field.key === key);
      return index < 0 ? own.next().value : outerValue(fields[index], index);
    });
  });
  return best && branches.get(best);
}

/** `only` is set where the type's selector is for one syntax, so that a path need not fit the other. */
export function compileOuter(
  paths: OuterPaths,
  owner: number,
  plan: Plan | undefined,
  only: Syntax | undefined,
): Record<Syntax, Outer | undefined> {
  if (!isContainer(paths) || Array.isArray(paths)) throw new TypeError('outer must map fields to paths');
  const compile = (syntax: Syntax, parse: (path: string) => OuterPath): Outer | undefined => {
    const fields = Object.entries(paths).flatMap(([key, given]) => {
      try {
        const path = pathsOf(given, only)[syntax];
        return path === undefined ? [] : [{ key, owner, path: parse(path), plan: undefined, required: false }];
      } catch (error) {
        if (error instanceof TypeError) error.message = `outer field ${quote(key)}: ${error.message}`;
        throw error;
      }
    });
    return fields.length > 0 ? withPlan({ fields }, plan) : undefined;
  };
  return { xml: compile('xml', parseXmlOuter), json: compile('json', parseJsonOuter) };
}

/** The names of the types that a type may lie in, from the nearest outwards. */
export function enclosingTypes(name: string, all: Readonly<Record<string, { readonly within?: string }>>): string[] {
  const chain = [name];
  for (let within = all[name].within; within !== undefined; within = all[within]?.within) {
    if (typeof within !== 'string') throw new TypeError('within must be the name of a type');
    if (!Object.hasOwn(all, within))
      throw new TypeError(
        `within names ${quote(within)}, which is not in the model${didYouMean(within, Object.keys(all))}`,
      );
    if (chain.includes(within)) throw new TypeError(`within leads in a circle: ${[...chain, within].join(' in ')}`);
    chain.push(within);
  }
  return chain.slice(1);
}

export function labelFields(label: unknown): readonly string[] {
  const fields: unknown[] = Array.isArray(label) ? label : [label];
  if (fields.length > 0 && fields.every((field) => typeof field === 'string')) return [...new Set(fields)];
  throw new TypeError('label must be the name of a field, or a list of such names');
}
