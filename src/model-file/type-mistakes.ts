/** Finds the mistakes in the settings of one type of a model file, each at the path of the value to blame. */
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { describe, didYouMean, quote } from '../diagnostics/wording.js';
import type { Mistake } from '../json-schema/mistakes.js';
import { FORMATS, type TypeDefinition } from '../model/model.js';
import { member, type Keys } from '../model/pointer.js';
import { isObject } from '../model/schemas/subschemas.js';
import { enclosingTypes, labelFields } from '../model/surroundings.js';
import { mistakeIn, refusalOf } from './refusals.js';
import { LATER_SETTINGS } from './version.js';

export type Members = Readonly<Record<string, unknown>>;

const TYPE_KEYS = ['description', 'select', 'schema', 'key', 'references', ...Object.keys(LATER_SETTINGS)];
const SYNTAXES = ['xml', 'json'];

/** All but those of the schema, and of the fields that it must have. */
export function settingMistakes(name: string, type: Members, types: Members, version: number): Mistake[] {
  const path = ['types', name];
  return [
    ...keyMistakes(type, TYPE_KEYS, path),
    ...versionMistakes(type, version, path),
    ...textMistakes(type, ['description', 'key', 'within'], path),
    ...selectMistakes(type.select, Object.keys(types).length === 1, [...path, 'select']),
    ...referenceMistakes(type.references, types, [...path, 'references']),
    ...outerMistakes(type, [...path, 'outer']),
    ...withinMistakes(name, types, [...path, 'within']),
    ...at([...path, 'label'], type.label === undefined ? undefined : refusalOf(() => labelFields(type.label))),
  ];
}

/** The fields that the schema lacks. Each is tried in a setting that needs no other type and no path. */
export function fieldMistakes(type: Members, schema: StandardSchemaV1, path: Keys): Mistake[] {
  const { key, references, outer, label } = type;
  const check = (setting: 'key' | 'label', field: unknown, ...steps: Keys): Mistake[] =>
    typeof field === 'string' ? libraryMistakes({ schema, [setting]: field }, [...path, ...steps]) : [];
  const keysOf = (fields: unknown): string[] => Object.keys(isObject(fields) ? fields : {});
  return [
    ...check('key', key, 'key'),
    ...keysOf(references).flatMap((field) => check('key', field, 'references', field)),
    ...keysOf(outer).flatMap((field) => check('label', field, 'outer', field)),
    ...(Array.isArray(label)
      ? label.flatMap((field, index) => check('label', field, 'label', index))
      : check('label', label, 'label')),
  ];
}

export function keyMistakes(object: Members, known: readonly string[], path: Keys): Mistake[] {
  return Object.keys(object)
    .filter((key) => !known.includes(key))
    .map((key) => ({
      path: [...path, key],
      message: `unknown key ${quote(key)}${didYouMean(key, known) || `; the keys here are ${known.join(', ')}`}`,
    }));
}

export function textMistakes(object: Members, keys: readonly string[], path: Keys): Mistake[] {
  return keys
    .filter((key) => object[key] !== undefined && typeof object[key] !== 'string')
    .map((key) => ({ path: [...path, key], message: `${key} must be a string, found ${describe(object[key])}` }));
}

function at(path: Keys, message: string | undefined): Mistake[] {
  return message === undefined ? [] : [{ path, message }];
}

function libraryMistakes(type: TypeDefinition, path: Keys): Mistake[] {
  return at(path, mistakeIn(type));
}

function versionMistakes(type: Members, version: number, path: Keys): Mistake[] {
  return Object.entries(LATER_SETTINGS)
    .filter(([setting, since]) => setting in type && since > version)
    .flatMap(([setting, since]) =>
      at([...path, setting], `${setting} needs "version": ${since}, and this file says ${version}`),
    );
}

function selectMistakes(select: unknown, isAlone: boolean, path: Keys): Mistake[] {
  if (select === undefined) return isAlone ? [] : at(path, 'select is needed in a model of several types');
  if (typeof select === 'string') return libraryMistakes({ select }, path);
  return formatMistakes('select', select, FORMATS, path, (one) => ({ select: one }));
}

/** For a setting that is no string, and so must have one for each of some formats. */
function formatMistakes(
  what: string,
  given: unknown,
  formats: readonly string[],
  path: Keys,
  typeWith: (one: Readonly<Record<string, string>>) => TypeDefinition,
): Mistake[] {
  if (!isObject(given)) return at(path, `${what} must be a string or an object, found ${describe(given)}`);
  return [
    ...keyMistakes(given, formats, path),
    ...textMistakes(given, formats, path),
    ...formats.flatMap((format) => {
      const text = given[format];
      return typeof text === 'string' ? libraryMistakes(typeWith({ [format]: text }), [...path, format]) : [];
    }),
  ];
}

function referenceMistakes(references: unknown, types: Members, path: Keys): Mistake[] {
  if (references === undefined) return [];
  if (!isObject(references)) return at(path, 'references must map fields to the names of types');
  return Object.entries(references).flatMap(([field, target]) => {
    const which = (trouble: string): Mistake[] =>
      at([...path, field], `${field} refers to ${describe(target)}, which ${trouble}`);
    if (typeof target !== 'string') return which('is not the name of a type');
    if (!Object.hasOwn(types, target)) return which(`is not in the model${didYouMean(target, Object.keys(types))}`);
    const type = types[target];
    return isObject(type) && type.key === undefined ? which('has no key') : [];
  });
}

function outerMistakes({ outer, select }: Members, path: Keys): Mistake[] {
  if (outer === undefined) return [];
  if (!isObject(outer)) return at(path, 'outer must map fields to paths');
  // A selector of one string spares the paths the other syntax. The type's own may have mistakes, so this stands in.
  const sameSyntax = typeof select !== 'string' ? undefined : select.startsWith('$') ? '$' : '/*';
  return Object.entries(outer).flatMap(([field, given]) => {
    const typeWith = (one: string | object): TypeDefinition => ({ select: sameSyntax, outer: { [field]: one } });
    return typeof given === 'string' || (isObject(given) && Object.keys(given).length === 0)
      ? libraryMistakes(typeWith(given), [...path, field])
      : formatMistakes(`the path of ${quote(field)}`, given, SYNTAXES, [...path, field], typeWith);
  });
}

/** A wrong name in another type ends the way there, so that only that type is blamed for it. */
function withinMistakes(name: string, types: Members, path: Keys): Mistake[] {
  const links = Object.entries(types).map(([other, type]) => {
    const within = member(type, 'within');
    const counts = typeof within === 'string' && (other === name || Object.hasOwn(types, within));
    return [other, { within: counts ? within : undefined }] as const;
  });
  return at(
    path,
    refusalOf(() => enclosingTypes(name, Object.fromEntries(links))),
  );
}
