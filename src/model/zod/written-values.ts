/** Walks what goes into a preprocess function and what comes out, by the plan of the schema behind it. */
import { hideInherited, isOfType, isScalar, itemPlan, memberPlan, shapeOf } from '../plans/plan.js';
import type { ObjectShape, Plan, Shape } from '../plans/plan.js';
import { bestObject } from '../plans/unions.js';
import { isContainer, member } from '../pointer.js';

/** Gives the value that a binder would have made of a scalar, had no function asked for it as written. */
export type Convert = (plan: Plan, written: unknown) => unknown;

function objectShapeOf(value: unknown, plan: Plan, convert: Convert): ObjectShape | undefined {
  if (!isContainer(value) || Array.isArray(value) || value instanceof Date) return undefined;
  if (plan.shapes.length === 1) return shapeOf(plan, 'object');
  return bestObject(plan, ({ fields }) =>
    [...fields.values()].map((field) => convert(field.plan, member(value, field.key))),
  );
}

/** A copy of a value, in which `change` has had its say on each scalar. A function may alter what it is given. */
export function mapScalars(value: unknown, plan: Plan, convert: Convert, change: Convert): unknown {
  const list = Array.isArray(value) ? shapeOf(plan, 'list') : undefined;
  if (list && Array.isArray(value)) return value.map((item, i) => mapScalars(item, itemPlan(list, i), convert, change));
  if (!isContainer(value)) return change(plan, value);
  const shape = objectShapeOf(value, plan, convert);
  if (!shape) return value;
  const entries = Object.entries(value).map(([key, inner]) => {
    const innerPlan = memberPlan(shape, key);
    return [key, innerPlan ? mapScalars(inner, innerPlan, convert, change) : inner] as const;
  });
  const copy = Object.fromEntries(entries);
  hideInherited(copy, shape);
  return copy;
}

/** Whether a value has a shape's type. That a number is whole, or in range, is a rule beyond that. */
function takes(shape: Shape, value: unknown): boolean {
  if (!isScalar(shape)) return shape.kind === 'any';
  if (Number.isNaN(value instanceof Date ? value.getTime() : value)) return false;
  // To coerce text to a boolean makes "false" true.
  if (shape.coerces && shape.kind !== 'boolean') return true;
  if (shape.kind === 'integer') return typeof value === 'number';
  return isOfType(shape, value) && (shape.kind !== 'string' || (shape.constants?.includes(value) ?? true));
}

/**
 * The plans of the parts of a function's result that still want converting: those of the wrong type, and those that
 * are `untouched`, and could be converted.
 */
export function misfitsOf(result: unknown, root: Plan, convert: Convert, untouched: ReadonlySet<unknown>): Set<Plan> {
  const misfits = new Set<Plan>();
  const fits = (value: unknown, plan: Plan): boolean => {
    // A function further in sees to its own value.
    if (plan.asWritten || (value === null && plan.nullable)) return true;
    return (
      plan.shapes.some((shape) => takes(shape, value)) && !(untouched.has(value) && convert(plan, value) !== value)
    );
  };
  const visit = (value: unknown, plan: Plan): void => {
    const list = shapeOf(plan, 'list');
    if (list && Array.isArray(value)) return value.forEach((item, i) => visit(item, itemPlan(list, i)));
    const shape = objectShapeOf(value, plan, convert);
    if (!shape || !isContainer(value)) return void (fits(value, plan) || misfits.add(plan));
    for (const key of new Set([...shape.fields.keys(), ...Object.keys(value)])) {
      const [inner, innerPlan] = [member(value, key), memberPlan(shape, key)];
      if (innerPlan && (inner !== undefined || shape.fields.get(key)?.required)) visit(inner, innerPlan);
    }
  };
  visit(result, root);
  return misfits;
}
