import { isOfType, isScalar, type Field, type ObjectShape, type Plan } from './plan.js';

/** Stands for a field that is there, but is no scalar and has not been bound. */
export const PRESENT = Symbol('present');

/** How well a field fits, where `value` is what it would be bound to. A wrong constant outweighs all else. */
function fit({ plan, required }: Field, value: unknown): number {
  if (value === undefined) return required ? -100 : 0;
  if (value === PRESENT || (value === null && plan.nullable)) return 2;
  if (plan.shapes.every((shape) => isScalar(shape) && shape.constants)) {
    return plan.shapes.some((shape) => isScalar(shape) && shape.constants?.includes(value)) ? 1000 : -10_000;
  }
  return plan.shapes.some((shape) => isOfType(shape, value)) ? 2 : 1;
}

/** The object shape of a plan that the input fits best. Of equals, it is the first. */
export function bestObject(
  plan: Plan,
  valueOf: (shape: ObjectShape, field: Field) => unknown,
): ObjectShape | undefined {
  let best: ObjectShape | undefined;
  let bestFit = -Infinity;
  for (const shape of plan.shapes) {
    if (shape.kind !== 'object') continue;
    let total = 0;
    for (const field of shape.fields.values()) total += fit(field, valueOf(shape, field));
    if (total > bestFit) [best, bestFit] = [shape, total];
  }
  return best;
}

/** The shape that is meant for an object. */
export function chooseObject(plan: Plan, object: Readonly<Record<string, unknown>>): ObjectShape | undefined {
  if (plan.shapes.length > 1)
    return bestObject(plan, (_, { key }) => (Object.hasOwn(object, key) ? object[key] : undefined));
  return plan.shapes[0]?.kind === 'object' ? plan.shapes[0] : undefined;
}
