import type { FormatSetup } from '../../format.js';
import { detach, isBlank } from '../../../input/strings.js';
import type { Binding, Spot, Spots } from '../../binding.js';
import {
  ANYTHING,
  hideInherited,
  isScalar,
  itemPlan,
  restPlan,
  shapeOf,
  type ListShape,
  type ObjectShape,
  type Plan,
} from '../../../model/plans/plan.js';
import { setOwn, toPointer } from '../../../model/pointer.js';
import { fromText, losesPrecision } from '../../../model/scalars.js';
import { allText, childrenOf, isElement, ownText, type Element, type Source } from '../document/element.js';
import { Fitting } from './fitting.js';
import { isAtHome, slotFor, type Layout, type Slot } from './layout.js';
import { plainValue } from './plain-value.js';
import { hasOnlyText, isNil, isSchemaHint } from './schema-instance.js';
import { elementSpot, groupBy, nameOf, notePlainSpots, textSpot } from './spots.js';

/**
 * Builds the value of an element by a plan. What does not fit is left as it was written, for the schema to refuse.
 * `element`, `object`, `field` and `list` recurse, and keep their frames few and small, so that `limits.depth` fits the
 * stack. Undefined stands for an absent value. Given `spots`, it also notes where each part came from.
 */
export class XmlBinder {
  private readonly setup: FormatSetup;
  private readonly binding: Binding;
  private readonly fitting: Fitting;
  spots: Spots | undefined;

  constructor(setup: FormatSetup, binding: Binding) {
    this.setup = setup;
    this.binding = binding;
    this.fitting = new Fitting(setup.namespaces);
  }

  bind(element: Element, plan: Plan | undefined): unknown {
    if (!plan) return this.plain(element);
    const value = this.element(element, plan);
    return value === undefined ? '' : value;
  }

  private note(spot: Spot): void {
    this.spots?.set(toPointer(this.binding.keys), spot);
  }

  private noteStart(source: Source): void {
    const name = nameOf(source);
    this.note({ start: name.start, end: name.end, name });
  }

  private plain(element: Element): unknown {
    if (this.spots) notePlainSpots(element, this.binding.keys, this.setup.buffer, this.spots);
    return plainValue(element, this.setup.trim);
  }

  private element(element: Element, plan: Plan): unknown {
    if (plan.scalar && element.attributes.length === 0 && !element.firstChild)
      return this.scalar(element, element.text, plan);
    const { shapes } = plan;
    if (this.spots) this.note(elementSpot(element));
    if (element.attributes.length > 0 && isNil(element)) return null;
    if (shapeOf(plan, 'any')) return this.plain(element);
    const object = shapeOf(plan, 'object');
    const list = shapeOf(plan, 'list');
    const takesText = shapes.length === 0 || shapes.some(isScalar);
    if (takesText && hasOnlyText(element)) return this.scalar(element, element.text, plan);
    if (list && (!object || this.fitting.isWrapper(element, plan)) && !(takesText && element.hasText)) {
      return element.hasText ? this.plain(element) : this.list(childrenOf(element), list);
    }
    if (object)
      return this.object(element, shapes.length > 1 ? (this.fitting.choose(element, plan) ?? object) : object, plan);
    return this.flatten(element, plan);
  }

  /** A scalar from an element that has attributes or children. */
  private flatten(element: Element, plan: Plan): unknown {
    // Markup may run through a string, but two numbers must not be run together.
    if (element.firstChild && !shapeOf(plan, 'string')) return this.plain(element);
    for (const attribute of element.attributes) {
      if (!isSchemaHint(attribute, element)) this.unknown(attribute.name.attributeKey, attribute, plan, []);
    }
    return this.scalar(element, allText(element), plan);
  }

  private scalar(source: Source, text: string, plan: Plan): unknown {
    const { trim, buffer } = this.setup;
    const value = fromText(plan, trim ? text.trim() : text);
    if (this.spots) this.note(textSpot(source, buffer, value !== text));
    if (typeof value === 'number' && losesPrecision(text, value)) {
      const written = detach(text.trim());
      this.binding.report('model/precision-loss', { written, read: value }, textSpot(source, buffer, true), written);
    }
    return typeof value === 'string' ? detach(value) : value;
  }

  private list(sources: readonly Source[], list: ListShape): unknown[] {
    const { keys } = this.binding;
    const items = [];
    for (let index = 0; index < sources.length; index++) {
      keys.push(index);
      const source = sources[index];
      const plan = itemPlan(list, index);
      const item = isElement(source) ? this.element(source, plan) : this.scalar(source, source.value, plan);
      keys.pop();
      // An item cannot be absent, so empty text stays for the schema to refuse.
      items.push(item === undefined ? '' : item);
    }
    return items;
  }

  private object(element: Element, shape: ObjectShape, plan: Plan): unknown {
    const layout = this.fitting.layout(shape);
    const takesText = layout.text !== undefined || layout.markup !== undefined;
    if (!takesText && element.hasText && hasOnlyText(element)) return this.plain(element);

