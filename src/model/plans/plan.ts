/** A plan is a compiled schema shape. It tells a binder what is a list, a number or a date; it validates nothing. */
export interface Plan {
  /** What the value may be, besides null. More than one is a union. */
  readonly shapes: Shape[];
  /** The one shape, if it is a scalar: the common case. */
  scalar: ScalarShape | undefined;
  nullable: boolean;
  xml: XmlAnnotation;
}

export type Shape = ScalarShape | ListShape | ObjectShape | { readonly kind: 'any' };

export interface ScalarShape {
  readonly kind: 'string' | 'number' | 'integer' | 'boolean' | 'bigint' | 'date';
  /** The only values allowed, for an enum or a literal. */
  readonly constants: readonly unknown[] | undefined;
  /** Whether it is a string of the format `decimal`, which takes a JSON number as it was written. */
  readonly decimal: boolean;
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
  /** The plan for any other key, where the schema has one: a map. */
  readonly rest: Plan | undefined;
  /** Whether the schema refuses any other key. */
  readonly strict: boolean;
  /** The fields that a plain object seems to have, such as `constructor`. */
  readonly inherited: readonly string[];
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

export const ANYTHING: Plan = { shapes: [{ kind: 'any' }], scalar: undefined, nullable: false, xml: {} };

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

/** All object shapes at or below some plans. */
function reachableObjects(plans: readonly Plan[]): ObjectShape[] {
  const seen = new Set(plans);
  const objects: ObjectShape[] = [];
  for (const { shapes } of seen) {
    for (const shape of shapes) {
      if (shape.kind === 'list') for (const item of [...shape.leading, shape.item]) seen.add(item);
      if (shape.kind !== 'object') continue;
      objects.push(shape);
      for (const field of shape.fields.values()) seen.add(field.plan);
      if (shape.rest) seen.add(shape.rest);
    }
  }
  return objects;
}

/** Whether a record may hold another of its kind: by recursion, or as a field with the record's own name. */
export function letsRecordNest(plan: Plan | undefined, name?: string): boolean {
  if (!plan) return false;
  const fieldsOf = (shape: Shape): Field[] => (shape.kind === 'object' ? [...shape.fields.values()] : []);
  const own = plan.shapes.flatMap(fieldsOf);
  const inner = reachableObjects(own.map((field) => field.plan)).flatMap(fieldsOf);
  return (
    own.some(({ key, plan }) => plan !== ANYTHING && inner.some((field) => field.key === key && field.plan === plan)) ||
    [...own, ...inner].some(({ key, plan }) => (plan.xml.name ?? key) === name)
  );
}
