/** A plan is a compiled schema shape. It tells a binder what is a list, a number or a date; it validates nothing. */
export interface Plan {
  /** What the value may be, besides null. More than one is a union. */
  readonly shapes: Shape[];
  /** The one shape, if it is a scalar: the common case. */
  scalar: ScalarShape | undefined;
  nullable: boolean;
  xml: XmlAnnotation;
  /** Whether any of its scalar shapes is `asWritten`. */
  asWritten?: boolean;
}

export type Shape = ScalarShape | ListShape | ObjectShape | { readonly kind: 'any' };

export interface ScalarShape {
  readonly kind: 'string' | 'number' | 'integer' | 'boolean' | 'bigint' | 'date';
  /** The only values allowed, for an enum or a literal. */
  readonly constants: readonly unknown[] | undefined;
  /** As JSON Schema names it, such as `date-time`. */
  readonly format: string | undefined;
  /** Whether it is a string of the format `decimal`, which takes a JSON number as it was written. */
  readonly decimal: boolean;
  /** Whether a function of the user's, as in `z.preprocess`, is to see the value before it is converted. */
  readonly asWritten: boolean;
  /** Whether the schema converts a value of any type, as `z.coerce` does. */
  readonly coerces: boolean;
}

export interface ListShape {
  readonly kind: 'list';
  /** The first items of a tuple. */
  readonly leading: readonly Plan[];
  readonly item: Plan;
}

export interface ObjectShape {
  readonly kind: 'object';
  readonly fields: ReadonlyMap<string, Field>;
  /** What any other key may hold, where the schema allows one: a map. For a certain key, ask `restPlan`. */
  readonly rest: Plan | undefined;
  /** The plan for another key, where that depends on the patterns that it matches. */
  readonly byPattern?: (key: string) => Plan;
  /** Whether the schema refuses any other key. */
  readonly strict: boolean;
  /** The fields that a plain object seems to have, such as `constructor`. */
  readonly inherited: readonly string[];
  /** Of a variant that a condition chooses: whether an object with these fields may be it. */
  readonly applies?: (fields: Readonly<Record<string, unknown>>) => boolean;
}

export interface Field {
  readonly key: string;
  readonly plan: Plan;
  readonly required: boolean;
}

/** OpenAPI's XML object. */
export interface XmlAnnotation {
  readonly name?: string;
  readonly namespace?: string;
  readonly prefix?: string;
  readonly attribute?: boolean;
  readonly wrapped?: boolean;
  readonly nodeType?: 'element' | 'attribute' | 'text' | 'cdata' | 'none';
}

export const ANYTHING: Plan = {
  shapes: [{ kind: 'any' }],
  scalar: undefined,
  nullable: false,
  xml: {},
  asWritten: false,
};

export function isScalar(shape: Shape): shape is ScalarShape {
  return shape.kind !== 'object' && shape.kind !== 'list' && shape.kind !== 'any';
}

export function shapeOf<Kind extends Shape['kind']>(plan: Plan, kind: Kind): (Shape & { kind: Kind }) | undefined {
  // The cast says what the comparison has shown.
  for (const shape of plan.shapes) if (shape.kind === kind) return shape as Shape & { kind: Kind };
  return undefined;
}

export function itemPlan(list: ListShape, index: number): Plan {
  return index < list.leading.length ? list.leading[index] : list.item;
}

/** The plan for a key that is no field, if the object may have such keys. */
export function restPlan(shape: ObjectShape, key: string): Plan | undefined {
  return shape.byPattern ? shape.byPattern(key) : shape.rest;
}

/** The plan for any key of an object, if it has one. */
export function memberPlan(shape: ObjectShape, key: string): Plan | undefined {
  return shape.fields.get(key)?.plan ?? restPlan(shape, key);
}

/** Whether a value is of a shape's type. Constants, ranges and contents are the validator's business. */
export function isOfType(shape: Shape, value: unknown): boolean {
  switch (shape.kind) {
    case 'any':
      return true;
    case 'integer':
      return Number.isInteger(value);
    case 'date':
      return value instanceof Date;
    case 'list':
      return Array.isArray(value);
    case 'object':
      return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);
    default:
      return typeof value === shape.kind;
  }
}

/** Validators would take what an object inherits for a field that it lacks. */
export function hideInherited(object: object, { inherited }: ObjectShape): void {
  if (inherited.length > 0 && inherited.some((key) => !Object.hasOwn(object, key))) Object.setPrototypeOf(object, null);
}

/** Some plans, and all that lie below them. */
export function reachablePlans(plans: readonly Plan[]): Plan[] {
  const seen = new Set(plans);
  for (const { shapes } of seen) {
    for (const shape of shapes) {
      if (shape.kind === 'list') for (const item of [...shape.leading, shape.item]) seen.add(item);
      if (shape.kind !== 'object') continue;
      for (const field of shape.fields.values()) seen.add(field.plan);
      if (shape.rest) seen.add(shape.rest);
    }
  }
  return [...seen];
}

/** Whether a record may hold another of its kind: by recursion, or as a field with the record's own name. */
export function letsRecordNest(plan: Plan | undefined, name?: string): boolean {
  if (!plan) return false;
  const fieldsOf = (shape: Shape): Field[] => (shape.kind === 'object' ? [...shape.fields.values()] : []);
  const own = plan.shapes.flatMap(fieldsOf);
  const inner = reachablePlans(own.map((field) => field.plan)).flatMap(({ shapes }) => shapes.flatMap(fieldsOf));
  return (
    own.some(
      ({ key, plan }) => !shapeOf(plan, 'any') && inner.some((field) => field.key === key && field.plan === plan),
    ) || [...own, ...inner].some(({ key, plan }) => (plan.xml.name ?? key) === name)
  );
}
