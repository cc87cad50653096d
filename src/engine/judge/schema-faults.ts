import type { StandardSchemaV1 } from '@standard-schema/spec';
import { fault, type Fault } from '../../diagnostics/fault.js';
import { alternatives } from '../../diagnostics/wording.js';
import type { Spot } from '../../formats/binding.js';
import type { RecordType } from '../../model/model.js';
import { ANYTHING, isOfType, itemPlan, type ObjectShape, type Plan, type Shape } from '../../model/plans/plan.js';
import { fieldName, isContainer, toPointer, valueAt, type Keys } from '../../model/pointer.js';
import { chooseObject, closestBranches } from '../../model/plans/unions.js';

/** What zod, valibot and arktype add to a standard issue. */
interface LibraryIssue extends StandardSchemaV1.Issue {
  readonly code?: string;
  readonly kind?: string;
  readonly expected?: unknown;
  readonly keys?: readonly string[];
  readonly errors?: unknown;
  readonly issues?: readonly LibraryIssue[];
}

interface Issue {
  readonly keys: Keys;
  readonly original: LibraryIssue;
}

const TYPE_NAMES: Readonly<Record<Shape['kind'], string>> = {
  string: 'a string',
  number: 'a number',
  integer: 'an integer',
  bigint: 'an integer',
  boolean: 'a boolean',
  date: 'a date',
  list: 'a list',
  object: 'an object',
  any: 'anything',
};

/** Of a failed union, the issues of the one branch that was meant, if that is clear: it got furthest inside. */
function meantBranch({ code, errors, issues }: LibraryIssue): readonly LibraryIssue[] | undefined {
  // zod lists the issues of each branch; valibot lists all in one, as if each were a branch.
  const branches = code === 'invalid_union' ? (errors as LibraryIssue[][]) : issues?.map((issue) => [issue]);
  const best = closestBranches(branches ?? [], ({ path }) => !path?.length);
  return best.length === 1 ? best[0] : undefined;
}

/** One issue for each place. */
function flatten(original: LibraryIssue, base: Keys): Issue[] {
  const own = Array.from(original.path ?? [], (segment) => (typeof segment === 'object' ? segment.key : segment));
  const keys = [...base, ...own.map((key) => (typeof key === 'number' ? key : String(key)))];
  if (original.code === 'unrecognized_keys' && original.keys) {
    return original.keys.map((key) => ({ keys: [...keys, key], original }));
  }
  return meantBranch(original)?.flatMap((inner) => flatten(inner, keys)) ?? [{ keys, original }];
}

/** The plan at the end of some keys, and the shape of the object that has the last key. */
function follow(root: Plan | undefined, input: unknown, keys: Keys): { plan?: Plan; owner?: ObjectShape } {
  let [plan, value, owner]: [Plan | undefined, unknown, ObjectShape | undefined] = [root, input, undefined];
  for (const key of keys) {
    const list = Array.isArray(value) ? plan?.shapes.find((shape) => shape.kind === 'list') : undefined;
    owner = plan && isContainer(value) && !list ? chooseObject(plan, value) : undefined;
    plan = list ? itemPlan(list, Number(key)) : (owner?.fields.get(String(key))?.plan ?? owner?.rest);
    value = valueAt(value, [key]);
  }
  return { plan, owner };
}

/** What the value should have been, if its type is the trouble. */
function expectedType(plan: Plan | undefined, value: unknown, issue: LibraryIssue): string | undefined {
  if (!plan) {
    // Without a plan, only the library can tell.
    const isType = issue.code === 'invalid_type' || issue.code === 'domain' || issue.kind === 'schema';
    const expected = String(issue.expected).toLowerCase().replace(/^an? /, '').replace('array', 'list');
    return isType && Object.hasOwn(TYPE_NAMES, expected) ? TYPE_NAMES[expected as Shape['kind']] : undefined;
  }
  if (plan === ANYTHING || (value === null && plan.nullable)) return undefined;
  if (plan.shapes.some((shape) => isOfType(shape, value))) return undefined;
  return alternatives([
    ...new Set(plan.shapes.map(({ kind }) => TYPE_NAMES[kind])),
    ...(plan.nullable ? ['null'] : []),
  ]);
}

/** The library's words, without its habits: a capital, a stock opening, and the value, which we add ourselves. */
function reasonOf({ message }: LibraryIssue): string {
  return message
    .replace(/^Invalid \w+: (?=[Ee]xpected)/, '')
    .replace(/ (but received .*|\(was .*\))$/s, '')
    .replace(/^[A-Z](?=[a-z ])/, (capital) => capital.toLowerCase());
}

/** The code comes from the plan and the value, not from the library, so that a fault has the same code in each. */
function classify({ keys, original }: Issue, type: RecordType, input: unknown, spot: Spot): Fault {
  const field = fieldName(keys, type.name);
  const found = valueAt(input, keys);
  const { plan, owner } = follow(type.plan, input, keys);
  const known = owner?.fields.get(String(keys.at(-1)));

  if (found === undefined && (owner ? known?.required : isContainer(valueAt(input, keys.slice(0, -1))))) {
    return fault('model/missing-field', { field }, spot.start, spot.end);
  }
  if (found !== undefined && ((owner?.strict && !known) || original.code === 'unrecognized_keys')) {
    const parameters = { field, reason: 'the schema allows no such field', found: undefined };
    return fault('model/invalid', parameters, spot.name.start, spot.name.end);
  }
  const expected = found === undefined ? undefined : expectedType(plan, found, original);
  return expected
    ? fault('model/type', { field, expected, found }, spot.start, spot.end)
    : fault('model/invalid', { field, reason: reasonOf(original), found }, spot.start, spot.end);
}

/** The same for two faults that say the same of one part. */
export function identityOf({ code, path = [], parameters }: Fault): string {
  return `${code} ${toPointer(path)} ${'reason' in parameters ? String(parameters.reason) : ''}`;
}

/** Turns a schema's issues with `input` into faults, each at its own place. */
export function issueFaults(
  issues: readonly StandardSchemaV1.Issue[],
  type: RecordType,
  input: unknown,
  spotAt: (keys: Keys) => Spot,
): Fault[] {
  const faults = new Map<string, Fault>();
  for (const issue of Array.from(issues).flatMap((original) => flatten(original, []))) {
    const { keys } = issue;
    const found = { ...classify(issue, type, input, spotAt(keys)), path: keys, value: valueAt(input, keys) };
    // A value of the wrong type often breaks its other rules too. That is one fault.
    faults.set(identityOf(found), found);
  }
  return [...faults.values()];
}
