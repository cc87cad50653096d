import { detach } from '../../../input/strings.js';
import { setOwn } from '../../../model/pointer.js';
import { childrenOf, ownText, type Element } from '../document/element.js';

/** Recursion is quicker, and is given up at this depth. */
const DEEP = 500;

/** The value of an element with no schema. Nothing is guessed: it is a string, or an object of strings, objects and lists. */
export function plainValue(element: Element, trim: boolean): unknown {
  return build(element, trim, 0, undefined);
}

/** Builds from the leaves up, so that it needs no stack. */
function buildDeep(element: Element, trim: boolean): unknown {
  const elements = [element];
  for (const parent of elements) for (const child of childrenOf(parent)) elements.push(child);
  const built = new Map<Element, unknown>();
  for (const inner of elements.reverse()) built.set(inner, build(inner, trim, 0, built));
  return built.get(element);
}

function build(element: Element, trim: boolean, depth: number, built: Map<Element, unknown> | undefined): unknown {
  if (depth === DEEP) return buildDeep(element, trim);
  const { attributes, firstChild } = element;
  let text = element.text;
  if (attributes.length === 0 && !firstChild) return detach(trim ? text.trim() : text);

  const object: Record<string, unknown> = {};
  for (let i = 0; i < attributes.length; i++) {
    const { name, value } = attributes[i];
    object[name.attributeKey] = detach(trim ? value.trim() : value);
  }
  // The bits of the names so far. They spare most children a look-up that would find nothing.
  let seen = 0;
  for (let child = firstChild; child; child = child.nextSibling) {
    const { written, isInherited, bit } = child.name;
    const value = built ? built.get(child) : build(child, trim, depth + 1, undefined);
    const isNew = (seen & bit) === 0 || (isInherited && !Object.hasOwn(object, written));
    const earlier = isNew ? undefined : object[written];
    seen |= bit;
    if (Array.isArray(earlier)) earlier.push(value);
    else if (isInherited) setOwn(object, written, earlier === undefined ? value : [earlier, value]);
    else object[written] = earlier === undefined ? value : [earlier, value];
  }
  if (firstChild && !element.hasText) return object;
  text = ownText(element);
  if (trim) text = text.trim();
  if (text !== '') object['#text'] = detach(text);
  return object;
}
