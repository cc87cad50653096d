import { shapeOf, type Field, type ListShape, type ObjectShape, type Plan } from '../../../model/plans/plan.js';
import type { Element, Source } from '../document/element.js';
import type { Name } from '../names.js';
import { isInNamespace, resolve, type Scope } from '../document/namespaces.js';
import { isSchemaHint } from './schema-instance.js';

/** A field, and how it is written in XML. */
export interface Slot extends Field {
  readonly index: number;
  readonly list: ListShape | undefined;
  /** Whether the list has an element around its items. Undefined leaves it to the look of the input. */
  readonly wrapped: boolean | undefined;
  /** The local name of the list's items, where the schema gives one. */
  readonly itemName: string | undefined;
}

/** What fills each slot of an object, by its index. */
export type Filling = (Source | Source[] | undefined)[];

/** One name that fills a slot. */
interface Claim {
  readonly slot: Slot;
  readonly prefix: string | undefined;
  readonly uri: string | undefined;
  /** Higher for a claim that asks for more. */
  readonly precedence: number;
}

function splitName(written: string): [prefix: string | undefined, local: string] {
  const colon = written.indexOf(':');
  return colon < 0 ? [undefined, written] : [written.slice(0, colon), written.slice(colon + 1)];
}

/** Whether a record's plan has a field for a child of this name. */
export function hasField(plan: Plan | undefined, { local }: Name): boolean {
  const isIt = ({ key, plan }: Field): boolean => splitName(plan.xml.name ?? key)[1] === local;
  return plan?.shapes.some((shape) => shape.kind === 'object' && [...shape.fields.values()].some(isIt)) ?? false;
}

export function slotFor(field: Field, index: number): Slot {
  const list = shapeOf(field.plan, 'list');
  const { wrapped, nodeType } = field.plan.xml;
  const itemName = list?.item.xml.name;
  return {
    ...field,
    index,
    list,
    wrapped: wrapped ?? (nodeType === 'element' ? true : nodeType === 'none' ? false : undefined),
    itemName: itemName === undefined ? undefined : splitName(itemName)[1],
  };
}

/** Which attributes and children fill which fields of an object. */
export class Layout {
  readonly slots: readonly Slot[];
  text: Slot | undefined;
  markup: Slot | undefined;
  private readonly attributes = new Map<string, Claim[]>();
  private readonly children = new Map<string, Claim[]>();
  private readonly namespaces: ReadonlyMap<string, string>;

  constructor(shape: ObjectShape, namespaces: ReadonlyMap<string, string>) {
    this.namespaces = namespaces;
    this.slots = [...shape.fields.values()].map(slotFor);
    for (const slot of this.slots) this.place(slot);
  }

  /** Sorts an element's attributes and children into the slots. The others go to `strangers`. */
  fill(element: Element, strangers: Source[]): Filling {
    const filling: Filling = new Array<undefined>(this.slots.length);
    for (const attribute of element.attributes) {
      const slot = this.forAttribute(attribute.name, element);
      if (slot) add(filling, slot, attribute);
      else if (!isSchemaHint(attribute, element)) strangers.push(attribute);
    }
    for (let child = element.firstChild; child; child = child.nextSibling) {
      const slot = this.forChild(child, element);
      if (slot) add(filling, slot, child);
      else strangers.push(child);
    }
    return filling;
  }

  private forAttribute(name: Name, owner: Element): Slot | undefined {
    const claims = this.attributes.get(name.local);
    // An attribute with no prefix is in no namespace, whatever the default is.
    return name.prefix === '' ? claims?.find(isUnqualified)?.slot : match(claims, name, owner.scope, owner);
  }

  forChild({ name, scope }: Element, parent: Element): Slot | undefined {
    return match(this.children.get(name.local), name, scope, parent);
  }

  private place(slot: Slot): void {
    const { key, plan, list, wrapped } = slot;
    const { name = key.replace(/^@/, ''), attribute, nodeType } = plan.xml;
    if (key === '#xml') {
      this.markup = slot;
    } else if (key === '#text' || nodeType === 'text' || nodeType === 'cdata') {
      this.text = slot;
    } else if (key.startsWith('@') || attribute === true || nodeType === 'attribute') {
      this.claim(this.attributes, slot, name, plan, 1);
    } else {
      const childOnly = attribute === false || nodeType === 'element';
      this.claim(this.children, slot, name, plan, 0);
      if (!childOnly) this.claim(this.attributes, slot, name, plan, 0);
      const itemName = list?.item.xml.name;
      if (list && itemName !== undefined && !wrapped) this.claim(this.children, slot, itemName, list.item, -1);
    }
  }

  private claim(claims: Map<string, Claim[]>, slot: Slot, name: string, { xml }: Plan, rank: number): void {
    const [prefix = xml.prefix, local] = splitName(name);
    const uri = xml.namespace ?? (prefix === undefined ? undefined : this.namespaces.get(prefix));
    const precedence = rank + (prefix === undefined && uri === undefined ? 0 : 3);
    const rivals = [...(claims.get(local) ?? []), { slot, prefix, uri, precedence }];
    claims.set(
      local,
      rivals.sort((a, b) => b.precedence - a.precedence),
    );
  }
}

function add(filling: Filling, { index }: Slot, source: Source): void {
  const earlier = filling[index];
  if (Array.isArray(earlier)) earlier.push(source);
  else filling[index] = earlier ? [earlier, source] : source;
}

function isUnqualified({ prefix, uri }: Claim): boolean {
  return prefix === undefined && uri === undefined;
}

/** Whether a name is written with no prefix, or is in the namespace of the element that has it. */
export function isAtHome({ prefix }: Name, scope: Scope, parent: Element): boolean {
  if (prefix === '') return true;
  const uri = resolve(scope, prefix);
  return uri === undefined ? prefix === parent.name.prefix : uri === resolve(parent.scope, parent.name.prefix);
}

function match(claims: readonly Claim[] | undefined, name: Name, scope: Scope, parent: Element): Slot | undefined {
  if (!claims) return undefined;
  for (const claim of claims) {
    const fits = isUnqualified(claim)
      ? isAtHome(name, scope, parent)
      : isInNamespace(name, scope, claim.prefix, claim.uri);
    if (fits) return claim.slot;
  }
  return undefined;
}
