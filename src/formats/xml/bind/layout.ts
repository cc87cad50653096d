import {
  shapeOf,
  type Field,
  type ListShape,
  type ObjectShape,
  type Plan,
  type ScalarShape,
} from '../../../model/plans/plan.js';
import { after } from '../../tape.js';
import { ATTRIBUTE, CLOSE, KIND, LEAF, NAME_SHIFT, TOKEN } from '../../token.js';
import type { Name } from '../names.js';
import type { XmlTape } from '../xml-tape.js';
import { isInNamespace, isSameNamespace } from '../document/namespaces.js';
import { isSchemaHint } from './schema-instance.js';

/** A field, and how it is written in XML. */
export interface Slot extends Field {
  readonly index: number;
  /** Set if the field is one scalar, which no function of the user's is to see first. */
  readonly scalar: ScalarShape | undefined;
  readonly list: ListShape | undefined;
  /** Whether the list has an element around its items. Undefined leaves it to the look of the input. */
  readonly wrapped: boolean | undefined;
  /** The local name of the list's items, where the schema gives one. */
  readonly itemName: string | undefined;
  /** The names of the last wrapper of scalars that bore itself out, and of its items. */
  lastWrapper: Name | undefined;
  lastItem: Name | undefined;
}

/** The attributes or children that fill each slot of an object, by its index. */
export type Filling = (number | number[] | undefined)[];

/** One name that fills a slot. */
interface Claim {
  readonly slot: Slot;
  readonly prefix: string | undefined;
  readonly uri: string | undefined;
  /** Higher for a claim that asks for more. */
  readonly precedence: number;
}

const NO_CLAIMS: readonly Claim[] = [];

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
    key: field.key,
    plan: field.plan,
    required: field.required,
    index,
    scalar: field.plan.asWritten ? undefined : field.plan.scalar,
    list,
    wrapped: wrapped ?? (nodeType === 'element' ? true : nodeType === 'none' ? false : undefined),
    itemName: itemName === undefined ? undefined : splitName(itemName)[1],
    lastWrapper: undefined,
    lastItem: undefined,
  };
}

/** Which attributes and children fill which fields of an object. */
export class Layout {
  readonly slots: readonly Slot[];
  text: Slot | undefined = undefined;
  markup: Slot | undefined = undefined;
  /** The field `#children`. */
  content: Slot | undefined = undefined;
  private readonly attributes = new Map<string, Claim[]>();
  private readonly children = new Map<string, Claim[]>();
  private readonly namespaces: ReadonlyMap<string, string>;
  /** The claims to a name, by twice its number, and for an attribute one more. `names` has those numbers. */
  private byNumber: (readonly Claim[] | undefined)[] = [];
  /** Likewise the index of the slot that a name fills wherever it stands, plus one. It is 0 while none is known. */
  private fixedSlots = new Int32Array(0);
  private names: readonly Name[] | undefined = undefined;

  constructor(shape: ObjectShape, namespaces: ReadonlyMap<string, string>) {
    this.namespaces = namespaces;
    this.slots = [...shape.fields.values()].map(slotFor);
    for (const slot of this.slots) this.place(slot);
  }

  /** Sorts an element's attributes and children into the slots. The others go to `unknown`. */
  fill(tape: XmlTape, element: number, unknown: number[]): Filling {
    const { tokens } = tape;
    const filling: Filling = new Array<undefined>(this.slots.length);
    if ((tokens[element] & KIND) === LEAF) return filling;
    if (tape.names !== this.names) this.renumber(tape.names);
    for (let member = element + TOKEN; (tokens[member] & KIND) !== CLOSE; member = after(tokens, member)) {
      const at = 2 * (tokens[member] >> NAME_SHIFT) + ((tokens[member] & KIND) === ATTRIBUTE ? 1 : 0);
      let index = at < this.fixedSlots.length ? this.fixedSlots[at] - 1 : -1;
      if (index < 0) index = this.sort(tape, member, element, unknown);
      if (index < 0) continue;
      if (filling[index] === undefined) filling[index] = member;
      else addAgain(filling, index, member);
    }
    return filling;
  }

