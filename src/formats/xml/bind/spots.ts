import type { Span } from '../../../diagnostics/fault.js';
import type { TextBuffer } from '../../../input/text-buffer.js';
import type { Spot, Spots } from '../../binding.js';
import { toPointer, type Keys } from '../../../model/pointer.js';
import { childrenOf, isElement, type Element, type Source } from '../document/element.js';
import { nameSpan } from '../document/namespaces.js';

export function nameOf(source: Source): Span {
  return isElement(source) ? source : nameSpan(source);
}

export function elementSpot(element: Element): Spot {
  return { start: element.start, end: element.end, name: element };
}

/** The spot of a value made from text: its first character, or the element if it has none. */
export function textSpot(source: Source, buffer: TextBuffer, trimmed: boolean): Spot {
  const [from, to] = isElement(source) ? [source.end, source.contentEnd] : [source.valueStart, source.valueEnd];
  const written = buffer.slice(from, to);
  const [before] = (trimmed ? /^\s*(?:<!--.*?-->\s*)?(?:<!\[CDATA\[\s*)?/s : /^(?:<!\[CDATA\[)?/).exec(written) ?? [''];
  const length = written
    .slice(before.length)
    .trimEnd()
    .replace(/\]\]>$/, '').length;
  if (length === 0 && isElement(source)) return elementSpot(source);
  return { start: from + before.length, end: from + before.length + length, name: nameOf(source) };
}

/** Notes the spots of a value that `plainValue` made. */
export function notePlainSpots(element: Element, keys: Keys, buffer: TextBuffer, spots: Spots): void {
  const note = (inner: Keys, spot: Spot): unknown => spots.set(toPointer([...keys, ...inner]), spot);
  const text = textSpot(element, buffer, false);
  note([], element.attributes.length === 0 && !element.firstChild ? text : elementSpot(element));
  note(['#text'], text);
  for (const attribute of element.attributes) note([attribute.name.attributeKey], textSpot(attribute, buffer, false));
  for (const [name, children] of groupBy(childrenOf(element), (child) => child.name.written)) {
    if (children.length > 1) note([name], elementSpot(children[0]));
    for (const [index, child] of children.entries()) {
      notePlainSpots(child, children.length > 1 ? [...keys, name, index] : [...keys, name], buffer, spots);
    }
  }
}

export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
