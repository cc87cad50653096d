import type { StandardSchemaV1 } from '@standard-schema/spec';
import { didYouMean, quote } from '../diagnostics/wording.js';
import type { Model } from '../events.js';
import { parseJsonPath, parseLinePath, TOP_ITEMS, type JsonTest } from './selectors/jsonpath.js';
import type { Plan } from './plans/plan.js';
import { isContainer } from './pointer.js';
import type { Path } from './selectors/selector.js';
import { isStandardSchema, planOf } from './plans/standard-schema.js';
import { compileOuter, enclosingTypes, labelFields, withPlan, type Outer, type OuterPaths } from './surroundings.js';
import { parseXPath, type XmlTest } from './selectors/xpath.js';

export type FormatName = 'xml' | 'json' | 'ndjson';

export const FORMATS: readonly FormatName[] = ['xml', 'json', 'ndjson'];

/** One type of record in a model. */
export interface TypeDefinition {
  /**
   * Which parts of the input are its records: XPath for XML, JSONPath for the others. One string is JSONPath if it
   * starts with `$`. A model's only type reads by default the root's children, the top array's items, or each line.
   */
  readonly select?: string | { readonly [Format in FormatName]?: string };
  /** Any Standard Schema. It validates, and gives the value's shape and type. */
  readonly schema?: StandardSchemaV1;
  /** The field that is unique among the type's records. */
  readonly key?: string;
  /** For each field that holds a key or a list of keys, the type whose keys they are. */
  readonly references?: Readonly<Record<string, string>>;
  /**
   * Fields that come from outside the record, each with its path: `../id`, `../../@name`, `/feed/header/id`,
   * `$.header.id`, `name()` or `../name()`. They join the record's input before the schema sees it.
   */
  readonly outer?: OuterPaths;
  /** The type in whose records these may lie. Each is then cut out of its parent, and delivered before it. */
  readonly within?: string;
  /** The field or fields by which people know a record. Their text names it in diagnostics. Default: the key. */
  readonly label?: string | readonly string[];
}

interface Selector<Test> {
  readonly text: string;
  readonly paths: readonly Path<Test>[];
  /** Whether the type has none of its own for the format. */
  readonly isDefault: boolean;
}

/** A type, compiled. */
export interface RecordType {
  readonly name: string;
  /** Its place in the model, from 0. */
  readonly position: number;
  readonly xml: Selector<XmlTest> | undefined;
  readonly json: Selector<JsonTest> | undefined;
  readonly ndjson: Selector<JsonTest> | undefined;
  readonly schema: StandardSchemaV1 | undefined;
  readonly plan: Plan | undefined;
  /** What to do about a schema that has no plan. */
  readonly planAdvice: string | undefined;
  readonly key: string | undefined;
  readonly references: readonly (readonly [field: string, type: string])[];
  readonly outer: { readonly xml: Outer | undefined; readonly json: Outer | undefined };
  /** The positions of the types that it may lie in, and whether any may lie in it. */
  readonly within: readonly number[];
  readonly isParent: boolean;
  readonly label: readonly string[];
}

/** A registered symbol, so that the command can use a model that another installed copy defined. */
const TYPES = Symbol.for('millrace.types');

type ValueOf<Definition> = Definition extends { readonly schema: infer Schema extends StandardSchemaV1 }
  ? StandardSchemaV1.InferOutput<Schema>
  : unknown;

/** The fields of a type's input, in any of its shapes. Any name will do where the schema does not list them. */
type FieldOf<Definition> = Definition extends { readonly schema: infer Schema extends StandardSchemaV1 }
  ? KeysOf<StandardSchemaV1.InferInput<Schema>>
  : string;
type KeysOf<Input> = unknown extends Input ? string : Input extends object ? keyof Input & string : never;

