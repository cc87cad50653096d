/** Turns Ajv's errors into Standard Schema issues, one for each fault. */
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { ErrorObject } from 'ajv/dist/2020.js';
import { closestBranches } from '../model/plans/unions.js';
import { keysIn, toPointer, type Keys } from '../model/pointer.js';
import { listOf, schemasOf } from '../model/schemas/subschemas.js';
import { partsOf } from './bundled.js';
import { EXACT_TYPE } from './keywords.js';
import type { Validator } from './validator.js';
import { either, expectationsOf } from './wording.js';

/** An issue before it is worded. */
interface Refusal {
  readonly path: Keys;
  readonly keyword: string;
  /** Any one of these would have done. */
  readonly expected: readonly string[];
}

type Errors = readonly ErrorObject[];

/** Gives a function from the errors of a value to its issues. */
export function issuesOf(validator: Validator): (errors: Errors, value: unknown) => StandardSchemaV1.Issue[] {
  const declared = new Set(partsOf(validator).flatMap(({ properties }) => Object.keys(properties ?? {})));
  return (errors, value) => {
    const refusals = refusalsOf(errors, value, validator);
    // A subschema that fails evaluates nothing, so its own fields would be reported as unknown too.
    const real = refusals.filter(
      (it) => it.keyword !== 'unevaluatedProperties' || !declared.has(String(it.path.at(-1))),
    );
    return (real.length > 0 ? real : refusals).map(({ path, expected }) => ({
      path,
      message: `expected ${either(expected)}`,
    }));
  };
}

/** Goes from the end, for Ajv lists the errors of a keyword's subschemas right before the keyword's own. */
function refusalsOf(errors: Errors, value: unknown, validator: Validator): Refusal[] {
  const groups: Refusal[][] = [];
  for (let i = errors.length - 1; i >= 0; i--) {
    const error = errors[i];
    const attempts = attemptsOf(error, validator);
    for (const attempt of attempts) i -= attempt.length;
    const outer = keysIn(value, error.instancePath);
    groups.push(
      explain(error, attempts, validator).map((refusal) => ({ ...refusal, path: [...outer, ...refusal.path] })),
    );
  }
  return distinct(groups.reverse().flat());
}

/** The errors of each subschema that the keyword tried. Ajv does not say whose they are, so we try again. */
function attemptsOf({ keyword, schema, data, params }: ErrorObject, validator: Validator): Errors[] {
  if (keyword === 'anyOf' || keyword === 'oneOf') {
    const secondFit = listOf(params.passingSchemas)[1];
    const tried = schemasOf(schema).slice(0, typeof secondFit === 'number' ? secondFit : undefined);
    return tried.map((branch) => validator.errors(branch, data));
  }
  if (keyword === 'propertyNames') return [validator.errors(schemasOf(schema)[0], params.propertyName)];
  if (keyword !== 'contains' || params.minContains > params.maxContains) return [];
  const attempts = listOf(data).map((item) => validator.errors(schemasOf(schema)[0], item));
  const fits = attempts.flatMap((errors, i) => (errors.length === 0 ? [i] : []));
  return attempts.slice(0, fits[Number(params.maxContains)]);
}

/** The refusals behind one error, with paths from the value that it is about. */
function explain(error: ErrorObject, attempts: readonly Errors[], validator: Validator): Refusal[] {
  const { keyword, params, data } = error;
  if (keyword === 'if') return [];
  if (keyword === 'anyOf' || (keyword === 'oneOf' && params.passingSchemas === null)) {
    const branches = attempts.map((errors) => refusalsOf(errors, data, validator));
    // An item of `#children` has one key, so a branch that lacks another is not for it.
    const isForIt = (branch: Refusal[]): boolean =>
      !branch.some((it) => it.keyword === 'required' && it.path.length === 1);
    const own = /\/#children\/\d+$/.test(error.instancePath) ? branches.filter(isForIt) : [];
    return meantBranch(own.length > 0 ? own : branches);
  }
  if (keyword === 'propertyNames') {
    const [{ expected }] = refusalsOf(attempts[0], params.propertyName, validator);
    return [{ path: [String(params.propertyName)], keyword, expected: [`for its name ${either(expected)}`] }];
  }
  const key: unknown = params.missingProperty ?? params.additionalProperty ?? params.unevaluatedProperty;
  const path = typeof key === 'string' ? [key] : [];
  return [{ path, keyword: keyword === EXACT_TYPE ? 'type' : keyword, expected: expectationsOf(error) }];
}

/** The refusals of the closest branch. Where several are as close and blame the same part, all in one. */
function meantBranch(branches: readonly Refusal[][]): Refusal[] {
  const isOtherKind = ({ path, keyword }: Refusal): boolean =>
    path.length === 0 && ['type', 'const', 'enum', 'false schema'].includes(keyword);
  const best = closestBranches(branches, isOtherKind);
  if (best.length === 0) return [merge(branches.flat().filter(isOtherKind))];
  const agree = best[0].length === 1 && new Set(best.map(([{ path }]) => toPointer(path))).size === 1;
  return agree ? [merge(best.flat())] : best[0];
}

function merge(refusals: readonly Refusal[]): Refusal {
  return { ...refusals[0], expected: refusals.flatMap(({ expected }) => expected) };
}

/** Drops repeats, and whatever else is said of a value that has the wrong type. */
function distinct(refusals: readonly Refusal[]): Refusal[] {
  const mistyped = new Set(refusals.filter(({ keyword }) => keyword === 'type').map(({ path }) => toPointer(path)));
  const kept = new Map<string, Refusal>();
  for (const refusal of refusals) {
    const pointer = toPointer(refusal.path);
    if (mistyped.has(pointer) && refusal.keyword !== 'type') continue;
    const once = ['type', 'const', 'enum'].includes(refusal.keyword);
    const key = JSON.stringify([pointer, once || refusal.expected]);
    if (!kept.has(key)) kept.set(key, refusal);
  }
  return [...kept.values()];
}
