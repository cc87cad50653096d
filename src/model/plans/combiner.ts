/** Makes schemas out of others, and one alternative out of two. */
import { member } from '../pointer.js';
import { toRegExp } from '../schemas/subschemas.js';
import { hasKeywords, type Alternative, type Keywords, type KeywordSchema } from './keywords.js';

type Operands = readonly (KeywordSchema | undefined)[];

const WIDER_TYPES: Readonly<Record<string, readonly string[] | undefined>> = {
  integer: ['number'],
  bigint: ['integer', 'number'],
  date: ['string'],
};

function commonTypes(first: readonly string[], second: readonly string[]): string[] {
  const within = (types: readonly string[], others: readonly string[]): string[] =>
    types.filter((type) => others.some((other) => other === type || WIDER_TYPES[type]?.includes(other)));
  return [...new Set([...within(second, first), ...within(first, second)])];
}

/** The schema for the keys that no property or pattern names. */
export function otherKeysSchema({ additionalProperties, unevaluatedProperties }: Keywords): KeywordSchema | undefined {
  return additionalProperties ?? unevaluatedProperties;
}

/** The same operands always give the same object, or the plan of a recursive schema would never end. */
export class Combiner {
  private readonly numbers = new Map<KeywordSchema, number>();
  private readonly byOperands = new Map<string, Keywords>();
  private readonly made = new Set<Keywords>();

  /** A boolean tells no shape, and is left out. */
  all(operands: Operands): KeywordSchema {
    const parts = this.flatten('allOf', operands.filter(hasKeywords));
    return parts.length <= 1 ? (parts.at(0) ?? true) : this.intern('all', parts, { allOf: parts });
  }

  any(operands: readonly KeywordSchema[]): KeywordSchema {
    const parts = this.flatten('anyOf', operands);
    return parts.length === 1 ? parts[0] : this.intern('any', parts, { anyOf: parts });
  }

  /** The schema with the mark `x-as-written`. */
  asWritten(schema: KeywordSchema): KeywordSchema {
    if (!hasKeywords(schema)) return schema;
    const mark = (part: KeywordSchema): KeywordSchema =>
      hasKeywords(part) && part['x-as-written']
        ? part
        : this.intern('as-written', [part], { anyOf: [part], 'x-as-written': true });
    return this.all(this.flatten('allOf', [schema]).map(mark));
  }

  /** A schema that asks for these types, and nothing else. */
  ofTypes(type: readonly string[]): KeywordSchema {
    return this.intern(type.join(), [], { type });
  }

  /** All that an object's schema asks of the value under a key. */
  forKey(schema: Keywords, key: string): KeywordSchema {
    const patterns = Object.entries(schema.patternProperties ?? {}).filter(([pattern]) => toRegExp(pattern).test(key));
    const named = member(schema.properties, key) === undefined ? [] : [schema.properties?.[key]];
    const own = [...patterns.map(([, inner]) => inner), ...named];
    return this.all(own.length > 0 ? own : [schema.additionalProperties]);
  }

  /** Both at once, or none if no value has the types of both. Of other keywords, the second's count. */
  intersect(first: Alternative, second: Alternative): Alternative[] {
    const type = first.type && second.type && commonTypes([first.type].flat(), [second.type].flat());
    if (type?.length === 0) return [];
    const both: Alternative = {
      ...first,
      ...second,
      // A side with no function before it needs the converted value.
      ...(type && { type, 'x-as-written': first['x-as-written'] && second['x-as-written'] }),
      ...this.commonMembers(first, second),
      ...this.commonItems(first, second),
      xml: { ...first.xml, ...second.xml },
      'x-xml': { ...first['x-xml'], ...second['x-xml'] },
      required: [...(first.required ?? []), ...(second.required ?? [])],
      clauses: [...first.clauses, ...second.clauses],
    };
    return [both];
  }

  private commonMembers(first: Keywords, second: Keywords): Omit<Keywords, 'items'> {
    const join = (
      keyword: 'properties' | 'patternProperties',
      schemaAt: (side: Keywords, key: string) => KeywordSchema | undefined,
    ): Keywords[typeof keyword] => {
      const named = first[keyword] ?? second[keyword];
      const keys = Object.keys({ ...first[keyword], ...second[keyword] });
      return (
        named && Object.fromEntries(keys.map((key) => [key, this.all([schemaAt(first, key), schemaAt(second, key)])]))
      );
    };
    return {
      properties: join('properties', (side, key) => this.forKey(side, key)),
      patternProperties: join('patternProperties', (side, pattern) => side.patternProperties?.[pattern]),
      additionalProperties: this.bothIfGiven(first.additionalProperties, second.additionalProperties),
    };
  }

  private commonItems(first: Alternative, second: Alternative): Pick<Alternative, 'items' | 'prefixItems'> {
    const sides = [first, second];
    const length = Math.max(...sides.map(({ prefixItems = [] }) => prefixItems.length));
    const at = (index: number): KeywordSchema => this.all(sides.map((side) => side.prefixItems?.[index] ?? side.items));
    return {
      items: this.bothIfGiven(first.items, second.items),
      prefixItems: (first.prefixItems ?? second.prefixItems) && Array.from({ length }, (_, index) => at(index)),
    };
  }

  private bothIfGiven(first: KeywordSchema | undefined, second: KeywordSchema | undefined): KeywordSchema | undefined {
    return hasKeywords(first) || hasKeywords(second) ? this.all([first, second]) : (second ?? first);
  }

  /** Opens what was made here with the same keyword, so that combinations do not nest. */
  private flatten(keyword: 'allOf' | 'anyOf', schemas: readonly KeywordSchema[]): KeywordSchema[] {
    const open = (schema: KeywordSchema): readonly KeywordSchema[] =>
      (hasKeywords(schema) && this.made.has(schema) && !schema['x-as-written'] && schema[keyword]) || [schema];
    return [...new Set(schemas.flatMap(open))];
  }

  private intern(operation: string, operands: readonly KeywordSchema[], schema: Keywords): Keywords {
    for (const operand of operands) if (!this.numbers.has(operand)) this.numbers.set(operand, this.numbers.size);
    const name = `${operation} ${operands.map((operand) => this.numbers.get(operand)).join()}`;
    const known = this.byOperands.get(name);
    if (known) return known;
    this.byOperands.set(name, schema);
    this.made.add(schema);
    return schema;
  }
}
