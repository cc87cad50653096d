/** Builds the value of a JSON record from its tape, by a plan. */
import { nearest } from '../../../diagnostics/wording.js';
import type { RecordType } from '../../../model/model.js';
import type { Notation } from '../../../model/notation/notation.js';
import { hideInherited, isOfType, itemPlan, memberPlan, shapeOf } from '../../../model/plans/plan.js';
import type { Field, ListShape, ObjectShape, Plan, Shape } from '../../../model/plans/plan.js';
import { bestObject } from '../../../model/plans/unions.js';
import { setOwn } from '../../../model/pointer.js';
import { fromJson } from '../../../model/scalars.js';
import type { Binding } from '../../binding.js';
import type { FormatSetup } from '../../format.js';
import type { Spot } from '../../spots.js';
import { after } from '../../tape.js';
import { CLOSE, LEAF, NUMBER_TEXT, OPEN, OPEN_ARRAY, TOKEN } from '../../token.js';
import { isReplaced, memberValue, shallowValue, type JsonTape } from '../json-tape.js';
import { isNonFinite } from '../tokens/grammar.js';
import { Digits } from './digits.js';
import { JsonSpots } from './json-spots.js';
import { plainValue } from './plain-value.js';

/** The plans of an object's members by the number of their key, as far as they were needed. Null where there is none. */
type MemberPlans = (Plan | null | undefined)[];

/** JSON values keep their types. What is left to do is dates, decimals and long integers, and to spot unknown fields. */
export class JsonBinder {
  private readonly setup: FormatSetup;
  private readonly binding: Binding;
  private readonly digits: Digits;
  private readonly notation: Notation;
  /** Whether the notation may change a string that is of its field's type already. */
  private readonly convertsStrings: boolean;
  private readonly memberPlans = new Map<ObjectShape, MemberPlans>();
  /** The keys that those are numbered by. */
  private names: readonly string[] | undefined = undefined;
  /** Whether the schema is known to drop what it does not name, so that no digit of that matters. */
  private dropsUnknown = false;

  constructor(setup: FormatSetup) {
    this.setup = setup;
    this.binding = setup.binding;
    this.notation = setup.notation;
    this.convertsStrings = setup.notation.namesNumbers || setup.notation.namesBooleans || setup.notation.namesDates;
    this.digits = new Digits(setup.buffer, setup.binding);
  }

  /** `plan` is the type's, or that of a part of it. `shape` is set if the object of a union has been chosen already. */
  bind(tape: JsonTape, { schema }: RecordType, plan: Plan | undefined, shape?: ObjectShape): unknown {
    if (!plan) return plainValue(tape, tape.root, this.digits);
    this.dropsUnknown = schema?.['~standard'].vendor === 'zod';
    const { root } = tape;
    return shape && tape.kindOf(root) === OPEN ? this.object(tape, root, shape, plan) : this.value(tape, root, plan);
  }

  /** What a field would be bound to, near enough to choose among the objects of a union. */
  preview(plan: Plan | undefined, value: unknown): unknown {
    return plan && this.convertsStrings ? fromJson(plan, value, this.notation) : value;
  }

  private value(tape: JsonTape, token: number, plan: Plan): unknown {
    const kind = tape.kindOf(token);
    if (kind === OPEN_ARRAY) {
      const list = shapeOf(plan, 'list');
      return list ? this.list(tape, token, list) : this.plain(tape, token, plan);
    }
    if (kind === OPEN) {
      const shape = plan.shapes.length > 1 ? this.chooseShape(tape, token, plan) : shapeOf(plan, 'object');
      return shape ? this.object(tape, token, shape, plan) : this.plain(tape, token, plan);
    }
    if (kind === NUMBER_TEXT && plan.nullable && isNonFinite(tape.textOf(token))) return null;
    if (kind === LEAF && this.convertsStrings) return this.string(tape, token, plan);
    const value = shallowValue(tape, token);
    if (kind !== NUMBER_TEXT) for (const shape of plan.shapes) if (isOfType(shape, value)) return value;
    return this.convert(tape, token, value, plan);
  }

  /** Nothing is remarked on in what the schema will refuse. */
  private plain(tape: JsonTape, token: number, plan: Plan): unknown {
    return plainValue(tape, token, shapeOf(plan, 'any') && this.digits);
  }

