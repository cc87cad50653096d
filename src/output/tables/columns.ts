/** Chooses the columns for the values that a schema gives. */
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { isScalar, type ListShape, type ObjectShape, type Plan, type ScalarShape } from '../../model/plans/plan.js';
import { planOf } from '../../model/plans/standard-schema.js';
import type { ColumnType, LeafKind } from './layout.js';

/** Definitions that use each other can unfold to millions of columns. Past this many, the deepest objects stay JSON. */
const MOST_COLUMNS = 2000;
const DEEPEST = 24;

const JSON_TEXT: ColumnType = { kind: 'json' };

const KINDS_BY_FORMAT: ReadonlyMap<string | undefined, LeafKind> = new Map([
  ['decimal', 'decimal'],
  ['date', 'day'],
  ['date-time', 'instant'],
  ['iso-date-time', 'local-time'],
]);

/** Each with the kinds whose values it holds unchanged, the narrowest first. */
const WIDER_KINDS: readonly (readonly [LeafKind, readonly string[]])[] = [
  ['integer', ['integer', 'bigint']],
  ['number', ['integer', 'number']],
  ['instant', ['date']],
  ['string', ['string', ...KINDS_BY_FORMAT.values()]],
];

function leafKindOf(shapes: readonly ScalarShape[]): LeafKind {
  const kinds = shapes.map(({ kind, format }) => (kind === 'string' && KINDS_BY_FORMAT.get(format)) || kind);
  const [first] = kinds;
  if (first !== 'bigint' && first !== 'date' && kinds.every((kind) => kind === first)) return first;
  return WIDER_KINDS.find(([, held]) => kinds.every((kind) => held.includes(kind)))?.[0] ?? 'json';
}

function isAnything({ shapes }: Plan): boolean {
  return shapes.some(({ kind }) => kind === 'any');
}

/** A plan does not tell a tuple that ends from one that goes on with anything. Most end. */
function itemsOf({ leading, item }: ListShape): readonly Plan[] {
  return leading.length > 0 && isAnything(item) ? leading : [...leading, item];
}

/** The fields of all the variants, in the order in which they are first named. */
function fieldsOf(variants: readonly ObjectShape[]): Map<string, Plan[]> {
  const fields = new Map<string, Plan[]>();
  for (const { key, plan } of variants.flatMap((variant) => [...variant.fields.values()])) {
    fields.set(key, [...new Set(fields.get(key)).add(plan)]);
  }
  return fields;
}

function isMap({ fields, rest }: ObjectShape): boolean {
  return fields.size === 0 && rest !== undefined;
}

/** A reference has a plan of its own, so an object is known again by the plans of its fields. */
function recurs(plans: readonly Plan[], around: readonly (readonly Plan[])[]): boolean {
  const objects = plans.flatMap(({ shapes }) => shapes.filter((shape) => shape.kind === 'object'));
  const fields = [...fieldsOf(objects).values()].flat();
  const outer = around.flat();
  const leadsBack = fields.some((plan) => outer.includes(plan) || plans.includes(plan));
  return outer.length > 0 && (leadsBack || plans.some((plan) => outer.includes(plan)));
}

/** The type for a value of any of `plans`. `around` has the plans of each level above it. */
function unfold(plans: readonly Plan[], around: readonly (readonly Plan[])[], deepest: number): ColumnType {
  const shapes = plans.flatMap((plan) => plan.shapes);
  if (shapes.length > 0 && shapes.every(isScalar)) return { kind: leafKindOf(shapes) };
  if (shapes.length === 0 || around.length >= deepest || recurs(plans, around)) return JSON_TEXT;
  const inner = (inside: readonly Plan[]): ColumnType => unfold(inside, [...around, plans], deepest);
  if (shapes.every((shape) => shape.kind === 'list')) return { kind: 'list', item: inner(shapes.flatMap(itemsOf)) };
  if (!shapes.every((shape) => shape.kind === 'object') || shapes.some(isMap)) return JSON_TEXT;
  const columns = [...fieldsOf(shapes)].map(([name, inside]) => ({ name, type: inner(inside) }));
  return columns.length > 0 ? { kind: 'struct', columns } : JSON_TEXT;
}

function countLeaves(type: ColumnType): number {
  if (type.kind === 'list') return countLeaves(type.item);
  return type.kind === 'struct' ? type.columns.reduce((sum, column) => sum + countLeaves(column.type), 0) : 1;
}

export function columnsOfPlans(plans: readonly Plan[]): ColumnType {
  let record = unfold(plans, [], 1);
  for (let deepest = 2; deepest <= DEEPEST; deepest++) {
    const deeper = unfold(plans, [], deepest);
    if (countLeaves(deeper) > Math.max(MOST_COLUMNS, countLeaves(record))) break;
    record = deeper;
  }
  return record;
}

/** Undefined where the schema does not tell what its values look like, as after a transform. */
export function columnsOfSchema(schema: StandardSchemaV1 | undefined): ColumnType | undefined {
  const plan = schema && planOf(schema, 'output');
  if (typeof plan !== 'object' || isAnything(plan)) return undefined;
  return plan.shapes.every((shape) => shape.kind === 'object' && isMap(shape)) ? undefined : columnsOfPlans([plan]);
}
