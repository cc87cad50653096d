/** Puts the outer fields into the value of a record, before its schema sees it. */
import type { Plan } from '../../model/plans/plan.js';
import { ANYTHING } from '../../model/plans/plan.js';
import { isContainer, setOwn } from '../../model/pointer.js';
import type { Branch, Outer, OuterField } from '../../model/surroundings.js';
import type { Binding } from '../binding.js';
import type { FoundRecord } from '../findings.js';
import type { SpotTree } from '../spots.js';
import type { Cell, OuterValue } from './holdings.js';

export type Fields = Record<string, unknown>;

export function takesFields(value: unknown): value is Fields {
  return isContainer(value) && !Array.isArray(value) && !(value instanceof Date);
}

/** Whether a binder says nothing of a member that the plan does not name. */
function keepsUnknown(plan: Plan | undefined): boolean {
  return !plan?.shapes.some((shape) => shape.kind === 'object' && !shape.strict && !shape.rest);
}

/** Gives undefined for a field that stays absent. */
type BindOuter = (record: FoundRecord, field: OuterField, value: OuterValue | undefined) => unknown;

function bindCell(record: FoundRecord, field: OuterField, cell: Cell, binding: Binding, bind: BindOuter): unknown {
  if (cell.boundFor === field) return cell.bound;
  const before = record.faults.length;
  binding.keys.push(field.key);
  const value = bind(record, field, cell.value);
  binding.keys.pop();
  if (!binding.outerMatches.get(field.path))
    binding.outerMatches.set(field.path, field.path.names.length > 0 ? !!cell.value : value !== undefined);
  // Each record gets an object of its own, and is told of each fault.
  if (cell.value && typeof value !== 'object' && record.faults.length === before) {
    cell.bound = value;
    cell.boundFor = field;
  }
  return value;
}

function dropOwn(own: Fields, { start }: FoundRecord, { key, plan }: OuterField, outer: Outer, binding: Binding): void {
  Reflect.deleteProperty(own, key);
  if (keepsUnknown(outer.ownPlan) && binding.shouldMentionUnknown(plan ?? ANYTHING, key))
    binding.report('model/unknown-field', { isOuter: true }, { start, end: start + 1 }, undefined, [key]);
}

export function joinOuter(
  own: Fields,
  record: FoundRecord,
  outer: Outer,
  branch: Branch | undefined,
  binding: Binding,
  bind: BindOuter,
): Fields {
  const { fields } = branch ?? outer;
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index];
    const cell = record.outer[index];
    if (Object.hasOwn(own, field.key)) dropOwn(own, record, field, outer, binding);
    const value = bindCell(record, field, cell, binding, bind);
    if (value !== undefined) setOwn(own, field.key, value);
  }
  return own;
}

/** An outer field with no value is blamed on the record, which has its spot already. */
export function noteMissing(record: SpotTree, part: SpotTree, { path }: OuterField): void {
  part.spot = record.spot && { ...record.spot, outerPath: path.text };
}

/** The index of an outer field, or -1. */
export function indexOfOuter(outer: Outer | undefined, key: string): number {
  return outer?.fields.findIndex((field) => field.key === key) ?? -1;
}
