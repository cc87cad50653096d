/** An outer value of XML in a checkpoint. Its bytes alone would not do: entities, defaults and namespaces have a say. */
import type { OuterValue } from '../../formats/surroundings/holdings.js';
import { TapeWriter } from '../../formats/tape-writer.js';
import { textAfter, textBefore } from '../../formats/tape.js';
import { END, LEAF, SPAN, TEXT } from '../../formats/token.js';
import { OUTERMOST_SCOPE, type Scope } from '../../formats/xml/document/namespaces.js';
import { OpenRecord } from '../../formats/xml/document/open-record.js';
import type { StartTag } from '../../formats/xml/document/start-tags.js';
import { createNames, nameFor, type Names } from '../../formats/xml/names.js';
import { textTape, type XmlTape } from '../../formats/xml/xml-tape.js';
import type { KeptBytes } from '../../formats/surroundings/kept-bytes.js';
import { Passage } from '../../input/passage.js';
import type { RecordType } from '../../model/model.js';
import { member } from '../../model/pointer.js';
import { count, listOf, objectOf, orNull, pairsOf, text, type Of, type Shape } from '../shape.js';

// Positions count from the value's start, in its own bytes.
const attributeShape = objectOf({ name: text, at: count, value: text });

type StoredAttribute = Of<typeof attributeShape>;

export interface StoredElement {
  name: string;
  at: number;
  /** All that are in force, or null if they are its parent's. */
  namespaces: [string, string][] | null;
  attributes: StoredAttribute[];
  content: (string | StoredElement)[];
  endTag: { start: number; end: number };
  /** Set if it comes from an entity. */
  markup: string | null;
}

const elementShape: Shape<StoredElement> = objectOf({
  name: text,
  at: count,
  namespaces: orNull(pairsOf(text)),
  attributes: listOf(attributeShape),
  content: listOf((value, path) => (typeof value === 'string' ? value : elementShape(value, path))),
  endTag: objectOf({ start: count, end: count }),
  markup: orNull(text),
});

export const xmlValueShape: Shape<StoredAttribute | StoredElement> = (value, path) =>
  (member(value, 'content') === undefined ? attributeShape : elementShape)(value, path);

function inForce({ declared, parent }: Scope): [string, string][] {
  return parent ? [...new Map([...inForce(parent), ...declared])] : [];
}

function saveAttribute(tape: XmlTape, token: number, origin: number): StoredAttribute {
  return { name: tape.nameOf(token).written, at: tape.positionOf(token) - origin, value: tape.textOf(token) };
}

function saveElement(tape: XmlTape, element: number, origin: number, outer?: Scope): StoredElement {
  const { tokens } = tape;
  const scope = tape.scopeOf(element);
  const content: StoredElement['content'] = [];
  let from = tokens[element + TEXT];
  for (const child of tape.childrenOf(element)) {
    content.push(tape.slice(from, textBefore(tokens, child)), saveElement(tape, child, origin, scope));
    from = textAfter(tokens, child);
  }
  content.push(tape.slice(from, textAfter(tokens, element)));
  const attributes = tape.attributesOf(element).map((attribute) => saveAttribute(tape, attribute, origin));
  const close = element + tokens[element + SPAN];
  // The end of an element with nothing but text is found in its bytes.
  const hasClose = tape.kindOf(element) !== LEAF && attributes.length + content.length > 1;
  return {
    name: tape.nameOf(element).written,
    at: tape.positionOf(element) - origin,
    namespaces: scope === outer ? null : inForce(scope),
    attributes,
    content: content.filter((part) => part !== ''),
    endTag: hasClose
      ? { start: tape.positionOf(close) - origin, end: tape.origin + tokens[close + END] - origin }
      : { start: 0, end: 0 },
    markup: tape.markup?.get(element - tape.root) ?? null,
  };
}

export function saveXmlValue({ tape, token, bytes }: OuterValue): StoredAttribute | StoredElement {
  // The values in an XML cursor all have XML tapes.
  const xml = tape as XmlTape;
  return (xml.isElement(token) ? saveElement : saveAttribute)(xml, token, bytes.start);
}

function tagOf(element: StoredElement, origin: number, outer: Scope, names: Names): StartTag {
  const start = origin + element.at;
  return {
    name: nameFor(names, element.name),
    attributes: element.attributes.map(({ name, at, value }) => ({
      name: nameFor(names, name),
      start: origin + at,
      written: Passage.outsideInput(value),
      value,
    })),
    scope: element.namespaces ? { declared: new Map(element.namespaces), parent: OUTERMOST_SCOPE } : outer,
    start,
    end: start,
  };
}

export function restoreXmlValue(
  stored: StoredAttribute | StoredElement,
  bytes: KeptBytes,
  type: RecordType,
): XmlTape | undefined {
  const names = createNames();
  const {
    start: origin,
    locations: [location],
  } = bytes;
  if (!('content' in stored)) return textTape(nameFor(names, stored.name), origin + stored.at, stored.value);
  const tag = tagOf(stored, origin, OUTERMOST_SCOPE, names);
  const start = { type, tag, location, outerScope: OUTERMOST_SCOPE, cut: undefined, isKnownToEnd: true };
  const record = new OpenRecord(start, names, new TapeWriter());
  const fill = ({ content, endTag, markup }: StoredElement): void => {
    if (markup !== null) record.noteMarkup(markup);
    for (const part of content) {
      if (typeof part === 'string') record.text(part);
      else record.open(tagOf(part, origin, record.current.scope, names));
      if (typeof part !== 'string') fill(part);
    }
    record.close(origin + endTag.start, origin + endTag.end);
  };
  fill(stored);
  return record.finish();
}
