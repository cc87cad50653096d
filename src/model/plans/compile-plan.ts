import { ANYTHING, isScalar, type Field, type ObjectShape, type Plan, type Shape, type XmlAnnotation } from './plan.js';
import { References } from '../schemas/references.js';

type Schema = SchemaObject | boolean;

/** The keywords of JSON Schema that bear on a shape. `type` may also be `date` or `bigint`. */
interface SchemaObject {
  readonly $ref?: string;
  readonly allOf?: readonly Schema[];
  readonly anyOf?: readonly Schema[];
  readonly oneOf?: readonly Schema[];
  readonly then?: Schema;
  readonly else?: Schema;
  readonly type?: string | readonly string[];
  readonly format?: string;
  readonly nullable?: boolean;
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
  readonly patternProperties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema;
  readonly unevaluatedProperties?: Schema;
  readonly prefixItems?: readonly Schema[];
  readonly items?: Schema | Schema[];
  readonly additionalItems?: Schema;
  readonly xml?: XmlAnnotation;
  readonly 'x-xml'?: XmlAnnotation;
}

/** Unions inside intersections multiply. Past this many the rest are left to the validator. */
const MOST_ALTERNATIVES = 4096;

function isObject(value: unknown): value is SchemaObject {
  return typeof value === 'object' && value !== null;
}

function tellsType(schema: Schema | undefined): boolean {
  return isObject(schema) && ['type', '$ref', 'const', 'enum', 'anyOf', 'oneOf', 'allOf'].some((key) => key in schema);
}

/** Both schemas at once, near enough for a shape. Where they differ, the second is taken to be the more specific. */
function merge(first: SchemaObject, second: SchemaObject): SchemaObject {
  if (!first.properties || !second.properties) {
    return { ...first, ...second, required: [...(first.required ?? []), ...(second.required ?? [])] };
  }
  const properties = new Map(Object.entries(first.properties));
  for (const [key, schema] of Object.entries(second.properties)) {
    if (tellsType(schema) || !properties.has(key)) properties.set(key, schema);
  }
  return { ...merge({ ...first, properties: undefined }, second), properties: Object.fromEntries(properties) };
}

function constantsOf(schema: SchemaObject): readonly unknown[] | undefined {
  return 'const' in schema ? [schema.const] : schema.enum;
}

function typesOf(schema: SchemaObject): readonly string[] {
  if (schema.type !== undefined) return [schema.type].flat();
  const constants = constantsOf(schema);
  if (constants) return [...new Set(constants.map((v) => (v === null ? 'null' : isObject(v) ? 'any' : typeof v)))];
  if (schema.properties ?? schema.additionalProperties ?? schema.patternProperties) return ['object'];
  return [(schema.items ?? schema.prefixItems) ? 'array' : 'any'];
}

class Compiler {
  private readonly root: Schema;
  private references: References | undefined;
  private readonly plans = new Map<Schema, Plan>();
  private readonly joinedItems: { readonly anyOf: readonly Schema[] }[] = [];

  constructor(root: Schema) {
    this.root = root;
  }

  plan(schema: Schema | undefined): Plan {
    if (!isObject(schema)) return ANYTHING;
    const known = this.plans.get(schema);
    if (known) return known;
    // It is known before it is filled, so that a recursive schema finds it.
    const plan: Plan = { shapes: [], scalar: undefined, nullable: false, xml: {} };
    this.plans.set(schema, plan);
    for (const alternative of this.joinLists(this.alternatives(schema, []))) {
      const types = typesOf(alternative);
      plan.nullable ||= types.includes('null') || alternative.nullable === true;
      plan.xml = { ...alternative['x-xml'], ...alternative.xml, ...plan.xml };
      plan.shapes.push(...types.filter((type) => type !== 'null').map((type) => this.shape(type, alternative)));
    }
    if (plan.shapes.length === 1) plan.scalar = plan.shapes.find(isScalar);
    return plan;
  }

