/** Decides what XML leaves open: which object of a union an element is, and whether it is a list's wrapper. */
import { isScalar, type ObjectShape, type Plan } from '../../../model/plans/plan.js';
import { bestObject, PRESENT } from '../../../model/plans/unions.js';
import { fromText } from '../../../model/scalars.js';
import { NONE, type XmlTape } from '../xml-tape.js';
import { Layout, type Filling, type Slot } from './layout.js';
import { hasOnlyText } from './schema-instance.js';

/** What a slot would be bound to, near enough to choose among the objects of a union. */
function preview(tape: XmlTape, element: number, layout: Layout, filling: Filling, slot: Slot): unknown {
  const source = filling[slot.index];
  if (slot === layout.text) return fromText(slot.plan, tape.ownText(element));
  if (source === undefined) return slot === layout.markup || (slot.list && slot.required) ? null : undefined;
  if (Array.isArray(source) || !slot.plan.shapes.every(isScalar)) return PRESENT;
  return fromText(slot.plan, tape.allText(source));
}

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

  choose(tape: XmlTape, element: number, plan: Plan): ObjectShape | undefined {
    return bestObject(plan, (shape) => {
      const layout = this.layout(shape);
      const filling = layout.fill(tape, element, []);
      return layout.slots.map((slot) => preview(tape, element, layout, filling, slot));
    });
  }

  /** Whether a lone element holds the items of a list, rather than being an `item`. */
  isWrapper(tape: XmlTape, element: number, item: Plan): boolean {
    if (tape.hasText(element)) return false;
    const first = tape.firstChild(element);
    for (let child = first; child !== NONE; child = tape.nextMember(child)) {
      if (tape.numberOf(child) !== tape.numberOf(first)) return false;
    }
    return (
      !!item.scalar || !item.shapes.some((shape) => shape.kind === 'object' && this.hasFieldOf(tape, element, shape))
    );
  }

  private hasFieldOf(tape: XmlTape, element: number, shape: ObjectShape): boolean {
    if (!shape.rest || shape.fields.size > 0) return this.layout(shape).fill(tape, element, []).some(Boolean);
    // Any name is a field of a map. But several children of one name, or one with parts, are rather its items.
    const children = tape.childrenOf(element);
    return children.length <= 1 && children.every((child) => hasOnlyText(tape, child)) && !hasOnlyText(tape, element);
  }
}
