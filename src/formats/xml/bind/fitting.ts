/** Decides what XML leaves open: which object of a union an element is, and whether it is a list's wrapper. */
import type { Notation } from '../../../model/notation/notation.js';
import { isScalar, shapeOf, type ObjectShape, type Plan } from '../../../model/plans/plan.js';
import { bestObject, PRESENT } from '../../../model/plans/unions.js';
import { fromText } from '../../../model/scalars.js';
import type { Name } from '../names.js';
import { NONE, type XmlTape } from '../xml-tape.js';
import { Layout, type Filling, type Slot } from './layout.js';
import { namesList, namesListOf } from './list-names.js';
import { hasOnlyText, isNil } from './schema-instance.js';

/** What a lone element is taken for where a list is asked for. A wrapper is `guessed` if the names do not bear it out. */
export type Role = 'item' | 'wrapper' | 'guessed';

export class Fitting {
  private readonly namespaces: ReadonlyMap<string, string>;
  private readonly notation: Notation;
  private readonly layouts = new Map<ObjectShape, Layout>();
  /** For the name of an element, that of the child which it was last compared with, and how that went. */
  private readonly compared = new WeakMap<Name, { readonly child: Name; readonly isList: boolean }>();

  constructor(namespaces: ReadonlyMap<string, string>, notation: Notation) {
    this.namespaces = namespaces;
    this.notation = notation;
  }

  layout(shape: ObjectShape): Layout {
    let layout = this.layouts.get(shape);
    if (!layout) this.layouts.set(shape, (layout = new Layout(shape, this.namespaces)));
    return layout;
  }

  /** The object shape of a plan that an element is to be read by, if it has any. */
  objectFor(tape: XmlTape, element: number, plan: Plan): ObjectShape | undefined {
    if (plan.shapes.length <= 1) return shapeOf(plan, 'object');
    return bestObject(plan, (shape) => this.previewFields(tape, element, shape));
  }

  /** What each field would be bound to, near enough to choose among the objects of a union. */
  previewFields(tape: XmlTape, element: number, shape: ObjectShape): unknown[] {
    const layout = this.layout(shape);
    const filling = layout.fill(tape, element, []);
    return layout.slots.map((slot) => this.preview(tape, element, layout, filling[slot.index], slot));
  }

  /** The same for one field that is filled by attributes or children. */
  previewField(tape: XmlTape, source: Filling[number], slot: Slot): unknown {
    if (source === undefined) return slot.list && slot.required ? null : undefined;
    if (Array.isArray(source) || !slot.plan.shapes.every(isScalar)) return PRESENT;
    return fromText(slot.plan, tape.allText(source), this.notation);
  }

  /** The object shape of a plan for an item of `#children`: a child of `owner`, or else some of its text. */
  objectForPart(tape: XmlTape, owner: number, part: number | string, plan: Plan): ObjectShape | undefined {
    const objects = plan.shapes.filter((shape) => shape.kind === 'object');
    const shapes = objects.filter((shape) => this.slotForPart(tape, owner, part, shape));
    if (shapes.length === 0 && shapeOf(plan, 'any')) return undefined;
    if (shapes.length <= 1) return shapes.at(0) ?? objects.find(({ rest }) => rest) ?? objects.at(0);
    // Steps of one name may differ only in their own fields.
    const inner = shapes.map((shape) => this.slotForPart(tape, owner, part, shape)?.plan.shapes ?? []);
    if (typeof part === 'number' && !hasOnlyText(tape, part)) {
      const best = this.objectFor(tape, part, { ...plan, shapes: inner.flat() });
      if (best) return shapes[inner.findIndex((own) => own.includes(best))];
    }
    return bestObject({ ...plan, shapes }, (shape) => {
      const [layout, own] = [this.layout(shape), this.slotForPart(tape, owner, part, shape)];
      const valueOf = (slot: Slot): unknown =>
        typeof part === 'string'
          ? fromText(slot.plan, part, this.notation)
          : this.preview(tape, owner, layout, part, slot);
      return layout.slots.map((slot) => (slot === own ? valueOf(slot) : undefined));
    });
  }