/** A name that is only known to be a string cannot be judged. */
type OneOf<Given, Allowed> = string extends Given ? string : Allowed;
/** The compiler's message shows the object. With `never` it would say nothing, and blame the type's other settings too. */
type Named<Given, Allowed> = [Given] extends [OneOf<Given, Allowed> | undefined]
  ? unknown
  : { 'must be one of': Allowed };
type Labels<Given, Allowed> = Given extends readonly (infer Name)[]
  ? readonly OneOf<Name, Allowed>[]
  : OneOf<Given, Allowed>;

/** Makes a compile error of a name that `defineModel` would refuse. */
type Checked<Definitions> = {
  readonly [Name in keyof Definitions]: {
    readonly [Setting in keyof Definitions[Name]]: Setting extends 'within'
      ? Named<Definitions[Name][Setting], Exclude<keyof Definitions, Name>>
      : Setting extends 'label'
        ? Labels<Definitions[Name][Setting], FieldOf<Definitions[Name]>> | undefined
        : Setting extends 'outer'
          ? { readonly [Key in keyof Definitions[Name][Setting]]: Named<Key, FieldOf<Definitions[Name]>> } | undefined
          : unknown;
  };
};

/** Throws for a key that is not known, as it is most likely a slip. */
export function checkKeys(object: object, known: readonly string[], what: string): void {
  const unknown = Object.keys(object).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new TypeError(`unknown ${what} ${quote(unknown)}${didYouMean(unknown, known)}`);
}

function compileSelectors(select: TypeDefinition['select'], isAlone: boolean): Pick<RecordType, FormatName> {
  if (typeof select === 'string') {
    return compileSelectors(select.startsWith('$') ? { json: select, ndjson: select } : { xml: select }, isAlone);
  }
  if (select === undefined && !isAlone) throw new TypeError('select is needed in a model of several types');
  if (select !== undefined && (!isContainer(select) || Object.values(select).some((s) => s && typeof s !== 'string'))) {
    throw new TypeError('select must be a string, or { xml?, json?, ndjson? } of strings');
  }
  checkKeys(select ?? {}, FORMATS, 'format');
  const { xml = isAlone ? '/*/*' : undefined, ndjson = isAlone ? '$' : undefined, json } = select ?? {};
  const topItems = isAlone ? { text: '$[*]', paths: TOP_ITEMS, isDefault: true } : undefined;
  return {
    xml: xml === undefined ? undefined : { text: xml, paths: parseXPath(xml), isDefault: select?.xml === undefined },
    json: json === undefined ? topItems : { text: json, paths: [parseJsonPath(json)], isDefault: false },
    ndjson:
      ndjson === undefined
        ? undefined
        : { text: ndjson, paths: parseLinePath(ndjson), isDefault: select?.ndjson === undefined },
  };
}

function checkLinks({ key, references = {} }: TypeDefinition, all: Readonly<Record<string, TypeDefinition>>): void {
  if (key !== undefined && typeof key !== 'string') throw new TypeError('key must be the name of a field');
  if (!isContainer(references)) throw new TypeError('references must map fields to the names of types');
  for (const [field, target] of Object.entries(references)) {
    const refers = `${field} refers to ${quote(String(target))}`;
    if (!Object.hasOwn(all, target)) {
      throw new TypeError(`${refers}, which is not in the model${didYouMean(String(target), Object.keys(all))}`);
    }
    if (all[target]?.key === undefined) throw new TypeError(`${refers}, which has no key`);
  }
}

/** Of a schema that transforms, valibot gives the shape before that as its output. */
function outputPlan(schema: StandardSchemaV1 | undefined): Plan | string | undefined {
  return schema && schema['~standard'].vendor !== 'valibot' ? planOf(schema, 'output') : undefined;
}