  /** A plan has one list. For a union of several, its items are the union of theirs. */
  private joinLists(alternatives: SchemaObject[]): SchemaObject[] {
    const lists = alternatives.filter(
      ({ type, items, prefixItems }) => type === 'array' && !prefixItems && !Array.isArray(items),
    );
    if (lists.length < 2) return alternatives;
    const anyOf = [...new Set(lists.flatMap(({ items = true }) => items))];
    // The same union must be the same schema, or a recursive one would never end.
    let items = this.joinedItems.find(
      (known) => known.anyOf.length === anyOf.length && anyOf.every((item) => known.anyOf.includes(item)),
    );
    if (!items) this.joinedItems.push((items = { anyOf }));
    return [{ ...lists[0], items }, ...alternatives.filter((alternative) => !lists.includes(alternative))];
  }

  /** The schema as a union of schemas that have no references or combinators. */
  private alternatives(schema: Schema | undefined, within: readonly Schema[]): SchemaObject[] {
    if (schema === false) return [];
    if (!isObject(schema) || within.includes(schema)) return [{}];
    const expand = (inner: Schema | undefined): SchemaObject[] => this.alternatives(inner, [...within, schema]);
    const { $ref, allOf = [], anyOf, oneOf, then, else: otherwise, ...own } = schema;
    const conditional = [then, otherwise].flatMap(expand).filter(({ properties }) => properties);
    const factors = [
      ...conditional.map(({ properties }) => [{ properties }]),
      ...($ref === undefined ? [] : [expand(this.resolve($ref, schema))]),
      ...allOf.map(expand),
      [own],
      ...[anyOf, oneOf].flatMap((union) => (union ? [union.flatMap(expand)] : [])),
    ];
    return factors.reduce((product, factor) =>
      product.flatMap((first) => factor.map((second) => merge(first, second))).slice(0, MOST_ALTERNATIVES),
    );
  }

  private resolve(reference: string, from: SchemaObject): Schema | undefined {
    const references = (this.references ??= new References(this.root as never));
    const resolve = (start = references.root): Schema | undefined => references.resolve(reference, start)?.schema;
    return resolve(references.find(from as never)) ?? resolve();
  }

  private shape(type: string, schema: SchemaObject): Shape {
    switch (type) {
      case 'string':
      case 'number':
      case 'integer':
      case 'boolean':
      case 'bigint':
      case 'date':
        return {
          kind: type,
          constants: constantsOf(schema),
          decimal: type === 'string' && schema.format === 'decimal',
        };
      case 'array': {
        const { items, prefixItems = [], additionalItems } = schema;
        const [leading, item] = Array.isArray(items) ? [items, additionalItems] : [prefixItems, items];
        return { kind: 'list', leading: leading.map((inner) => this.plan(inner)), item: this.plan(item) };
      }
      case 'object':
        return this.object(schema);
      default:
        return { kind: 'any' };
    }
  }

  private object(schema: SchemaObject): ObjectShape {
    const other = schema.additionalProperties ?? schema.unevaluatedProperties;
    const others = [...Object.values(schema.patternProperties ?? {}), ...(other ? [other] : [])];
    // An object that names nothing and forbids nothing holds anything.
    if (others.length === 0 && other === undefined && !schema.properties) others.push(true);
    const rest = others.length === 0 ? undefined : this.plan(others.length === 1 ? others[0] : { anyOf: others });

    const required = new Set(schema.required);
    const fields = new Map<string, Field>();
    for (const [key, inner] of Object.entries(schema.properties ?? {})) {
      fields.set(key, { key, plan: this.plan(inner), required: required.has(key) });
    }
    for (const key of required) if (!fields.has(key)) fields.set(key, { key, plan: rest ?? ANYTHING, required: true });
    const inherited = [...fields.keys()].filter((key) => key in Object.prototype);
    return { kind: 'object', fields, rest, strict: other === false && !rest, inherited };
  }
}

export function compilePlan(jsonSchema: object): Plan {
  return new Compiler(jsonSchema).plan(jsonSchema);
}