    const strangers: Source[] = [];
    const filling = layout.fill(element, strangers);
    const object: Record<string, unknown> = {};
    const { keys } = this.binding;
    for (let index = 0; index < layout.slots.length; index++) {
      const slot = layout.slots[index];
      keys.push(slot.key);
      let value: unknown;
      if (slot === layout.text) value = this.text(element, layout, slot);
      else if (slot === layout.markup) value = this.markup(element);
      else value = this.field(filling[index], slot);
      // An empty element gives no value, and what lacks one is the element around it.
      if (value === undefined) this.spots?.delete(toPointer(keys));
      else setOwn(object, slot.key, value);
      keys.pop();
    }
    if (strangers.length > 0) {
      const areText = layout.markup ?? (layout.text && shapeOf(layout.text.plan, 'string'));
      this.strangers(areText ? strangers.filter((s) => !isElement(s)) : strangers, element, shape, plan, object);
    }
    if (!takesText && element.hasText) this.strayText(element, shape, plan, object);
    hideInherited(object, shape);
    return object;
  }

  /** A string has all the text of mixed content, but for that of children which are fields of their own. */
  private text(element: Element, layout: Layout, { plan, required }: Slot): unknown {
    const isString = shapeOf(plan, 'string') !== undefined;
    const text = isString
      ? allText(element, (child) => layout.forChild(child, element) !== undefined)
      : ownText(element);
    const isAbsent = !required && (element.firstChild ? isBlank(text) : text === '');
    return isAbsent ? undefined : this.scalar(element, text, plan);
  }

  private markup(element: Element): string {
    if (this.spots) this.note(textSpot(element, this.setup.buffer, false));
    return detach(element.markup ?? this.setup.buffer.slice(element.end, element.contentEnd));
  }

  private field(found: Source | Source[] | undefined, slot: Slot): unknown {
    const { plan, list } = slot;
    if (!found) return list && slot.required && plan.shapes.length === 1 ? [] : undefined;
    if (this.spots && (list ?? Array.isArray(found))) this.noteStart([found].flat()[0]);
    if (Array.isArray(found)) return list && !slot.wrapped ? this.list(found, list) : this.repeated(found, slot);
    const items = list && plan.shapes.length === 1 ? this.itemsOf(found, slot, list) : undefined;
    if (list && items) return this.list(items, list);
    return isElement(found) ? this.element(found, plan) : this.scalar(found, found.value, plan);
  }

  private repeated(found: Source[], slot: Slot): unknown {
    if (shapeOf(slot.plan, 'any')) return this.list(found, { kind: 'list', leading: [], item: ANYTHING });
    const written = found.map((source) => detach(isElement(source) ? allText(source) : source.value));
    this.binding.report('model/repeated-field', {}, nameOf(found[1]), written);
    return this.field(found[0], slot);
  }

  /** The items that one attribute or element stands for: itself, or its children. Undefined if it is no list at all. */
  private itemsOf(source: Source, { plan, key, wrapped, itemName }: Slot, list: ListShape): Source[] | undefined {
    if (!isElement(source)) return [source];
    if (isNil(source)) return plan.nullable || wrapped || !list.item.nullable ? undefined : [source];
    const isItem = source.name.local === itemName && itemName !== (plan.xml.name ?? key);
    if (!(wrapped ?? (!isItem && this.fitting.isWrapper(source, list.item)))) return [source];
    if (source.hasText) return undefined;
    const children = childrenOf(source);
    if (!wrapped || itemName === undefined) return children;
    const isItemName = ({ name }: Element): boolean => name.local === itemName;
    for (const child of children) if (!isItemName(child)) this.unknown(child.name.written, child, plan, [itemName]);
    return children.filter(isItemName);
  }

  /** What no field names goes into a map, or is left for a strict schema to refuse, or else is dropped with a word. */
  private strangers(
    sources: Source[],
    element: Element,
    shape: ObjectShape,
    plan: Plan,
    object: Record<string, unknown>,
  ): void {
    const keyOf = (source: Source): string => {
      const { name } = source;
      const key = isAtHome(name, isElement(source) ? source.scope : element.scope, element) ? name.local : name.written;
      if (!shape.fields.has(key)) return key;
      // The field of this name is read from elsewhere, and must not be overwritten.
      return isElement(source) ? `<${key}>` : name.attributeKey;
    };
    if (!shape.rest && !shape.strict) {
      for (const source of sources) this.unknown(keyOf(source), source, plan, shape.fields.keys());
      return;
    }
    for (const [key, found] of groupBy(sources, keyOf)) {
      this.binding.keys.push(key);
      const slot = slotFor({ key, plan: restPlan(shape, key) ?? ANYTHING, required: false }, 0);
      const value = this.field(found.length > 1 ? found : found[0], slot);
      this.binding.keys.pop();
      if (value !== undefined) setOwn(object, key, value);
    }
  }

  private strayText(element: Element, shape: ObjectShape, plan: Plan, object: Record<string, unknown>): void {
    if (!shape.rest && !shape.strict) return this.unknown('#text', element, plan, []);
    this.binding.keys.push('#text');
    object['#text'] = this.scalar(element, ownText(element), restPlan(shape, '#text') ?? ANYTHING);
    this.binding.keys.pop();
  }

  private unknown(key: string, source: Source, plan: Plan, known: Iterable<string>): void {
    if (this.binding.isNews(plan, key)) this.binding.reportUnknown(key, known, nameOf(source));
  }
}
