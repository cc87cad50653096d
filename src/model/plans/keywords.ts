/** The part of JSON Schema that bears on a shape, as the first step to a plan sees it. */
import type { XmlAnnotation } from './plan.js';

export type KeywordSchema = Keywords | boolean;

type ByKey<Value> = Readonly<Record<string, Value>>;

/** `type` may also be `date` or `bigint`. */
export interface Keywords {
  readonly $ref?: string;
  readonly allOf?: readonly KeywordSchema[];
  readonly anyOf?: readonly KeywordSchema[];
  readonly oneOf?: readonly KeywordSchema[];
  readonly not?: KeywordSchema;
  readonly if?: KeywordSchema;
  readonly then?: KeywordSchema;
  readonly else?: KeywordSchema;
  readonly dependentSchemas?: ByKey<KeywordSchema>;
  readonly dependentRequired?: ByKey<string[]>;
  readonly dependencies?: ByKey<KeywordSchema | string[]>;
  readonly type?: string | readonly string[];
  readonly format?: string;
  readonly nullable?: boolean;
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly minimum?: number;
  readonly maximum?: number;
  readonly exclusiveMinimum?: number;
  readonly exclusiveMaximum?: number;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly pattern?: string;
  readonly properties?: ByKey<KeywordSchema>;
  readonly required?: readonly string[];
  readonly patternProperties?: ByKey<KeywordSchema>;
  readonly additionalProperties?: KeywordSchema;
  readonly unevaluatedProperties?: KeywordSchema;
  readonly prefixItems?: readonly KeywordSchema[];
  readonly items?: KeywordSchema | KeywordSchema[];
  readonly additionalItems?: KeywordSchema;
  readonly xml?: XmlAnnotation;
  readonly 'x-xml'?: XmlAnnotation;
  /** Our own mark: a function of the user's sees the value before its type is checked. */
  readonly 'x-as-written'?: boolean;
  /** Our own mark: the schema converts a value of any type. */
  readonly 'x-coerces'?: boolean;
}

/** One way to meet a schema. It has no references or combinators of its own, and spells a tuple as draft 2020-12 does. */
export interface Alternative extends Keywords {
  readonly items?: KeywordSchema;
  readonly clauses: readonly Clause[];
}

/** What `if` says, or one entry of `dependentSchemas` and its kin. */
export interface Clause {
  readonly condition: KeywordSchema;
  readonly then: readonly Alternative[];
  readonly otherwise: readonly Alternative[];
}

export function hasKeywords(schema: unknown): schema is Keywords {
  return typeof schema === 'object' && schema !== null;
}

export function constantsOf(schema: Keywords): readonly unknown[] | undefined {
  return 'const' in schema ? [schema.const] : schema.enum;
}

function typeOfConstant(value: unknown): string {
  return value === null ? 'null' : typeof value === 'object' ? 'any' : typeof value;
}

/** The types that a schema names, or else those that its other keywords suggest. */
export function impliedTypes(schema: Keywords): readonly string[] {
  if (schema.type !== undefined) return [schema.type].flat();
  const constants = constantsOf(schema);
  if (constants) return [...new Set(constants.map(typeOfConstant))];
  if (schema.properties ?? schema.additionalProperties ?? schema.patternProperties) return ['object'];
  return [(schema.items ?? schema.prefixItems) ? 'array' : 'any'];
}
