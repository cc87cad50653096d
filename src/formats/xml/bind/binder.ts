/** Builds the value of an XML record from its tape, by a plan. */
import { isBlank } from '../../../input/strings.js';
import { ANYTHING, hideInherited, isScalar, itemPlan, restPlan, shapeOf } from '../../../model/plans/plan.js';
import type { ListShape, ObjectShape, Plan, ScalarShape } from '../../../model/plans/plan.js';
import { setOwn } from '../../../model/pointer.js';
import { fromCommonText, fromText } from '../../../model/scalars.js';
import type { Binding } from '../../binding.js';
import type { FormatSetup } from '../../format.js';
import type { Spot, SpotTree } from '../../spots.js';
import { LEAF, OPEN } from '../../token.js';
import { NONE, type XmlTape } from '../xml-tape.js';
import type { Fitting } from './fitting.js';
import { isAtHome, slotFor, type Layout, type Slot } from './layout.js';
import { plainValue } from './plain-value.js';
import type { Remarks } from './remarks.js';
import { hasOnlyText, isNil } from './schema-instance.js';
import type { Tools } from './tools.js';
import type { Wrappers } from './wrappers.js';
import { groupBy, XmlSpots } from './xml-spots.js';

/**
 * What does not fit is left as it was written, for the schema to refuse. `element`, `object`, `field` and `list` recurse,
 * and keep their frames few and small, so that `limits.depth` fits the stack. A source is the token of an attribute or an
 * element, and undefined stands for an absent value. Given `wanted`, it binds only those parts, and notes their spots.
 */
export class XmlBinder {
  private readonly setup: FormatSetup;
  private readonly binding: Binding;
  private readonly fitting: Fitting;
  private readonly remarks: Remarks;
  private readonly wrappers: Wrappers;
  private readonly tape: XmlTape;
  private readonly wanted: SpotTree | undefined;

  constructor({ setup, binding, fitting, remarks, wrappers }: Tools, tape: XmlTape, wanted: SpotTree | undefined) {
    this.setup = setup;
    this.binding = binding;
    this.fitting = fitting;
    this.remarks = remarks;
    this.wrappers = wrappers;
    this.tape = tape;
    this.wanted = wanted;
  }

  /** `shape` is set if the object of a union has been chosen already. */
  bind(plan: Plan | undefined, shape?: ObjectShape): unknown {
    const { root } = this.tape;
    if (!plan) return this.plain(root);
    if (shape && this.wanted) this.note(this.spots.name(root));
    const value = shape ? this.object(root, shape, plan) : this.element(root, plan);
    return value === undefined ? '' : value;
  }

  /** For an outer field, which one attribute or element fills, or none. */
  bindField(source: number | undefined, slot: Slot | undefined): unknown {
    if (slot) return this.field(source, slot);
    if (source === undefined) return undefined;
    return this.tape.isElement(source) ? this.plain(source, this.remarks) : this.source(source, ANYTHING);
  }

  private get spots(): XmlSpots {
    return new XmlSpots(this.setup.buffer, this.tape);
  }

  /** What is wanted of the part being bound. */
  private get here(): SpotTree | undefined {
    return this.wanted?.at(this.binding.keys);
  }

  private note(spot: Spot | undefined): void {
    const { here } = this;
    if (here) here.spot = spot;
  }

  /** Nothing is remarked on in what the schema will refuse. */
  private plain(element: number, remarks?: Remarks): unknown {
    if (!this.wanted) return plainValue(this.tape, element, this.setup.trim, remarks);
    const { here } = this;
    if (here) this.spots.notePlain(element, here);
    return null;
  }

  /** Most values are scalars in their commonest spelling, which need no keys and no remark. Undefined for any other. */
  private common(source: number, shape: ScalarShape): unknown {
    if (this.tape.kindOf(source) === OPEN || this.wanted) return undefined;
    const text = this.tape.textOf(source);
    return fromCommonText(shape, this.setup.trim ? text.trim() : text, this.setup.notation);
  }

  private element(element: number, plan: Plan): unknown {
    const { tape } = this;
    if (plan.scalar && tape.kindOf(element) === LEAF) return this.scalar(element, tape.textOf(element), plan);
    if (this.wanted) this.note(this.spots.name(element));
    if (isNil(tape, element)) {
      const shape = this.fitting.objectForNil(tape, element, plan, plan.nullable);
      return shape ? this.object(element, shape, plan) : null;
    }
    const only = plan.shapes.length === 1 ? plan.shapes[0] : undefined;
    const shape = only?.kind === 'object' ? only : this.shapeFor(element, plan);
    if (shape === 'text') return this.flatten(element, plan);
    if (shape === 'any') return this.plain(element, this.remarks);
    if (shape.kind === 'object') return this.object(element, shape, plan);
    return tape.hasText(element) ? this.plain(element) : this.list(tape.childrenOf(element), shape);
  }

