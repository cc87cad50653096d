/** Opens a schema's references and combinators, so that it becomes a plain union. */
import { References } from '../schemas/references.js';
import { isObject, isSchema } from '../schemas/subschemas.js';
import { Combiner } from './combiner.js';
import { hasKeywords, type Alternative, type Clause, type Keywords, type KeywordSchema } from './keywords.js';

type Expand = (schema: KeywordSchema | undefined) => readonly Alternative[];

/** Unions inside intersections multiply. Past this many the rest are left to the validator. */
const MOST_ALTERNATIVES = 4096;

function clausesOf(schema: Keywords, expand: Expand): Clause[] {
  const clause = (condition: KeywordSchema, then?: KeywordSchema, otherwise?: KeywordSchema): Clause => ({
    condition,
    then: expand(then),
    otherwise: expand(otherwise),
  });
  const dependents = [schema.dependentSchemas, schema.dependentRequired, schema.dependencies]
    .flatMap((byKey) => Object.entries(byKey ?? {}))
    .map(([key, then]) => clause({ required: [key] }, Array.isArray(then) ? { required: then } : then));
  return schema.if === undefined ? dependents : [clause(schema.if, schema.then, schema.else), ...dependents];
}

function ownKeywords(schema: Keywords, expand: Expand): Alternative {
  const { items, additionalItems, prefixItems } = schema;
  const tuple = Array.isArray(items) ? { prefixItems: items, items: additionalItems } : { prefixItems, items };
  return { ...schema, ...tuple, clauses: clausesOf(schema, expand) };
}

/** The alternatives of the schemas in one document. */
export class Alternatives {
  readonly combiner = new Combiner();
  private readonly root: KeywordSchema;
  private readonly known = new Map<KeywordSchema, readonly Alternative[]>();
  private references: References | undefined;

  constructor(root: KeywordSchema) {
    this.root = root;
  }

  of(schema: KeywordSchema): readonly Alternative[] {
    let alternatives = this.known.get(schema);
    if (!alternatives) this.known.set(schema, (alternatives = this.expand(schema, [])));
    return alternatives;
  }

  private expand(schema: KeywordSchema | undefined, around: readonly KeywordSchema[]): readonly Alternative[] {
    if (schema === false) return [];
    if (!hasKeywords(schema) || around.includes(schema)) return [{ clauses: [] }];
    const expand: Expand = (inner) => this.expand(inner, [...around, schema]);
    const { $ref, allOf = [], anyOf, oneOf, ...own } = schema;
    // The later factor is taken to be the more specific.
    const factors = [
      ...($ref === undefined ? [] : [expand(this.resolve($ref, schema))]),
      ...allOf.map(expand),
      [ownKeywords(own, expand)],
      ...[anyOf, oneOf].flatMap((union) => (union ? [union.flatMap(expand)] : [])),
    ];
    const product = factors.reduce((firsts, seconds) =>
      firsts
        .flatMap((first) => seconds.flatMap((second) => this.combiner.intersect(first, second)))
        .slice(0, MOST_ALTERNATIVES),
    );
    return schema['x-as-written'] ? product.map((alternative) => this.asWritten(alternative)) : product;
  }

  /** A function that is given an object or a list sees all its parts too. */
  private asWritten(alternative: Alternative): Alternative {
    const mark = (inner: KeywordSchema): KeywordSchema => this.combiner.asWritten(inner);
    const markEach = (byKey: Keywords['properties']): Keywords['properties'] =>
      byKey && Object.fromEntries(Object.entries(byKey).map(([key, inner]) => [key, mark(inner)]));
    const { properties, patternProperties, additionalProperties, prefixItems, items } = alternative;
    return {
      ...alternative,
      'x-as-written': true,
      properties: markEach(properties),
      patternProperties: markEach(patternProperties),
      additionalProperties: additionalProperties && mark(additionalProperties),
      prefixItems: prefixItems?.map(mark),
      items: items && mark(items),
    };
  }

  private resolve(reference: string, from: Keywords): KeywordSchema | undefined {
    if (!isSchema(this.root) || !isObject(from)) return undefined;
    const references = (this.references ??= new References(this.root));
    const start = references.find(from);
    // zod writes its references from the root, also below an `$id` that the user gave as metadata.
    return ((start && references.resolve(reference, start)) ?? references.resolve(reference, references.root))?.schema;
  }
}
