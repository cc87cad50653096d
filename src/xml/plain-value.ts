import { detach } from '../input/strings.js';
import { setOwn } from '../model/pointer.js';
import { ownText, type Element } from './element.js';

/** The value of an element with no schema. Nothing is guessed: it is a string, or an object of strings, objects and lists. */
export function plainValue(element: Element, trim: boolean): unknown {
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
    const value = plainValue(child, trim);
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
