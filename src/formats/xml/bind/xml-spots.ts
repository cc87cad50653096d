/** Where the tokens of an XML record were written, for blaming them. */
import type { Span } from '../../../diagnostics/fault.js';
import type { ByteBuffer } from '../../../input/byte-buffer.js';
import { Passage } from '../../../input/passage.js';
import type { Spot, SpotTree } from '../../spots.js';
import { LEAF, SPAN } from '../../token.js';
import { nameSpan } from '../document/namespaces.js';
import { leafContentEnd, tagEnd, valueSpan } from '../spans.js';
import { NONE, type XmlTape } from '../xml-tape.js';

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

/** A source is the token of an attribute or an element. */
export class XmlSpots {
  readonly buffer: ByteBuffer;
  private readonly tape: XmlTape;

  constructor(buffer: ByteBuffer, tape: XmlTape) {
    this.buffer = tape.bytesIn(buffer);
    this.tape = tape;
  }

  /** An element's start tag, or an attribute's name. */
  name(source: number): Spot {
    const { buffer, tape } = this;
    const start = tape.positionOf(source);
    const name = tape.isElement(source)
      ? { start, end: tagEnd(buffer, start) }
      : nameSpan(tape.nameOf(source), start, valueSpan(buffer, start).start);
    return { ...name, name };
  }

  /** What stands between an element's tags, or an attribute's quotes. */
  content(source: number): Span {
    const { buffer, tape } = this;
    const position = tape.positionOf(source);
    if (!tape.isElement(source)) return valueSpan(buffer, position);
    const start = tagEnd(buffer, position);
    const isLeaf = tape.kindOf(source) === LEAF;
    return {
      start,
      end: isLeaf ? leafContentEnd(buffer, position, start) : tape.positionOf(source + tape.tokens[source + SPAN]),
    };
  }

  /** The spot of a value made from text: its first character, or the element if it has none. */
  text(source: number, trimmed: boolean): Spot {
    const { start, end } = this.content(source);
    const written = Passage.of(this.buffer, start, end);
    const lead = trimmed ? /^\s*(?:<!--.*?-->\s*)?(?:<!\[CDATA\[\s*)?/s : /^(?:<!\[CDATA\[)?/;
    const from = lead.exec(written.text)?.[0].length ?? 0;
    const { length } = written.text
      .slice(from)
      .trimEnd()
      .replace(/\]\]>$/, '');
    const name = this.name(source);
    if (length === 0 && this.tape.isElement(source)) return name;
    return { start: written.at(from), end: written.at(from + length), name };
  }

  /** An empty element gives no value, and what lacks one is the element around it. Undefined if that is all to say. */
  absent(owner: number, found: number | number[] | undefined, writtenAs: string | undefined): Spot | undefined {
    if (found !== undefined) return { ...this.name(owner), isEmpty: true };
    return writtenAs === undefined ? undefined : { ...this.name(owner), writtenAs };
  }

  /** Notes the spots that are wanted in a value that `plainValue` made. */
  notePlain(element: number, wanted: SpotTree): void {
    const { tape } = this;
    wanted.spot = tape.firstMember(element) === NONE ? this.text(element, false) : this.name(element);
    if (!wanted.hasChildren) return;
    this.noteText(element, wanted.child('#text'));
    for (const attribute of tape.attributesOf(element))
      this.noteText(attribute, wanted.child(tape.nameOf(attribute).attributeKey));
    for (const [name, children] of groupBy(tape.childrenOf(element), (child) => tape.nameOf(child).written)) {
      const group = wanted.child(name);
      if (!group) continue;
      if (children.length > 1) group.spot = this.name(children[0]);
      for (const [index, child] of children.entries()) {
        const inner = children.length > 1 ? group.child(index) : group;
        if (inner) this.notePlain(child, inner);
      }
    }
  }

  private noteText(source: number, wanted: SpotTree | undefined): void {
    if (wanted) wanted.spot = this.text(source, false);
  }
}
