/** Describes stored JSON, so that one description gives its type and checks a value that comes back. */
import { alternatives, describe, quote } from '../diagnostics/wording.js';
import { isContainer, member } from '../model/pointer.js';

/** Gives a copy of a value that has the shape, and throws `Misfit` for any other. `path` names the value. */
export type Shape<Value> = (value: unknown, path: string) => Value;

export type Of<S> = S extends Shape<infer Value> ? Value : never;

export class Misfit extends Error {}

function refuse(value: unknown, path: string, expected: string): never {
  throw new Misfit(`${path || 'it'} must be ${expected}, found ${describe(value)}`);
}

export const text: Shape<string> = (value, path) =>
  typeof value === 'string' ? value : refuse(value, path, 'a string');

export const flag: Shape<boolean> = (value, path) =>
  typeof value === 'boolean' ? value : refuse(value, path, 'true or false');

export const count: Shape<number> = (value, path) =>
  typeof value === 'number' && Number.isSafeInteger(value) && value >= 0
    ? value
    : refuse(value, path, 'a whole number');

export const textOrCount: Shape<string | number> = (value, path) =>
  typeof value === 'number' ? count(value, path) : text(value, path);

export function oneOf<const Value extends string | number>(...values: Value[]): Shape<Value> {
  const expected = alternatives(values.map((value) => JSON.stringify(value)));
  return (value, path) => values.find((known) => known === value) ?? refuse(value, path, expected);
}

/** JSON has no undefined, so null stands for what is absent. A field that is added to a version later may be missing. */
export function orNull<Value>(shape: Shape<Value>): Shape<Value | null> {
  return (value, path) => (value === null || value === undefined ? null : shape(value, path));
}

export function listOf<Value>(shape: Shape<Value>): Shape<Value[]> {
  return (value, path) =>
    Array.isArray(value)
      ? Array.from(value, (item, index) => shape(item, `${path}[${index}]`))
      : refuse(value, path, 'a list');
}

/** The entries of a map. An object would not do: some databases sort its keys. */
export function pairsOf<Value>(shape: Shape<Value>): Shape<[string, Value][]> {
  return listOf((value, path) =>
    Array.isArray(value) && value.length === 2
      ? [text(value[0], `${path}[0]`), shape(value[1], `${path}[1]`)]
      : refuse(value, path, 'a pair'),
  );
}

export function objectOf<Fields extends Record<string, Shape<unknown>>>(
  fields: Fields,
): Shape<{ [Name in keyof Fields]: Of<Fields[Name]> }> {
  return (value, path) => {
    if (!isContainer(value) || Array.isArray(value)) return refuse(value, path, 'an object');
    const entries = Object.entries(fields).map(([name, shape]) => [
      name,
      shape(member(value, name), path ? `${path}.${name}` : name),
    ]);
    const unknown = Object.keys(value).find((name) => !Object.hasOwn(fields, name));
    if (unknown !== undefined) throw new Misfit(`${path || 'it'} has the unknown field ${quote(unknown)}`);
    // Each field is what its shape gave.
    return Object.fromEntries(entries) as { [Name in keyof Fields]: Of<Fields[Name]> };
  };
}

/** Throws unless something holds that concerns several fields. */
export function demand(holds: boolean, problem: string): asserts holds {
  if (!holds) throw new Misfit(problem);
}

export const location = objectOf({ line: count, column: count, offset: count });
