import { isScalar, type ObjectShape, type Plan } from '../../../model/plans/plan.js';
import { fromText } from '../../../model/scalars.js';
import { bestObject, PRESENT } from '../../../model/plans/unions.js';
import { allText, childrenOf, isElement, ownText, type Element } from '../document/element.js';
import { Layout, type Filling, type Slot } from './layout.js';
import { hasOnlyText } from './schema-instance.js';

/** What a slot would be bound to, near enough to choose among the objects of a union. */
function preview(element: Element, layout: Layout, filling: Filling, slot: Slot): unknown {
  const source = filling[slot.index];
  if (slot === layout.text) return fromText(slot.plan, ownText(element));
  if (!source) return slot === layout.markup || (slot.list && slot.required) ? null : undefined;
  if (Array.isArray(source) || !slot.plan.shapes.every(isScalar)) return PRESENT;
  return fromText(slot.plan, isElement(source) ? allText(source) : source.value);
}

/** Settles what XML leaves open: which object of a union an element is, and whether it is a list's wrapper. */
export class Fitting {
  private readonly namespaces: ReadonlyMap<string, string>;
  private readonly layouts = new Map<ObjectShape, Layout>();

  constructor(namespaces: ReadonlyMap<string, string>) {
    this.namespaces = namespaces;
  }

  layout(shape: ObjectShape): Layout {
    let layout = this.layouts.get(shape);
    if (!layout) this.layouts.set(shape, (layout = new Layout(shape, this.namespaces)));
    return layout;
  }

  choose(element: Element, plan: Plan): ObjectShape | undefined {
    return bestObject(plan, (shape) => {
      const layout = this.layout(shape);
      const filling = layout.fill(element, []);
      return layout.slots.map((slot) => preview(element, layout, filling, slot));
    });
  }

  /** Whether a lone element holds the items of a list, rather than being an `item`. */
  isWrapper(element: Element, item: Plan): boolean {
    if (element.hasText) return false;
    for (let child = element.firstChild; child?.nextSibling; child = child.nextSibling) {
      if (child.name.written !== child.nextSibling.name.written) return false;
    }
    return !!item.scalar || !item.shapes.some((shape) => shape.kind === 'object' && this.hasFieldOf(element, shape));
  }

  private hasFieldOf(element: Element, shape: ObjectShape): boolean {
    if (!shape.rest || shape.fields.size > 0) return this.layout(shape).fill(element, []).some(Boolean);
    // Any name is a field of a map. But several children of one name, or one with parts, are rather its items.
    const children = childrenOf(element);
    return children.length <= 1 && children.every(hasOnlyText) && !hasOnlyText(element);
  }
}
