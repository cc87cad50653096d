/** Turns the user's document into a bundle, so that nothing after it has to know dialects or URIs. */
import { References, type Subschema } from '../model/schemas/references.js';
import { isObject, isSchema, mapSubschemas, omit, schemasOf, type Schema } from '../model/schemas/subschemas.js';
import type { Bundle } from './bundled.js';
import { modernise } from './dialects.js';
import { InvalidSchema, type Mistake, mistakesIn } from './mistakes.js';

const ONLY_FOR_REFERENCES = ['$schema', '$id', '$anchor', '$dynamicAnchor', '$dynamicRef', '$defs', 'definitions'];
const ON_THE_SAME_VALUE = ['allOf', 'anyOf', 'oneOf', 'not', 'if', 'then', 'else'];

/** What is gathered on the way through a document. */
interface Walk {
  readonly references: References;
  /** The subschemas that are referred to, by the names that they get as definitions. */
  readonly names: Map<Subschema, string>;
  readonly mistakes: Mistake[];
}

/** Throws `InvalidSchema` with every mistake that it finds. */
export function bundle(document: unknown): Bundle {
  if (!isSchema(document)) throw new InvalidSchema([{ path: [], message: 'a schema must be an object or a boolean' }]);
  const walk = startWalk(document);
  const { references, names, mistakes } = walk;
  refuse(mistakes);

  const root = convert(references.root, walk);
  const definitions = new Map<string, Schema>();
  // Converting one definition may name more, which this loop then reaches.
  for (const [subschema, name] of names) definitions.set(name, convert(subschema, walk));
  refuse(mistakes);

  const endless = [...names].filter(([, name]) => reaches(definitions.get(name), name, definitions, new Set()));
  refuse(endless.map(([{ keys }]) => ({ path: keys, message: 'the schema refers to itself for the same value' })));
  return { root, definitions };
}

function startWalk(document: Schema): Walk {
  const mistakes: Mistake[] = [];
  const references = new References(document, (schema, keys, containsItself) => {
    const own = containsItself
      ? [{ path: [], message: 'the schema contains itself; use $ref for recursion' }]
      : mistakesIn(schema);
    for (const { path, message } of own) mistakes.push({ path: [...keys, ...path], message });
  });
  return { references, names: new Map(), mistakes };
}

function refuse(mistakes: readonly Mistake[]): void {
  const distinct = new Map(mistakes.map((mistake) => [JSON.stringify(mistake), mistake]));
  if (distinct.size > 0) throw new InvalidSchema([...distinct.values()]);
}

function convert(subschema: Subschema, walk: Walk): Schema {
  if (!isObject(subschema.schema)) return subschema.schema;
  const converted = mapSubschemas(omit(subschema.schema, ...ONLY_FOR_REFERENCES), (inner, keys) =>
    convert(walk.references.inside(subschema, keys, inner), walk),
  );
  const [$ref, second] = targetsOf(subschema, walk).map((target) => nameOf(target, walk.names));
  return modernise({
    ...converted,
    ...($ref && { $ref }),
    ...(second && { allOf: [...schemasOf(converted.allOf), { $ref: second }] }),
  });
}

function targetsOf(subschema: Subschema, { references, mistakes }: Walk): Subschema[] {
  return ['$ref', '$dynamicRef'].flatMap((keyword) => {
    const text = isObject(subschema.schema) && subschema.schema[keyword];
    if (typeof text !== 'string') return [];
    const target =
      keyword === '$ref' ? references.resolve(text, subschema) : references.resolveDynamic(text, subschema);
    if (target) return [target];
    const reason = text.startsWith('#') ? 'names no single schema in this one' : 'is not local, and nothing is fetched';
    mistakes.push({
      path: [...subschema.keys, keyword],
      message: `${keyword} ${JSON.stringify(text)} ${reason}`,
    });
    return [];
  });
}

/** A name that needs no escaping in a URI or a pointer. */
function nameOf(subschema: Subschema, names: Map<Subschema, string>): string {
  const name =
    names.get(subschema) ?? `${String(subschema.keys.at(-1) ?? 'root').replace(/\W/g, '')}-${names.size + 1}`;
  names.set(subschema, name);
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
