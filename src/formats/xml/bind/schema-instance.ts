/** The attributes of XML Schema's own namespace. */
import { parseBoolean } from '../../../model/scalars.js';
import { isInNamespace } from '../document/namespaces.js';
import { NONE, type XmlTape } from '../xml-tape.js';

const SCHEMA_INSTANCE = 'http://www.w3.org/2001/XMLSchema-instance';

/** `xsi:type` and its like speak to a validator of XML Schema. They are no data, unless a field asks for them. */
export function isSchemaHint(tape: XmlTape, attribute: number): boolean {
  const name = tape.nameOf(attribute);
  return name.prefix !== '' && isInNamespace(name, tape.scopeOf(attribute), 'xsi', SCHEMA_INSTANCE);
}

export function isNil(tape: XmlTape, element: number): boolean {
  for (let at = tape.firstMember(element); at !== NONE && !tape.isElement(at); at = tape.nextMember(at)) {
    if (isSchemaHint(tape, at) && tape.nameOf(at).local === 'nil') return parseBoolean(tape.textOf(at).trim()) === true;
  }
  return false;
}

export function hasOnlyText(tape: XmlTape, element: number): boolean {
  for (let member = tape.firstMember(element); member !== NONE; member = tape.nextMember(member)) {
    if (tape.isElement(member) || !isSchemaHint(tape, member)) return false;
  }
  return true;
}