  private list(tape: JsonTape, array: number, list: ListShape): unknown[] {
    const { keys } = this.binding;
    const items: unknown[] = [];
    for (let item = array + TOKEN; tape.kindOf(item) !== CLOSE; item = after(tape.tokens, item)) {
      keys.push(items.length);
      items.push(this.value(tape, item, itemPlan(list, items.length)));
      keys.pop();
    }
    return items;
  }

  private object(tape: JsonTape, token: number, shape: ObjectShape, plan: Plan): unknown {
    const { binding } = this;
    const plans = this.plansOf(tape, shape);
    const object: Record<string, unknown> = {};
    for (let member = token + TOKEN; tape.kindOf(member) !== CLOSE; member = after(tape.tokens, member)) {
      const key = tape.nameOf(member);
      const inner = (plans[tape.numberOf(member)] ??= memberPlan(shape, key) ?? null);
      // It only holds the place of the later member with its key.
      if (isReplaced(tape, member)) {
        setOwn(object, key, null);
      } else if (inner) {
        binding.keys.push(key);
        setOwn(object, key, this.value(tape, member, inner));
        binding.keys.pop();
      } else {
        setOwn(object, key, this.unknown(tape, member, shape, plan));
      }
    }
    hideInherited(object, shape);
    return object;
  }

  private unknown(tape: JsonTape, member: number, { strict, fields }: ObjectShape, plan: Plan): unknown {
    const { binding } = this;
    const key = tape.nameOf(member);
    binding.keys.push(key);
    if (!strict && !(binding.isInParent && isHollow(tape, member)) && binding.shouldMentionUnknown(plan, key)) {
      const hint = binding.isShadowed('json') ? { isOuter: true } : { nearest: nearest(key, fields.keys()) };
      binding.report('model/unknown-field', hint, this.spot(tape, member).name);
    }
    const value = plainValue(tape, member, strict || this.dropsUnknown ? undefined : this.digits);
    binding.keys.pop();
    return value;
  }

  private plansOf({ names }: JsonTape, shape: ObjectShape): MemberPlans {
    if (names !== this.names) this.memberPlans.clear();
    this.names = names;
    let plans = this.memberPlans.get(shape);
    if (!plans) this.memberPlans.set(shape, (plans = []));
    return plans;
  }

  /** For a scalar that is of none of the plan's types, or a number that may have lost digits. */
  private convert(tape: JsonTape, token: number, value: unknown, plan: Plan): unknown {
    if (typeof value !== 'number' && typeof value !== 'bigint') return fromJson(plan, value, this.notation);
    const { digits } = this;
    const fits = plan.shapes.some((shape) => isOfType(shape, value));
    if (!fits && plan.shapes.some(takesDigits)) {
      const written = digits.written(tape, token);
      if (!isNonFinite(written)) return written;
    }
    if (tape.kindOf(token) === NUMBER_TEXT && digits.areRounded(tape, token, value))
      digits.mentionRounded(tape, token, value);
    if (fits) return value;
    if (typeof value === 'number' || !(shapeOf(plan, 'number') ?? shapeOf(plan, 'integer')))
      return fromJson(plan, value, this.notation);
    const [written, read] = [String(value), Number(value)];
    this.binding.report('model/precision-loss', { written, read }, this.spot(tape, token), value);
    return read;
  }

  private string(tape: JsonTape, token: number, plan: Plan): unknown {
    const text = tape.textOf(token);
    const value = fromJson(plan, text, this.notation);
    if (typeof value === 'number')
      this.binding.noteLoss(text, this.notation.plainNumber(text.trim()), value, () => this.spot(tape, token));
    return value;
  }

  private chooseShape(tape: JsonTape, object: number, plan: Plan): ObjectShape | undefined {
    const valueOf = (field: Field): unknown => this.preview(field.plan, memberValue(tape, object, field.key));
    return bestObject(plan, ({ fields }) => Array.from(fields.values(), valueOf));
  }

  private spot(tape: JsonTape, token: number): Spot {
    return new JsonSpots(this.setup.buffer, tape).spotOf(token);
  }
}

/** A function of the user's is given the number, as for any other field. */
function takesDigits(shape: Shape): boolean {
  return shape.kind === 'string' && shape.decimal && !shape.asWritten;
}

/** Whether there is nothing but brackets and keys in it. */
function isHollow(tape: JsonTape, member: number): boolean {
  for (let token = member, end = after(tape.tokens, member); token < end; token += TOKEN)
    if (tape.kindOf(token) > CLOSE) return false;
  return true;
}