/** A misspelt field would never have a value, and nothing would say so. */
function checkFields(plan: Plan | string | undefined, names: readonly string[]): void {
  if (typeof plan !== 'object' || plan.shapes.some((shape) => shape.kind !== 'object' || shape.rest)) return;
  const fields = plan.shapes.flatMap((shape) => (shape.kind === 'object' ? [...shape.fields.keys()] : []));
  const unknown = names.find((name) => !fields.includes(name));
  if (unknown !== undefined)
    throw new TypeError(`the schema has no field ${quote(unknown)}${didYouMean(unknown, fields)}`);
}

function compileType(name: string, position: number, all: Readonly<Record<string, TypeDefinition>>): RecordType {
  const definition = all[name];
  if (typeof definition !== 'object' || definition === null || isStandardSchema(definition)) {
    throw new TypeError('a type must be { select?, schema?, key?, references?, outer?, within?, label? }');
  }
  checkKeys(definition, ['select', 'schema', 'key', 'references', 'outer', 'within', 'label'], 'setting');
  checkLinks(definition, all);
  const { select, schema, key, references = {}, outer = {} } = definition;
  if (schema !== undefined && !isStandardSchema(schema)) {
    throw new TypeError('schema must be a Standard Schema; wrap a JSON Schema in jsonSchema from millrace/json-schema');
  }
  const found = schema && planOf(schema, 'input');
  const plan = typeof found === 'string' ? undefined : found;
  const keys = key === undefined ? [] : [key];
  const links = [...keys, ...Object.keys(references)];
  if (links.length > 0) checkFields(outputPlan(schema), links);
  const label = definition.label === undefined ? undefined : labelFields(definition.label);
  const only = typeof select !== 'string' ? undefined : select.startsWith('$') ? 'json' : 'xml';
  const compiledOuter = compileOuter(outer, position, plan, only);
  checkFields(plan, [...Object.keys(outer), ...(label ?? [])]);
  const names = Object.keys(all);
  return {
    name,
    position,
    ...compileSelectors(select, names.length === 1),
    schema,
    plan,
    planAdvice: typeof found === 'string' ? found : undefined,
    key,
    references: Object.entries(references),
    outer: compiledOuter,
    within: enclosingTypes(name, all).map((enclosing) => names.indexOf(enclosing)),
    isParent: names.some((other) => all[other]?.within === name),
    label: label ?? keys,
  };
}

/** Compiles a model from its types, by name. A mistake in them is a `TypeError`. Any number of reads can share it. */
export function defineModel<const Definitions extends Readonly<Record<string, TypeDefinition>>>(
  definitions: Definitions & NoInfer<Checked<Definitions>>,
): Model<{ -readonly [Name in keyof Definitions]: ValueOf<Definitions[Name]> }> {
  const names = isContainer(definitions) ? Object.keys(definitions) : [];
  if (names.length === 0) throw new TypeError('a model needs at least one type, as in defineModel({ item: {} })');
  const types = names.map((name, position) => {
    try {
      return compileType(name, position, definitions);
    } catch (error) {
      if (error instanceof TypeError) error.message = `type ${quote(name)}: ${error.message}`;
      throw error;
    }
  });
  return modelOf(types);
}

function modelOf<Values>(types: readonly RecordType[]): Model<Values> {
  // The one property of a Model exists for the compiler alone.
  return Object.freeze({ [TYPES]: types }) as never;
}

/** The model, with these schemas for the types that have none. Each must tell its shape. */
export function withSchemas(model: Model, schemas: ReadonlyMap<string, StandardSchemaV1>): Model {
  return modelOf(
    typesOf(model).map((type) => {
      const schema = schemas.get(type.name);
      const plan = schema && planOf(schema, 'input');
      if (typeof plan !== 'object') return type;
      const outer = { xml: withPlan(type.outer.xml, plan), json: withPlan(type.outer.json, plan) };
      return { ...type, schema, plan, outer };
    }),
  );
}

export function typesOf(model: Model): readonly RecordType[] {
  const types = (Object(model) as { [TYPES]?: readonly RecordType[] })[TYPES];
  if (!types) throw new TypeError('a model must come from defineModel');
  return types;
}