  slotForPart(tape: XmlTape, owner: number, part: number | string, shape: ObjectShape): Slot | undefined {
    const layout = this.layout(shape);
    return typeof part === 'string' ? layout.text : layout.slotOf(tape, part, owner);
  }

  /**
   * The object of which a nil element nulls only the text, if there is one. Where the whole may be null instead, it is,
   * unless the element has attributes to keep and is then all that the object needs.
   */
  objectForNil(tape: XmlTape, element: number, plan: Plan, mayBeNull: boolean): ObjectShape | undefined {
    const shape = this.objectFor(tape, element, plan);
    const layout = shape && this.layout(shape);
    if (!layout?.text) return undefined;
    if (!mayBeNull) return shape;
    const unknown: number[] = [];
    const filling = layout.fill(tape, element, unknown);
    const isServed = (slot: Slot): boolean =>
      slot === layout.text ? slot.plan.nullable : !slot.required || !!slot.list || filling[slot.index] !== undefined;
    const keepsAny = filling.some(Boolean) || (!!shape?.rest && unknown.length > 0);
    return keepsAny && layout.slots.every(isServed) ? shape : undefined;
  }

  /** Whether a lone element holds the items of a list, rather than being a `lone` value, as a rule its one item. */
  roleOf(tape: XmlTape, element: number, item: Plan, lone: Plan): Role {
    if (tape.hasText(element)) return 'item';
    const first = tape.firstChild(element);
    for (let child = first; child !== NONE; child = tape.nextMember(child)) {
      if (tape.numberOf(child) !== tape.numberOf(first)) return 'item';
    }
    if (!lone.scalar && this.hasFieldOf(tape, element, lone)) return 'item';
    const name = tape.nameOf(element);
    if (first === NONE ? namesList(name.local) : this.isNamedAsList(name, tape.nameOf(first))) return 'wrapper';
    if (lone.shapes.some((shape) => shape.kind === 'object' && this.layout(shape).content)) return 'item';
    if (first === NONE) return hasOnlyText(tape, element) ? 'guessed' : 'item';
    if (tape.nameOf(first).local === item.xml.name?.replace(/^.*:/, '')) return 'wrapper';
    return tape.childrenOf(element).some((child) => this.mayBe(tape, child, item)) ? 'guessed' : 'item';
  }

  private preview(tape: XmlTape, element: number, layout: Layout, source: Filling[number], slot: Slot): unknown {
    const { notation } = this;
    if (slot === layout.text) return isNil(tape, element) ? null : fromText(slot.plan, tape.ownText(element), notation);
    return slot === layout.markup && source === undefined ? null : this.previewField(tape, source, slot);
  }

  private isNamedAsList(name: Name, child: Name): boolean {
    const last = this.compared.get(name);
    if (last?.child === child) return last.isList;
    const isList = namesListOf(name.local, child.local);
    this.compared.set(name, { child, isList });
    return isList;
  }

  private hasFieldOf(tape: XmlTape, element: number, { shapes }: Plan): boolean {
    return shapes.some((shape) => {
      if (shape.kind !== 'object') return false;
      if (!shape.rest || shape.fields.size > 0) return this.layout(shape).fill(tape, element, []).some(Boolean);
      // Any name is a field of a map. But several children of one name, or one with parts, are rather its items.
      const children = tape.childrenOf(element);
      return children.length <= 1 && children.every((child) => hasOnlyText(tape, child)) && !hasOnlyText(tape, element);
    });
  }

  /** Whether an element has what it takes to be read by a plan. An empty one may be anything. */
  private mayBe(tape: XmlTape, element: number, { shapes }: Plan): boolean {
    const [hasText, hasParts] = [tape.hasText(element), !hasOnlyText(tape, element)];
    if (!hasText && !hasParts) return true;
    return shapes.some((shape) => {
      if (shape.kind === 'list') return !hasText;
      if (shape.kind !== 'object')
        return shape.kind === 'any' || shape.kind === 'string' || tape.firstChild(element) === NONE;
      const layout = this.layout(shape);
      if (layout.markup ?? layout.content ?? (hasText && layout.text)) return true;
      return hasParts && (!!shape.rest || layout.fill(tape, element, []).some(Boolean));
    });
  }
}
