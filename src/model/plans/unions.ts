/** Chooses the branch of a union that was meant: by the input before validation, and by the issues after it. */
import { isOfType, isScalar, type Field, type ObjectShape, type Plan } from './plan.js';
import { valueAt } from '../pointer.js';
import { convertText } from '../scalars.js';

/** Stands for a field that is there, but is no scalar and has not been bound. */
export const PRESENT = Symbol('present');

/** How well a field fits, where `bound` is what it would be bound to. A wrong constant outweighs all else. */
function fit({ plan, required }: Field, bound: unknown): number {
  const value = plan.asWritten && typeof bound === 'string' ? convertText(plan, bound) : bound;
  if (value === undefined) return required ? -100 : 0;
  if (value === PRESENT || (value === null && plan.nullable)) return 2;
  if (plan.shapes.every((shape) => isScalar(shape) && shape.constants)) {
    return plan.shapes.some((shape) => isScalar(shape) && shape.constants?.includes(value)) ? 1000 : -10_000;
  }
  return plan.shapes.some((shape) => isOfType(shape, value)) ? 2 : 1;
}

/** A condition that is not met outweighs even a wrong constant. */
function conditionFit({ applies, fields }: ObjectShape, values: readonly unknown[]): number {
  return !applies || applies(Object.fromEntries([...fields.keys()].map((key, i) => [key, values[i]]))) ? 0 : -1e9;
}

/** The object shape of a plan that the input fits best, by what each of its fields would be. Of equals, it is the first. */
export function bestObject(plan: Plan, valuesOf: (shape: ObjectShape) => unknown[]): ObjectShape | undefined {
  let best: ObjectShape | undefined;
  let bestFit = -Infinity;
  for (const shape of plan.shapes) {
    if (shape.kind !== 'object') continue;
    const values = valuesOf(shape);
    const total = [...shape.fields.values()].reduce(
      (sum, field, index) => sum + fit(field, values[index]),
      conditionFit(shape, values),
    );
    if (total > bestFit) [best, bestFit] = [shape, total];
  }
  return best;
}

/** The shape that is meant for an object. */
export function chooseObject(plan: Plan, object: Readonly<Record<string, unknown>>): ObjectShape | undefined {
  const first = plan.shapes.at(0);
  if (plan.shapes.length <= 1) return first?.kind === 'object' ? first : undefined;
  return bestObject(plan, ({ fields }) => [...fields.keys()].map((key) => valueAt(object, [key])));
}

/** Of the branches of a failed union that take this kind of value at all, those with the fewest issues. */
export function closestBranches<Issue>(
  branches: readonly Issue[][],
  isOtherKind: (issue: Issue) => boolean,
): Issue[][] {
  const candidates = branches.filter((issues) => !issues.some(isOtherKind));
  const fewest = candidates.reduce((least, { length }) => Math.min(least, length), Infinity);
  return candidates.filter(({ length }) => length === fewest);
}
