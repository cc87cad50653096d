import type { FormatSetup, FoundRecord } from '../../format.js';
import { spotOf, type Binding, type Spot, type Spots } from '../../binding.js';
import { fromJson } from '../../../model/scalars.js';
import { memberStep } from '../../../model/selectors/jsonpath.js';
import { ITEMS, type OutlineKey } from '../../outline.js';
import {
  hideInherited,
  isOfType,
  itemPlan,
  restPlan,
  shapeOf,
  type ObjectShape,
  type Plan,
} from '../../../model/plans/plan.js';
import { isContainer, setOwn, type Keys } from '../../../model/pointer.js';
import { chooseObject } from '../../../model/plans/unions.js';
import { ValueReader } from '../tokens/careful-lane.js';

export function jsonSelector(path: readonly OutlineKey[]): string {
  const step = (key: OutlineKey): string => (typeof key === 'string' ? memberStep(key) : key === ITEMS ? '[*]' : '.*');
  return `$${path.slice(1).map(step).join('')}`;
}

/** JSON values keep their types. What is left to do, in place, is dates and long integers, and to spot unknown fields. */
export class JsonBinder {
  private readonly setup: FormatSetup;
  private readonly binding: Binding;
  private traced: { readonly record: FoundRecord; readonly spots: Spots } | undefined;

  constructor(setup: FormatSetup) {
    this.setup = setup;
    this.binding = setup.binding;
  }

  bind(record: FoundRecord): unknown {
    const { type, content, faults } = record;
    if (!type.plan) return content;
    this.binding.begin(type, faults);
    return this.value(content, type.plan, record);
  }

  /** Reads the record again, in the careful lane. */
  spots(record: FoundRecord): Spots {
    if (this.traced?.record === record) return this.traced.spots;
    const reader = new ValueReader(this.setup.buffer, record);
    const spots: Spots = new Map();
    reader.spots = spots;
    reader.read(this.setup.limits, 0);
    this.traced = { record, spots };
    return spots;
  }

  private spot(record: FoundRecord, keys: Keys): Spot {
    return spotOf(this.spots(record), keys, record);
  }

  private value(value: unknown, plan: Plan, record: FoundRecord): unknown {
    if (Array.isArray(value)) {
      const list = shapeOf(plan, 'list');
      for (let i = 0; list && i < value.length; i++) value[i] = this.member(value[i], i, itemPlan(list, i), record);
    } else if (isContainer(value)) {
      const shape = chooseObject(plan, value);
      if (shape) this.object(value, shape, plan, record);
    } else {
      for (const shape of plan.shapes) if (isOfType(shape, value)) return value;
      return this.convert(value, plan, record);
    }
    return value;
  }

  private member(value: unknown, key: string | number, plan: Plan, record: FoundRecord): unknown {
    this.binding.keys.push(key);
    const bound = this.value(value, plan, record);
    this.binding.keys.pop();
    return bound;
  }

  private object(object: Record<string, unknown>, shape: ObjectShape, plan: Plan, record: FoundRecord): void {
    const binding = this.binding;
    hideInherited(object, shape);
    for (const key in object) {
      const member = object[key];
      const memberPlan = shape.fields.get(key)?.plan ?? restPlan(shape, key);
      if (memberPlan) {
        const bound = this.member(member, key, memberPlan, record);
        if (bound !== member) setOwn(object, key, bound);
      } else if (!shape.strict && binding.isNews(plan, key)) {
        binding.reportUnknown(key, shape.fields.keys(), this.spot(record, [...binding.keys, key]).name);
      }
    }
  }

  /** For a scalar that is of none of the plan's types. */
  private convert(value: unknown, plan: Plan, record: FoundRecord): unknown {
    if (typeof value !== 'bigint' || !(shapeOf(plan, 'number') ?? shapeOf(plan, 'integer')))
      return fromJson(plan, value);
    const [written, read] = [String(value), Number(value)];
    this.binding.report('model/precision-loss', { written, read }, this.spot(record, this.binding.keys), value);
    return read;
  }
}