  /** The name that a field would need to be filled by one of these members, which differ from it by a prefix or an `@`. */
  nameToRead(tape: XmlTape, slot: Slot, members: readonly number[]): string | undefined {
    const wanted = splitName(slot.plan.xml.name ?? slot.key.replace(/^@/, ''))[1];
    const member = members.find((token) => tape.nameOf(token).local === wanted);
    if (member === undefined) return undefined;
    const { written, attributeKey } = tape.nameOf(member);
    const name = slot.key.startsWith('@') && !tape.isElement(member) ? attributeKey : written;
    return name === slot.key ? undefined : name;
  }

  /** Of some members that fill no slot, those that are not read as part of the text, the markup or the content either. */
  withoutText(tape: XmlTape, members: number[]): number[] {
    const areText = this.markup ?? this.content ?? (this.text && shapeOf(this.text.plan, 'string'));
    return areText ? members.filter((member) => !tape.isElement(member)) : members;
  }

  slotOf(tape: XmlTape, member: number, owner: number): Slot | undefined {
    if (tape.names !== this.names) this.renumber(tape.names);
    const name = tape.nameOf(member);
    const isElement = tape.isElement(member);
    const index = 2 * tape.numberOf(member) + (isElement ? 0 : 1);
    const claims = (this.byNumber[index] ??= this.claimsTo(name, isElement));
    for (let rank = 0; rank < claims.length; rank++) {
      const claim = claims[rank];
      const fits = isUnqualified(claim)
        ? isAtHome(tape, member, owner)
        : isInNamespace(name, tape.scopeOf(member), claim.prefix, claim.uri);
      if (!fits) continue;
      if (rank === 0 && name.prefix === '' && isUnqualified(claim)) this.fixSlot(index, claim.slot);
      return claim.slot;
    }
    return undefined;
  }

  /** The index of a member's slot, or -1 if it has none. */
  private sort(tape: XmlTape, member: number, owner: number, unknown: number[]): number {
    const isAttribute = !tape.isElement(member);
    if (isAttribute && tape.nameOf(member).isDeclaration) return -1;
    const slot = this.slotOf(tape, member, owner);
    if (!slot && !(isAttribute && isSchemaHint(tape, member))) unknown.push(member);
    return slot ? slot.index : -1;
  }

  private renumber(names: readonly Name[]): void {
    this.names = names;
    this.byNumber = [];
    this.fixedSlots.fill(0);
  }

  private fixSlot(at: number, { index }: Slot): void {
    if (at >= this.fixedSlots.length) {
      const earlier = this.fixedSlots;
      this.fixedSlots = new Int32Array(2 * at);
      this.fixedSlots.set(earlier);
    }
    this.fixedSlots[at] = index + 1;
  }

  private claimsTo({ prefix, local }: Name, isElement: boolean): readonly Claim[] {
    const claims = (isElement ? this.children : this.attributes).get(local) ?? NO_CLAIMS;
    // An attribute with no prefix is in no namespace, whatever the default is.
    return isElement || prefix !== '' ? claims : claims.filter(isUnqualified);
  }

  private place(slot: Slot): void {
    const { key, plan, list, wrapped } = slot;
    const { name = key.replace(/^@/, ''), attribute, nodeType } = plan.xml;
    if (key === '#xml') {
      this.markup = slot;
    } else if (key === '#children') {
      this.content = slot;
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

function addAgain(filling: Filling, index: number, member: number): void {
  const earlier = filling[index];
  if (typeof earlier === 'number') filling[index] = [earlier, member];
  else earlier?.push(member);
}

function isUnqualified({ prefix, uri }: Claim): boolean {
  return prefix === undefined && uri === undefined;
}

/** Whether a name is written with no prefix, or is in the namespace of the element that has it. */
export function isAtHome(tape: XmlTape, member: number, owner: number): boolean {
  const { prefix } = tape.nameOf(member);
  return prefix === '' || isSameNamespace(prefix, tape.scopeOf(member), tape.nameOf(owner).prefix, tape.scopeOf(owner));
}