  private shapeFor(element: number, plan: Plan): ObjectShape | ListShape | 'text' | 'any' {
    const { tape, fitting } = this;
    if (shapeOf(plan, 'any')) return 'any';
    const takesText = plan.shapes.length === 0 || plan.shapes.some(isScalar);
    if (takesText && hasOnlyText(tape, element)) return 'text';
    const list = shapeOf(plan, 'list');
    if (list && !(takesText && tape.hasText(element))) {
      if (!shapeOf(plan, 'object')) {
        this.remarks.droppedAttributes(tape, element, plan);
        return list;
      }
      if (this.wrappers.roleOf(tape, element, itemPlan(list, 0), plan) !== 'item') return list;
    }
    return fitting.objectFor(tape, element, plan) ?? 'text';
  }

  /** A scalar from an element that may have attributes or children. */
  private flatten(element: number, plan: Plan): unknown {
    const { tape } = this;
    if (tape.firstChild(element) !== NONE) {
      // Markup may run through a string, but two numbers must not be run together.
      if (!shapeOf(plan, 'string')) return this.plain(element);
      this.remarks.joinedText(tape, element);
    }
    this.remarks.droppedAttributes(tape, element, plan);
    return this.scalar(element, tape.allText(element), plan);
  }

  private scalar(source: number, text: string, plan: Plan): unknown {
    const value = fromText(plan, this.setup.trim ? text.trim() : text, this.setup.notation);
    if (this.wanted) this.note(this.spots.text(source, value !== text));
    if (typeof value === 'number' || plan.asWritten) this.remarks.lostDigits(this.tape, source, text, value, plan);
    return value;
  }

  private source(source: number, plan: Plan): unknown {
    return this.tape.isElement(source)
      ? this.element(source, plan)
      : this.scalar(source, this.tape.textOf(source), plan);
  }

  private list(sources: readonly number[], list: ListShape): unknown[] {
    const { keys } = this.binding;
    const items = [];
    for (let index = 0; index < sources.length; index++) {
      const plan = itemPlan(list, index);
      let item = plan.scalar && !plan.asWritten ? this.common(sources[index], plan.scalar) : undefined;
      if (item === undefined) {
        keys.push(index);
        item = this.wanted && !this.here ? null : this.source(sources[index], plan);
        keys.pop();
      }
      // An item cannot be absent, so empty text stays for the schema to refuse.
      items.push(item === undefined ? '' : item);
    }
    return items;
  }

  private object(element: number, shape: ObjectShape, plan: Plan): unknown {
    const { tape } = this;
    const layout = this.fitting.layout(shape);
    const takesText = (layout.text ?? layout.markup ?? layout.content) !== undefined;
    const hasStrayText = !takesText && tape.hasText(element);
    if (hasStrayText && hasOnlyText(tape, element)) return this.plain(element);

    const unknown: number[] = [];
    const filling = layout.fill(tape, element, unknown);
    const object: Record<string, unknown> = {};
    const { keys } = this.binding;
    for (let index = 0; index < layout.slots.length; index++) {
      const slot = layout.slots[index];
      const found = filling[index];
      let value = slot.scalar && typeof found === 'number' ? this.common(found, slot.scalar) : undefined;
      if (value === undefined) {
        keys.push(slot.key);
        if (this.wanted && !this.here) value = null;
        else if (slot === layout.text) value = this.text(element, layout, slot);
        else if (slot === layout.markup) value = this.markup(element);
        else if (slot === layout.content) value = this.content(element, slot);
        else value = this.field(found, slot);
        if (this.wanted && value === undefined)
          this.note(this.spots.absent(element, found, layout.nameToRead(tape, slot, unknown)));
        keys.pop();
      }
      if (value !== undefined) setOwn(object, slot.key, value);
    }
    if (unknown.length > 0) this.unknownMembers(layout.withoutText(tape, unknown), element, shape, plan, object);
    if (hasStrayText) this.strayText(element, tape.ownText(element), shape, plan, object);
    hideInherited(object, shape);
    return object;
  }

  /** A string has all the text of mixed content, but for that of children which are fields of their own. */
  private text(element: number, layout: Layout, { plan, required }: Slot): unknown {
    const { tape } = this;
    if (isNil(tape, element)) return null;
    const isString = !!shapeOf(plan, 'string');
    const leaveOut = (child: number): boolean => !isString || layout.slotOf(tape, child, element) !== undefined;
    const text = tape.allText(element, leaveOut);
    if (!tape.hasText(element)) this.remarks.joinedText(tape, element, leaveOut);
    const mayBeWord = !!shapeOf(plan, 'boolean') && this.setup.notation.boolean('') !== undefined;
    const isAbsent = !required && !mayBeWord && (tape.firstChild(element) === NONE ? text === '' : isBlank(text));
    return isAbsent ? undefined : this.scalar(element, text, plan);
  }

