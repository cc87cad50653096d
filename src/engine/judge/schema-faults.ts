/** Turns the issues that a schema has with a record into faults, with our codes and at their own places. */
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { fault, MOST_FAULTS, type Fault } from '../../diagnostics/fault.js';
import { alternatives } from '../../diagnostics/wording.js';
import type { Spot } from '../../formats/spots.js';
import { isStockMessage, reasonOf } from '../../model/messages.js';
import { formatAdvice, notationAdvice } from '../../model/notation/advice.js';
import type { Notation } from '../../model/notation/notation.js';
import type { RecordType } from '../../model/model.js';
import {
  isOfType,
  isScalar,
  itemPlan,
  memberPlan,
  shapeOf,
  type ObjectShape,
  type Plan,
  type Shape,
} from '../../model/plans/plan.js';
import { fieldName, isContainer, toPointer, valueAt, type Keys } from '../../model/pointer.js';
import { chooseObject, closestBranches } from '../../model/plans/unions.js';
import { convertText } from '../../model/scalars.js';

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

/** A fault before its spot is known. It points at the value there, or at its name. */
interface Unplaced extends Pick<Fault, 'code' | 'parameters' | 'value'> {
  readonly path: Keys;
  readonly blamesName: boolean;
  readonly plan: Plan | undefined;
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

/** zod's codes for a rule that a value breaks after it has passed, or been given, its type. */
const RULE_CODES = ['too_small', 'too_big', 'not_multiple_of', 'invalid_format', 'custom'];

function keysOf({ path = [] }: LibraryIssue): Keys {
  const keys = Array.from(path, (segment) => (typeof segment === 'object' ? segment.key : segment));
  return keys.map((key) => (typeof key === 'number' ? key : String(key)));
}

/** Of a failed union, the issues of the one branch that was meant, if that is clear: it got furthest inside. */
function meantBranch(
  { code, errors, issues }: LibraryIssue,
  keys: Keys,
  input: unknown,
): readonly LibraryIssue[] | undefined {
  // zod lists the issues of each branch; valibot lists all in one, as if each were a branch.
  const branches = code === 'invalid_union' ? (errors as LibraryIssue[][]) : issues?.map((issue) => [issue]);
  // An item of `#children` has one key, so a branch that lacks another is not for it.
  const lacksKey = (issue: LibraryIssue): boolean =>
    keys.at(-2) === '#children' && valueAt(input, [...keys, keysOf(issue)[0]]) === undefined;
  const best = closestBranches(branches ?? [], (issue) => !issue.path?.length || lacksKey(issue));
  return best.length === 1 ? best[0] : undefined;
}

/** One issue for each place. */
function flatten(original: LibraryIssue, base: Keys, input: unknown): Issue[] {
  const keys = [...base, ...keysOf(original)];
  if (original.code === 'unrecognized_keys' && original.keys) {
    return original.keys.map((key) => ({ keys: [...keys, key], original }));
  }
  return meantBranch(original, keys, input)?.flatMap((inner) => flatten(inner, keys, input)) ?? [{ keys, original }];
}

/** The plan at the end of some keys, and the shape of the object that has the last key. */
function follow(root: Plan | undefined, input: unknown, keys: Keys): { plan?: Plan; owner?: ObjectShape } {
  let [plan, value, owner]: [Plan | undefined, unknown, ObjectShape | undefined] = [root, input, undefined];
  for (const key of keys) {
    const list = Array.isArray(value) ? plan?.shapes.find((shape) => shape.kind === 'list') : undefined;
    owner = plan && isContainer(value) && !list ? chooseObject(plan, value) : undefined;
    plan = list ? itemPlan(list, Number(key)) : owner && memberPlan(owner, String(key));
    value = valueAt(value, [key]);
  }
  return { plan, owner };
}

/** Whether the schema got a value of the right type, though the input has another, as under `z.coerce`. */
function wasConverted(plan: Plan, value: unknown, { code = '' }: LibraryIssue, notation: Notation): boolean {
  if (RULE_CODES.includes(code)) return true;
  if (code === 'invalid_type' || typeof value !== 'string') return false;
  const converted = convertText(plan, value, notation);
  return plan.shapes.some(
    (shape) => isScalar(shape) && (shape.asWritten || shape.coerces) && isOfType(shape, converted),
  );
}

/** What the value should have been, if its type is the trouble. */
function expectedType(
  plan: Plan | undefined,
  value: unknown,
  issue: LibraryIssue,
  notation: Notation,
): string | undefined {
  if (!plan) {
    // Without a plan, only the library can tell.
    const isType = issue.code === 'invalid_type' || issue.code === 'domain' || issue.kind === 'schema';
    const expected = String(issue.expected).toLowerCase().replace(/^an? /, '').replace('array', 'list');
    return isType && Object.hasOwn(TYPE_NAMES, expected) ? TYPE_NAMES[expected as Shape['kind']] : undefined;
  }
  if (value === null && plan.nullable) return undefined;
  if (plan.shapes.some((shape) => isOfType(shape, value)) || wasConverted(plan, value, issue, notation))
    return undefined;
  return alternatives([
    ...new Set(plan.shapes.map(({ kind }) => TYPE_NAMES[kind])),
    ...(plan.nullable ? ['null'] : []),
  ]);
}

function asksForDateOrBigInt(issue: LibraryIssue): boolean {
  const inner = issue.code === 'invalid_union' ? (issue.errors as LibraryIssue[][]).flat() : [];
  const expected = typeof issue.expected === 'string' ? issue.expected : issue.code ? '' : issue.message;
  return /\b(?:date|bigint)\b/i.test(expected) || inner.some(asksForDateOrBigInt);
}

/** Without a plan nothing is converted, so a date or an integer may be refused although it is written well. */
function shapeAdvice({ planAdvice }: RecordType, found: unknown, issue: LibraryIssue): { advice: string } | undefined {
  const isUnconverted = (typeof found === 'string' || typeof found === 'number') && asksForDateOrBigInt(issue);
  if (planAdvice === undefined || !isUnconverted) return undefined;
  return { advice: `the schema does not tell its shape, so no date or bigint is made for it; ${planAdvice}` };
}

function parentAdvice({ name, isParent }: RecordType, found: unknown): { advice: string } | undefined {
  if (!isParent || !Array.isArray(found) || found.length > 0) return undefined;
  return { advice: `the schema sees each ${name} without the records within it, so their list is empty` };
}

/** The code comes from the plan and the value, not from the library, so that a fault has the same code in each. */
function classify({ keys, original }: Issue, type: RecordType, input: unknown, notation: Notation): Unplaced {
  const field = fieldName(keys, type.name);
  const found = valueAt(input, keys);
  const { plan, owner } = follow(type.plan, input, keys);
  const known = owner?.fields.get(String(keys.at(-1)));
  const vendor = type.schema?.['~standard'].vendor;
  const ownWords = isStockMessage(original, vendor) ? undefined : { reason: original.message };
  const unplaced = ({ code, parameters }: Fault, blamesName = false): Unplaced => ({
    code,
    parameters,
    path: keys,
    value: found,
    blamesName,
    plan,
  });
  // A function may have made more items than were written.
  const isMissing = owner ? known?.required : isContainer(valueAt(input, keys.slice(0, -1))) && !plan?.asWritten;

  if (found === undefined && isMissing) {
    return unplaced(fault('model/missing-field', { field, ...ownWords }, 0, 0));
  }
  if (found !== undefined && ((owner?.strict && !known) || original.code === 'unrecognized_keys')) {
    const parameters = { field, reason: 'the schema allows no such field', found: undefined, ...ownWords };
    return unplaced(fault('model/invalid', parameters, 0, 0), true);
  }
  const expected = found === undefined ? undefined : expectedType(plan, found, original, notation);
  const advice = shapeAdvice(type, found, original) ?? parentAdvice(type, found);
  return expected
    ? unplaced(fault('model/type', { field, expected, found, ...ownWords, ...advice }, 0, 0))
    : unplaced(fault('model/invalid', { field, reason: reasonOf(original, vendor), found, ...advice }, 0, 0));
}

/** The parameters of a fault, with what its hint can say of how the value was written. */
function withAdvice(
  { code, parameters, value, plan }: Unplaced,
  { writtenAs, isEmpty, outerPath }: Spot,
  notation: Notation,
): object {
  const isMissing = code === 'model/missing-field';
  if (isMissing && writtenAs !== undefined) return { ...parameters, writtenAs };
  if (isMissing && outerPath !== undefined) {
    const advice = `${outerPath} leads to no value from here; check that path in outer, or make the field optional`;
    return { ...parameters, advice };
  }
  const written = !isMissing ? value : isEmpty && plan && shapeOf(plan, 'boolean') ? '' : undefined;
  const advise = code === 'model/invalid' ? formatAdvice : notationAdvice;
  const advice = plan && typeof written === 'string' ? advise(plan, written, notation) : undefined;
  return advice === undefined ? parameters : { ...parameters, advice };
}

/** The same for two faults that say the same of one part. */
export function identityOf({ code, path = [], parameters }: Pick<Fault, 'code' | 'path' | 'parameters'>): string {
  return `${code} ${toPointer(path)} ${code === 'model/invalid' && 'reason' in parameters ? String(parameters.reason) : ''}`;
}

/** Turns a schema's issues with `input` into faults, each at its own place. The record has `noted` faults already. */
export function issueFaults(
  issues: readonly StandardSchemaV1.Issue[],
  type: RecordType,
  input: unknown,
  noted: number,
  spotsAt: (paths: readonly Keys[]) => Spot[],
  notation: Notation,
): Fault[] {
  const faults = new Map<string, Unplaced>();
  const codes = new Set<string>();
  for (const original of issues) {
    for (const issue of flatten(original, [], input)) {
      const found = classify(issue, type, input, notation);
      if (noted + faults.size >= MOST_FAULTS && codes.has(found.code)) continue;
      const identity = identityOf(found);
      if (!faults.has(identity)) faults.set(identity, found);
      codes.add(found.code);
    }
  }
  // A value of the wrong type often breaks its other rules too. That is one fault.
  const isMistyped = (found: Unplaced): boolean => faults.has(identityOf({ ...found, code: 'model/type' }));
  const kept = [...faults.values()].filter((found) => found.code !== 'model/invalid' || !isMistyped(found));
  const spots = spotsAt(kept.map(({ path }) => path));
  return kept.map((found, index) => {
    const { code, path, value, blamesName } = found;
    const { start, end } = blamesName ? spots[index].name : spots[index];
    return { code, parameters: withAdvice(found, spots[index], notation), start, end, path, value };
  });
}
