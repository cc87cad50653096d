import { parseBoolean } from '../../../model/scalars.js';
import type { Element } from '../document/element.js';
import { isInNamespace } from '../document/namespaces.js';
import type { Attribute } from '../tokens/tokens.js';

const SCHEMA_INSTANCE = 'http://www.w3.org/2001/XMLSchema-instance';

/** `xsi:type` and its like speak to a validator of XML Schema. They are no data, unless a field asks for them. */
export function isSchemaHint({ name }: Attribute, { scope }: Element): boolean {
  return name.prefix !== '' && isInNamespace(name, scope, 'xsi', SCHEMA_INSTANCE);
}

export function isNil(element: Element): boolean {
  for (const attribute of element.attributes) {
    if (attribute.name.local === 'nil' && isSchemaHint(attribute, element)) {
      return parseBoolean(attribute.value.trim()) === true;
    }
  }
  return false;
}

export function hasOnlyText(element: Element): boolean {
  return !element.firstChild && element.attributes.every((attribute) => isSchemaHint(attribute, element));
}