  private markup(element: number): string {
    const { tape, spots } = this;
    if (this.wanted) this.note(spots.text(element, false));
    const { start, end } = spots.content(element);
    return tape.markup?.get(element - tape.root) ?? spots.buffer.text(start, end);
  }

  /** The field `#children`. */
  private content(element: number, { list, required }: Slot): unknown {
    const { keys } = this.binding;
    const parts = this.tape.partsOf(element);
    const items = [];
    for (let index = 0; index < parts.length; index++) {
      keys.push(index);
      items.push(
        this.wanted && !this.here ? null : this.part(element, parts[index], list ? itemPlan(list, index) : ANYTHING),
      );
      keys.pop();
    }
    return items.length > 0 || required ? items : undefined;
  }

  /** A child, or some text, as an object of one key. */
  private part(owner: number, part: number | string, plan: Plan): unknown {
    const { tape, fitting } = this;
    const isText = typeof part === 'string';
    if (this.wanted) this.note(this.spots.name(isText ? owner : part));
    const shape = fitting.objectForPart(tape, owner, part, plan);
    const slot = shape
      ? fitting.slotForPart(tape, owner, part, shape)
      : slotFor({ key: isText ? '#text' : tape.nameOf(part).written, plan: ANYTHING, required: true }, 0);
    const object: Record<string, unknown> = {};
    if (slot) {
      this.binding.keys.push(slot.key);
      const value = isText ? this.scalar(owner, part, slot.plan) : this.field(part, slot);
      this.binding.keys.pop();
      // It was written, so empty text stays for the schema to refuse.
      setOwn(object, slot.key, value === undefined ? '' : value);
    } else if (shape) {
      if (isText) this.strayText(owner, part, shape, plan, object);
      else this.unknownMembers([part], owner, shape, plan, object);
    }
    if (shape) hideInherited(object, shape);
    return object;
  }

  private field(found: number | number[] | undefined, slot: Slot): unknown {
    const { plan, list } = slot;
    if (found === undefined) return list && slot.required && plan.shapes.length === 1 ? [] : undefined;
    const isOne = typeof found === 'number';
    if (this.wanted && (list ?? !isOne)) this.note(this.spots.name(isOne ? found : found[0]));
    if (!isOne) return list && !slot.wrapped ? this.list(found, list) : this.repeated(found, slot);
    const items = list && plan.shapes.length === 1 ? this.wrappers.itemsOf(this.tape, found, slot, list) : undefined;
    if (list && items) return this.list(items, list);
    return this.tape.isElement(found) ? this.element(found, plan) : this.scalar(found, this.tape.textOf(found), plan);
  }

  private repeated(found: number[], slot: Slot): unknown {
    if (shapeOf(slot.plan, 'any')) return this.list(found, { kind: 'list', leading: [], item: ANYTHING });
    this.remarks.repeated(this.tape, found);
    return this.field(found[0], slot);
  }

  /** What no field names goes into a map, or is left for a strict schema to refuse, or else is dropped with a word. */
  private unknownMembers(
    members: number[],
    element: number,
    shape: ObjectShape,
    plan: Plan,
    object: Record<string, unknown>,
  ): void {
    const { tape } = this;
    const keyOf = (member: number): string => {
      const name = tape.nameOf(member);
      const key = isAtHome(tape, member, element) ? name.local : name.written;
      if (!shape.fields.has(key)) return key;
      // The field of this name is read from elsewhere, and must not be overwritten.
      return tape.isElement(member) ? `<${key}>` : name.attributeKey;
    };
    if (!shape.rest && !shape.strict) {
      for (const member of members) this.remarks.unknown(tape, keyOf(member), member, plan, shape.fields.keys());
      return;
    }
    for (const [key, found] of groupBy(members, keyOf)) {
      this.binding.keys.push(key);
      const slot = slotFor({ key, plan: restPlan(shape, key) ?? ANYTHING, required: false }, 0);
      const value = this.wanted && !this.here ? null : this.field(found.length > 1 ? found : found[0], slot);
      this.binding.keys.pop();
      if (value !== undefined) setOwn(object, key, value);
    }
  }

  private strayText(
    element: number,
    text: string,
    shape: ObjectShape,
    plan: Plan,
    object: Record<string, unknown>,
  ): void {
    if (!shape.rest && !shape.strict) return this.remarks.unknown(this.tape, '#text', element, plan, []);
    this.binding.keys.push('#text');
    object['#text'] = this.scalar(element, text, restPlan(shape, '#text') ?? ANYTHING);
    this.binding.keys.pop();
  }
}
