/** Turns the user's document into a bundle, so that nothing after it has to know dialects or URIs. */
import { modernise } from './dialects.js';
import { InvalidSchema, type Mistake } from './mistakes.js';
import { type Place, References } from './references.js';
import { type Bundle, type Schema, isObject, isSchema, mapSubschemas, omit, schemasOf } from './schema.js';

const ONLY_FOR_REFERENCES = ['$schema', '$id', '$anchor', '$dynamicAnchor', '$dynamicRef', '$defs', 'definitions'];
const ON_THE_SAME_VALUE = ['allOf', 'anyOf', 'oneOf', 'not', 'if', 'then', 'else'];

/** Throws `InvalidSchema` with every mistake that it finds. */
export function bundle(document: unknown): Bundle {
  if (!isSchema(document)) throw new InvalidSchema([{ path: [], message: 'a schema must be an object or a boolean' }]);
  const references = new References(document);
  refuse(references.mistakes);

  const names = new Map<Place, string>();
  const root = convert(references.root, references, names);
  const definitions = new Map<string, Schema>();
  // Converting one definition may name more, which this loop then reaches.
  for (const [place, name] of names) definitions.set(name, convert(place, references, names));
  refuse(references.mistakes);

  const endless = [...names].filter(([, name]) => reaches(definitions.get(name), name, definitions, new Set()));
  refuse(endless.map(([{ path }]) => ({ path, message: 'the schema refers to itself for the same value' })));
  return { root, definitions };
}

function refuse(mistakes: readonly Mistake[]): void {
  const distinct = new Map(mistakes.map((mistake) => [JSON.stringify(mistake), mistake]));
  if (distinct.size > 0) throw new InvalidSchema([...distinct.values()]);
}

function convert(place: Place, references: References, names: Map<Place, string>): Schema {
  if (!isObject(place.schema)) return place.schema;
  const converted = mapSubschemas(omit(place.schema, ...ONLY_FOR_REFERENCES), (inner, steps) =>
    convert(references.inside(place, steps, inner), references, names),
  );
  const [$ref, second] = targetsOf(place, references).map((target) => nameOf(target, names));
  return modernise({
    ...converted,
    ...($ref && { $ref }),
    ...(second && { allOf: [...schemasOf(converted.allOf), { $ref: second }] }),
  });
}

function targetsOf(place: Place, references: References): Place[] {
  return ['$ref', '$dynamicRef'].flatMap((keyword) => {
    const text = isObject(place.schema) && place.schema[keyword];
    if (typeof text !== 'string') return [];
    const target = keyword === '$ref' ? references.resolve(text, place) : references.resolveDynamic(text, place);
    if (target) return [target];
    const reason = text.startsWith('#') ? 'names no single schema in this one' : 'is not local, and nothing is fetched';
    references.mistakes.push({
      path: [...place.path, keyword],
      message: `${keyword} ${JSON.stringify(text)} ${reason}`,
    });
    return [];
  });
}

/** A name that needs no escaping in a URI or a pointer. */
function nameOf(place: Place, names: Map<Place, string>): string {
  const name = names.get(place) ?? `${String(place.path.at(-1) ?? 'root').replace(/\W/g, '')}-${names.size + 1}`;
  names.set(place, name);
  return name;
}

/** Whether validating a value against the schema comes to the named definition with that same value. */
function reaches(schema: unknown, name: string, definitions: Bundle['definitions'], seen: Set<unknown>): boolean {
  if (!isObject(schema) || seen.has(schema)) return false;
  seen.add(schema);
  const next = ON_THE_SAME_VALUE.flatMap((keyword) => schemasOf(schema[keyword]));
  if (typeof schema.$ref === 'string') next.push(...schemasOf(definitions.get(schema.$ref)));
  return schema.$ref === name || next.some((inner) => reaches(inner, name, definitions, seen));
}
