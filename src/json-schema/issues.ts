/** Turns Ajv's errors into Standard Schema issues, one for each fault. */
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { ErrorObject } from 'ajv/dist/2020.js';
import { EXACT_TYPE } from './keywords.js';
import { type Path, listOf, partsOf, pathOf, pointerOf, schemasOf } from './schema.js';
import type { Validator } from './validator.js';
import { either, expectationsOf } from './wording.js';

interface Fault {
  readonly path: Path;
  readonly keyword: string;
  /** Any one of these would have done. */
  readonly expected: readonly string[];
}

type Errors = readonly ErrorObject[];

/** Gives a function from the errors of a value to its issues. */
export function issuesOf(validator: Validator): (errors: Errors, value: unknown) => StandardSchemaV1.Issue[] {
  const declared = new Set(partsOf(validator).flatMap(({ properties }) => Object.keys(properties ?? {})));
  return (errors, value) => {
    const faults = faultsOf(errors, value, validator);
    // A subschema that fails evaluates nothing, so its own fields would be reported as unknown too.
    const real = faults.filter((it) => it.keyword !== 'unevaluatedProperties' || !declared.has(String(it.path.at(-1))));
    return (real.length > 0 ? real : faults).map(({ path, expected }) => ({
      path,
      message: `expected ${either(expected)}`,
    }));
  };
}

/** Goes from the end, for Ajv lists the errors of a keyword's subschemas right before the keyword's own. */
function faultsOf(errors: Errors, value: unknown, validator: Validator): Fault[] {
  const groups: Fault[][] = [];
  for (let i = errors.length - 1; i >= 0; i--) {
    const error = errors[i];
    const attempts = attemptsOf(error, validator);
    for (const attempt of attempts) i -= attempt.length;
    const outer = pathOf(error.instancePath, value);
    groups.push(explain(error, attempts, validator).map((fault) => ({ ...fault, path: [...outer, ...fault.path] })));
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

/** The faults behind one error, with paths from the value that it is about. */
function explain(error: ErrorObject, attempts: readonly Errors[], validator: Validator): Fault[] {
  const { keyword, params, data } = error;
  if (keyword === 'if') return [];
  if (keyword === 'anyOf' || (keyword === 'oneOf' && params.passingSchemas === null)) {
    return meantBranch(attempts.map((errors) => faultsOf(errors, data, validator)));
  }
  if (keyword === 'propertyNames') {
    const [{ expected }] = faultsOf(attempts[0], params.propertyName, validator);
    return [{ path: [String(params.propertyName)], keyword, expected: [`for its name ${either(expected)}`] }];
  }
  const key: unknown = params.missingProperty ?? params.additionalProperty ?? params.unevaluatedProperty;
  const path = typeof key === 'string' ? [key] : [];
  return [{ path, keyword: keyword === EXACT_TYPE ? 'type' : keyword, expected: expectationsOf(error) }];
}

/** Of the branches that take this kind of value, the one with the fewest faults. Where they agree, all in one. */
function meantBranch(branches: readonly Fault[][]): Fault[] {
  const isOtherKind = ({ path, keyword }: Fault): boolean =>
    path.length === 0 && ['type', 'const', 'enum', 'false schema'].includes(keyword);
  const candidates = branches.filter((faults) => !faults.some(isOtherKind));
  if (candidates.length === 0) return [merge(branches.flat().filter(isOtherKind))];
  const fewest = Math.min(...candidates.map((faults) => faults.length));
  const best = candidates.filter((faults) => faults.length === fewest);
  const agree = fewest === 1 && new Set(best.map(([{ path }]) => pointerOf(path))).size === 1;
  return agree ? [merge(best.flat())] : best[0];
}

function merge(faults: readonly Fault[]): Fault {
  return { ...faults[0], expected: faults.flatMap(({ expected }) => expected) };
}

/** Drops repeats, and whatever else is said of a value that has the wrong type. */
function distinct(faults: readonly Fault[]): Fault[] {
  const mistyped = new Set(faults.filter(({ keyword }) => keyword === 'type').map(({ path }) => pointerOf(path)));
  const kept = new Map<string, Fault>();
  for (const fault of faults) {
    const pointer = pointerOf(fault.path);
    if (mistyped.has(pointer) && fault.keyword !== 'type') continue;
    const once = ['type', 'const', 'enum'].includes(fault.keyword);
    const key = JSON.stringify([pointer, once || fault.expected]);
    if (!kept.has(key)) kept.set(key, fault);
  }
  return [...kept.values()];
}
