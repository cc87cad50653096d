/** Turns a JSON Schema into a plan. */
import { toRegExp } from '../schemas/subschemas.js';
import { Alternatives } from './alternatives.js';
import { otherKeysSchema } from './combiner.js';
import { constantsOf, hasKeywords, impliedTypes, type KeywordSchema } from './keywords.js';
import { ANYTHING, isScalar, type Field, type ObjectShape, type Plan, type ScalarShape, type Shape } from './plan.js';
import { variantsOf, type Variant } from './variants.js';

function scalarShape(kind: ScalarShape['kind'], schema: Variant): ScalarShape {
  return {
    kind,
    constants: constantsOf(schema),
    format: schema.format,
    decimal: kind === 'string' && schema.format === 'decimal',
    asWritten: schema['x-as-written'] === true,
    coerces: schema['x-coerces'] === true,
  };
}

class Compiler {
  private readonly alternatives: Alternatives;
  private readonly plans = new Map<KeywordSchema, Plan>();

  constructor(root: KeywordSchema) {
    this.alternatives = new Alternatives(root);
  }

  plan(schema: KeywordSchema | undefined): Plan {
    if (!hasKeywords(schema)) return ANYTHING;
    const known = this.plans.get(schema);
    if (known) return known;
    // It is known before it is filled, so that a recursive schema finds it.
    const plan: Plan = { shapes: [], scalar: undefined, nullable: false, xml: {}, asWritten: false };
    this.plans.set(schema, plan);
    const variants = this.alternatives.of(schema).flatMap((alternative) => variantsOf(alternative, this.alternatives));
    for (const variant of this.joinLists(variants)) {
      const types = impliedTypes(variant);
      plan.nullable ||= types.includes('null') || variant.nullable === true;
      plan.xml = { ...variant['x-xml'], ...variant.xml, ...plan.xml };
      plan.shapes.push(...types.filter((type) => type !== 'null').map((type) => this.shape(type, variant)));
    }
    if (plan.shapes.length === 1) plan.scalar = plan.shapes.find(isScalar);
    plan.asWritten = plan.shapes.some((shape) => isScalar(shape) && shape.asWritten);
    return plan;
  }

  /** A plan has one list. For a union of several, its items are the union of theirs. */
  private joinLists(variants: Variant[]): Variant[] {
    const lists = variants.filter(({ type, prefixItems }) => String(type) === 'array' && !prefixItems);
    if (lists.length < 2) return variants;
    const items = this.alternatives.combiner.any(lists.map(({ items = true }) => items));
    return [{ ...lists[0], items }, ...variants.filter((variant) => !lists.includes(variant))];
  }

  private shape(type: string, schema: Variant): Shape {
    switch (type) {
      case 'string':
      case 'number':
      case 'integer':
      case 'boolean':
      case 'bigint':
      case 'date':
        return scalarShape(type, schema);
      case 'array': {
        const { items, prefixItems = [] } = schema;
        return { kind: 'list', leading: prefixItems.map((inner) => this.plan(inner)), item: this.plan(items) };
      }
      case 'object':
        return this.object(schema);
      default:
        return { kind: 'any' };
    }
  }

  private object(schema: Variant): ObjectShape {
    const rest = this.rest(schema);
    const byPattern = this.byPattern(schema);
    const required = new Set(schema.required);
    const fields = new Map<string, Field>();
    for (const key of Object.keys(schema.properties ?? {})) {
      const plan = this.plan(this.alternatives.combiner.forKey(schema, key));
      fields.set(key, { key, plan, required: required.has(key) });
    }
    for (const key of required) {
      if (!fields.has(key)) fields.set(key, { key, plan: byPattern?.(key) ?? rest ?? ANYTHING, required: true });
    }
    const inherited = [...fields.keys()].filter((key) => key in Object.prototype);
    const strict = otherKeysSchema(schema) === false && !rest;
    return { kind: 'object', fields, rest, byPattern, strict, inherited, applies: schema.applies };
  }

  private rest(schema: Variant): Plan | undefined {
    const other = otherKeysSchema(schema);
    const others = [...Object.values(schema.patternProperties ?? {}), ...(other ? [other] : [])];
    if (others.length > 0) return this.plan(this.alternatives.combiner.any(others));
    // An object that names nothing and forbids nothing holds anything.
    return other === undefined && !schema.properties ? ANYTHING : undefined;
  }

  /** Any set of patterns may match one key, so the plan for a set is compiled when a key first asks for it. */
  private byPattern(schema: Variant): ObjectShape['byPattern'] {
    const patterns = Object.entries(schema.patternProperties ?? {}).map(
      ([text, inner]) => [toRegExp(text), inner] as const,
    );
    if (patterns.length === 0) return undefined;
    return (key) => {
      const matching = patterns.filter(([pattern]) => pattern.test(key)).map(([, inner]) => inner);
      return this.plan(matching.length === 0 ? otherKeysSchema(schema) : this.alternatives.combiner.all(matching));
    };
  }
}

export function compilePlan(jsonSchema: object): Plan {
  return new Compiler(jsonSchema).plan(jsonSchema);
}
