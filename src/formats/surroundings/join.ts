/** Puts the outer fields into the value of a record, before its schema sees it. */
import type { Plan } from '../../model/plans/plan.js';
import { ANYTHING } from '../../model/plans/plan.js';
import { isContainer, setOwn } from '../../model/pointer.js';
import type { Outer, OuterField } from '../../model/surroundings.js';
import type { Binding } from '../binding.js';
import type { FoundRecord } from '../findings.js';
import type { OuterValue } from './holdings.js';

export type Fields = Record<string, unknown>;

export function takesFields(value: unknown): value is Fields {
  return isContainer(value) && Object.getPrototypeOf(value) !== Array.prototype && !(value instanceof Date);
}

/** Whether a binder says nothing of a member that the plan does not name. */
function keepsUnknown(plan: Plan | undefined): boolean {
  return !plan?.shapes.some((shape) => shape.kind === 'object' && !shape.strict && !shape.rest);
}

/** `bind` gives undefined for a field that stays absent. */
export function joinOuter(
  own: Fields,
  record: FoundRecord,
  { fields, ownPlan }: Outer,
  binding: Binding,
  bind: (record: FoundRecord, field: OuterField, value: OuterValue | undefined) => unknown,
): Fields {
  const { faults, outer: cells, start } = record;
  for (let index = 0; index < fields.length; index++) {
    const [field, cell] = [fields[index], cells[index]];
    const { key } = field;
    if (Object.hasOwn(own, key)) {
      Reflect.deleteProperty(own, key);
      if (keepsUnknown(ownPlan) && binding.shouldMentionUnknown(field.plan ?? ANYTHING, key))
        binding.report('model/unknown-field', { isOuter: true }, { start, end: start + 1 }, undefined, [key]);
    }
    let value = cell.bound;
    if (value === undefined) {
      const before = faults.length;
      binding.keys.push(key);
      value = bind(record, field, cell.value);
      binding.keys.pop();
      // Each record gets an object of its own, and is told of each fault.
      if (cell.value && typeof value !== 'object' && faults.length === before) cell.bound = value;
    }
    if (value !== undefined) setOwn(own, key, value);
  }
  return own;
}

/** The index of an outer field, or -1. */
export function indexOfOuter(outer: Outer | undefined, key: string): number {
  return outer?.fields.findIndex((field) => field.key === key) ?? -1;
}
