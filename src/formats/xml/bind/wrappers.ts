/** Finds the items of a list for which one element was written: that is the item, or else the wrapper of the items. */
import { itemPlan, type ListShape, type Plan } from '../../../model/plans/plan.js';
import { CLOSE, HAS_TEXT, KIND, LEAF, NAME_SHIFT, OPEN, TOKEN } from '../../token.js';
import type { XmlTape } from '../xml-tape.js';
import type { Fitting, Role } from './fitting.js';
import type { Slot } from './layout.js';
import type { Remarks } from './remarks.js';
import { isNil } from './schema-instance.js';

/** The items of a wrapper like the last: it has that name, and only leaves with the name of that one's items. */
function itemsAsBefore({ tokens, names }: XmlTape, element: number, slot: Slot): number[] | undefined {
  const head = tokens[element];
  if ((head & (KIND | HAS_TEXT)) !== OPEN || names[head >> NAME_SHIFT] !== slot.lastWrapper) return undefined;
  const items = [];
  for (let child = element + TOKEN; (tokens[child] & KIND) !== CLOSE; child += TOKEN) {
    if ((tokens[child] & KIND) !== LEAF || names[tokens[child] >> NAME_SHIFT] !== slot.lastItem) return undefined;
    items.push(child);
  }
  return items.length > 0 ? items : undefined;
}

export class Wrappers {
  private readonly fitting: Fitting;
  private readonly remarks: Remarks;

  constructor(fitting: Fitting, remarks: Remarks) {
    this.fitting = fitting;
    this.remarks = remarks;
  }

  /** As `Fitting.roleOf`, and a guess is mentioned. */
  roleOf(tape: XmlTape, element: number, item: Plan, lone: Plan): Role {
    const role = this.fitting.roleOf(tape, element, item, lone);
    if (role === 'guessed') this.remarks.guessedWrapper(tape, element);
    return role;
  }

  /** The items that one attribute or element stands for: itself, or its children. Undefined if it is no list at all. */
  itemsOf(tape: XmlTape, source: number, slot: Slot, list: ListShape): number[] | undefined {
    return itemsAsBefore(tape, source, slot) ?? this.findItems(tape, source, slot, list);
  }

  private findItems(tape: XmlTape, source: number, slot: Slot, list: ListShape): number[] | undefined {
    const { plan, key, wrapped, itemName } = slot;
    if (!tape.isElement(source)) return [source];
    const item = itemPlan(list, 0);
    if (isNil(tape, source)) {
      const isItem = this.fitting.objectForNil(tape, source, item, plan.nullable) ?? (item.nullable && !plan.nullable);
      return isItem && !wrapped ? [source] : undefined;
    }
    const isItem = tape.nameOf(source).local === itemName && itemName !== (plan.xml.name ?? key);
    const role = wrapped ? 'wrapper' : wrapped === false || isItem ? 'item' : this.roleOf(tape, source, item, item);
    if (role === 'item') return [source];
    if (tape.hasText(source)) return undefined;
    const children = tape.childrenOf(source);
    const items = wrapped && itemName !== undefined ? this.itemsNamed(tape, itemName, children, plan) : children;
    if (role === 'wrapper' && item.scalar && items.length > 0)
      [slot.lastWrapper, slot.lastItem] = [tape.nameOf(source), tape.nameOf(items[0])];
    return items;
  }

  private itemsNamed(tape: XmlTape, itemName: string, children: number[], plan: Plan): number[] {
    const isItem = (child: number): boolean => tape.nameOf(child).local === itemName;
    for (const child of children)
      if (!isItem(child)) this.remarks.unknown(tape, tape.nameOf(child).written, child, plan, [itemName]);
    return children.filter(isItem);
  }
}
