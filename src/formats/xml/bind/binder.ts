/** Builds the value of an XML record from its tape, by a plan. */
import { isBlank } from '../../../input/strings.js';
import { ANYTHING, hideInherited, isScalar, itemPlan, restPlan, shapeOf } from '../../../model/plans/plan.js';
import type { ListShape, ObjectShape, Plan } from '../../../model/plans/plan.js';
import { setOwn } from '../../../model/pointer.js';
import { fromText, losesPrecision } from '../../../model/scalars.js';
import type { Binding } from '../../binding.js';
import type { FormatSetup } from '../../format.js';
import type { Spot, SpotTree } from '../../spots.js';
import { LEAF } from '../../token.js';
import { NONE, type XmlTape } from '../xml-tape.js';
import type { Fitting } from './fitting.js';
import { isAtHome, slotFor, type Layout, type Slot } from './layout.js';
import { plainValue } from './plain-value.js';
import { hasOnlyText, isNil, isSchemaHint } from './schema-instance.js';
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
  private readonly tape: XmlTape;
  private readonly wanted: SpotTree | undefined;

  constructor(setup: FormatSetup, binding: Binding, fitting: Fitting, tape: XmlTape, wanted: SpotTree | undefined) {
    this.setup = setup;
    this.binding = binding;
    this.fitting = fitting;
    this.tape = tape;
    this.wanted = wanted;
  }

  bind(plan: Plan | undefined): unknown {
    if (!plan) return this.plain(this.tape.root);
    const value = this.element(this.tape.root, plan);
    return value === undefined ? '' : value;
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

  private plain(element: number): unknown {
    if (!this.wanted) return plainValue(this.tape, element, this.setup.trim);
    const { here } = this;
    if (here) this.spots.notePlain(element, here);
    return null;
  }

  private element(element: number, plan: Plan): unknown {
    const { tape } = this;
    if (plan.scalar && tape.kindOf(element) === LEAF) return this.scalar(element, tape.textOf(element), plan);
    const { shapes } = plan;
    if (this.wanted) this.note(this.spots.name(element));
    if (isNil(tape, element)) return null;
    if (shapeOf(plan, 'any')) return this.plain(element);
    const object = shapeOf(plan, 'object');
    const list = shapeOf(plan, 'list');
    const takesText = shapes.length === 0 || shapes.some(isScalar);
    if (takesText && hasOnlyText(tape, element)) return this.scalar(element, tape.allText(element), plan);
    if (list && (!object || this.fitting.isWrapper(tape, element, plan)) && !(takesText && tape.hasText(element))) {
      return tape.hasText(element) ? this.plain(element) : this.list(tape.childrenOf(element), list);
    }
    if (!object) return this.flatten(element, plan);
    return this.object(
      element,
      shapes.length > 1 ? (this.fitting.choose(tape, element, plan) ?? object) : object,
      plan,
    );
  }

  /** A scalar from an element that has attributes or children. */
  private flatten(element: number, plan: Plan): unknown {
    const { tape } = this;
    // Markup may run through a string, but two numbers must not be run together.
    if (tape.firstChild(element) !== NONE && !shapeOf(plan, 'string')) return this.plain(element);
    for (const attribute of tape.attributesOf(element)) {
      if (!isSchemaHint(tape, attribute)) this.unknown(tape.nameOf(attribute).attributeKey, attribute, plan, []);
    }
    return this.scalar(element, tape.allText(element), plan);
  }

  private scalar(source: number, text: string, plan: Plan): unknown {
    const value = fromText(plan, this.setup.trim ? text.trim() : text);
    if (this.wanted) this.note(this.spots.text(source, value !== text));
    if (typeof value === 'number' && losesPrecision(text, value)) {
      const written = text.trim();
      this.binding.report('model/precision-loss', { written, read: value }, this.spots.text(source, true), written);
    }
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
      keys.push(index);
      const item = this.wanted && !this.here ? null : this.source(sources[index], itemPlan(list, index));
      keys.pop();
      // An item cannot be absent, so empty text stays for the schema to refuse.
      items.push(item === undefined ? '' : item);
    }
    return items;
  }

  private object(element: number, shape: ObjectShape, plan: Plan): unknown {
    const { tape } = this;
    const layout = this.fitting.layout(shape);
    const takesText = layout.text !== undefined || layout.markup !== undefined;
    const hasStrayText = !takesText && tape.hasText(element);
    if (hasStrayText && hasOnlyText(tape, element)) return this.plain(element);

    const unknown: number[] = [];
    const filling = layout.fill(tape, element, unknown);
    const object: Record<string, unknown> = {};
    const { keys } = this.binding;
    for (let index = 0; index < layout.slots.length; index++) {
      const slot = layout.slots[index];
      keys.push(slot.key);
      let value: unknown;
      if (this.wanted && !this.here) value = null;
      else if (slot === layout.text) value = this.text(element, layout, slot);
      else if (slot === layout.markup) value = this.markup(element);
      else value = this.field(filling[index], slot);
      // An empty element gives no value, and what lacks one is the element around it.
      if (value === undefined) this.note(undefined);
      else setOwn(object, slot.key, value);
      keys.pop();
    }
    if (unknown.length > 0) {
      const areText = layout.markup ?? (layout.text && shapeOf(layout.text.plan, 'string'));
      this.unknownMembers(
        areText ? unknown.filter((member) => !tape.isElement(member)) : unknown,
        element,
        shape,
        plan,
        object,
      );
    }
    if (hasStrayText) this.strayText(element, shape, plan, object);
    hideInherited(object, shape);
    return object;
  }

  /** A string has all the text of mixed content, but for that of children which are fields of their own. */
  private text(element: number, layout: Layout, { plan, required }: Slot): unknown {
    const { tape } = this;
    const text = shapeOf(plan, 'string')
      ? tape.allText(element, (child) => layout.slotOf(tape, child, element) !== undefined)
      : tape.ownText(element);
    const isAbsent = !required && (tape.firstChild(element) === NONE ? text === '' : isBlank(text));
    return isAbsent ? undefined : this.scalar(element, text, plan);
  }

  private markup(element: number): string {
    const { tape, spots } = this;
    if (this.wanted) this.note(spots.text(element, false));
    const { start, end } = spots.content(element);
    return tape.markup?.get(element - tape.root) ?? this.setup.buffer.text(start, end);
  }

  private field(found: number | number[] | undefined, slot: Slot): unknown {
    const { plan, list } = slot;
    if (found === undefined) return list && slot.required && plan.shapes.length === 1 ? [] : undefined;
    const isOne = typeof found === 'number';
    if (this.wanted && (list ?? !isOne)) this.note(this.spots.name(isOne ? found : found[0]));
    if (!isOne) return list && !slot.wrapped ? this.list(found, list) : this.repeated(found, slot);
    const items = list && plan.shapes.length === 1 ? this.itemsOf(found, slot, list) : undefined;
    if (list && items) return this.list(items, list);
    return this.tape.isElement(found) ? this.element(found, plan) : this.scalar(found, this.tape.textOf(found), plan);
  }

  private repeated(found: number[], slot: Slot): unknown {
    if (shapeOf(slot.plan, 'any')) return this.list(found, { kind: 'list', leading: [], item: ANYTHING });
    const written = found.map((source) => this.tape.allText(source));
    this.binding.report('model/repeated-field', {}, this.spots.name(found[1]), written);
    return this.field(found[0], slot);
  }

  /** The items that one attribute or element stands for: itself, or its children. Undefined if it is no list at all. */
  private itemsOf(source: number, { plan, key, wrapped, itemName }: Slot, list: ListShape): number[] | undefined {
    const { tape } = this;
    if (!tape.isElement(source)) return [source];
    if (isNil(tape, source)) return plan.nullable || wrapped || !list.item.nullable ? undefined : [source];
    const isItem = tape.nameOf(source).local === itemName && itemName !== (plan.xml.name ?? key);
    if (!(wrapped ?? (!isItem && this.fitting.isWrapper(tape, source, list.item)))) return [source];
    if (tape.hasText(source)) return undefined;
    const children = tape.childrenOf(source);
    if (!wrapped || itemName === undefined) return children;
    const isItemName = (child: number): boolean => tape.nameOf(child).local === itemName;
    for (const child of children)
      if (!isItemName(child)) this.unknown(tape.nameOf(child).written, child, plan, [itemName]);
    return children.filter(isItemName);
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
      for (const member of members) this.unknown(keyOf(member), member, plan, shape.fields.keys());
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

  private strayText(element: number, shape: ObjectShape, plan: Plan, object: Record<string, unknown>): void {
    if (!shape.rest && !shape.strict) return this.unknown('#text', element, plan, []);
    this.binding.keys.push('#text');
    object['#text'] = this.scalar(element, this.tape.ownText(element), restPlan(shape, '#text') ?? ANYTHING);
    this.binding.keys.pop();
  }

  private unknown(key: string, source: number, plan: Plan, known: Iterable<string>): void {
    if (this.binding.shouldMention(plan, key)) this.binding.reportUnknown(key, known, this.spots.name(source));
  }
}
