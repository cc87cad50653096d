/** A record that is being read token by token: its tape so far, its faults, and where it could be cut. */
import { fault, noteFault, type Fault, type Span } from '../../../diagnostics/fault.js';
import type { Location } from '../../../events.js';
import { isBlank } from '../../../input/strings.js';
import type { RecordType } from '../../../model/model.js';
import { explainCut, type Cut, type OpenPart } from '../../cuts.js';
import type { TapeWriter } from '../../tape-writer.js';
import { ATTRIBUTE, HAS_TEXT, LEAF, NAME_SHIFT, OPEN, TEXT, TEXT_END, TOKEN } from '../../token.js';
import { numberIn, type Name, type Names } from '../names.js';
import { valueOf } from '../tokens/tokens.js';
import { XmlTape, type ScopeChange } from '../xml-tape.js';
import type { Scope } from './namespaces.js';
import type { StartTag } from './start-tags.js';
import { differsInCaseOnly } from './xml-cursor.js';

/**
 * Past this length, the tape of a record that may never be closed is written only once the record is known to end.
 * Otherwise it would take the memory of all the records that it seems to hold.
 */
const LARGE = 4 * 2 ** 20;

const STRUCTURAL = new Set(['xml/syntax', 'xml/unclosed-element', 'xml/unexpected-end-tag']);

export function unclosed(name: string | number, { start, end }: Span): Fault {
  return fault('xml/unclosed-element', { name: String(name) }, start, end);
}

export function explainCutDocument(found: Fault, next: number): Fault {
  const related = [{ message: 'the next document starts here', start: next }];
  return { ...found, remark: 'its document is taken to be cut off at the start of the next', related };
}

/** Its span is its start tag. */
interface OpenElement extends Span, OpenPart {
  readonly name: Name;
  readonly scope: Scope;
  readonly token: number;
  nextRecord: number | undefined;
}

/** How a record starts. */
export interface RecordStart {
  readonly type: RecordType;
  readonly tag: StartTag;
  readonly location: Location;
  /** The namespaces around it. */
  readonly outerScope: Scope;
  /** Set if an earlier reading has shown that it is never closed, or that it is. */
  readonly cut: Cut | undefined;
  readonly isKnownToEnd: boolean;
}

export class OpenRecord {
  readonly start: RecordStart;
  readonly faults: Fault[] = [];
  readonly writer: TapeWriter;
  /** Outermost first. */
  readonly elements: OpenElement[] = [];
  /** The innermost of them. */
  current: OpenElement;
  /** Whether writing was given up for its size, so that it must be read again if it does end. */
  isSkimmed = false;
  isWriting: boolean;
  /** After a fault in the structure, all others may only be its echo. */
  private isBroken = false;
  private readonly names: Names;
  /** Of a broken record with a label, what was whole when it broke. */
  private partial: XmlTape | undefined = undefined;
  private readonly scopes: ScopeChange[] = [];
  private markup: Map<number, string> | undefined = undefined;

  constructor(start: RecordStart, names: Names, writer: TapeWriter) {
    this.start = start;
    this.names = names;
    this.writer = writer;
    this.isWriting = !start.cut || start.type.label.length > 0;
    writer.begin(start.tag.start);
    this.current = this.push(start.tag, start.outerScope);
  }

  report(found: Fault): void {
    if (this.isBroken) return;
    noteFault(this.faults, found);
    if (!STRUCTURAL.has(found.code)) return;
    this.isBroken = true;
    if (this.isWriting && this.start.type.label.length > 0) this.partial = this.finishEarly();
    this.isWriting = false;
  }

  open(tag: StartTag): void {
    this.current = this.push(tag, this.current.scope);
  }

  text(text: string): void {
    if (!this.isWriting) return;
    if (!isBlank(text)) this.writer.flag(this.current.token, HAS_TEXT);
    this.writer.addText(text);
  }

  /** For an element that a kernel has read whole. `write` copies it to the tape. */
  addWhole(scopes: readonly ScopeChange[], write: (writer: TapeWriter) => void): void {
    if (!this.isWriting) return;
    for (const { token, scope } of scopes) this.scopes.push({ token: this.writer.length + token, scope });
    write(this.writer);
  }

  /** The innermost element comes from an entity, and has this in it. */
  noteMarkup(markup: string): void {
    if (this.isWriting) (this.markup ??= new Map()).set(this.current.token, markup);
  }

  /** Closes the innermost element, at the span of its end tag. */
  close(start: number, end: number): void {
    const { writer, elements } = this;
    const { token, scope } = this.current;
    elements.pop();
    if (elements.length > 0) this.current = elements[elements.length - 1];
    if (!this.isWriting) return;
    if (writer.length === token + TOKEN) {
      writer.flag(token, LEAF);
      writer.set(token, TEXT_END, writer.textLength);
    } else {
      writer.close(token, start, end);
    }
    if (scope !== this.current.scope) this.scopes.push({ token: writer.length, scope: this.current.scope });
  }

  isOpen(name: string): boolean {
    return this.elements.some((element) => element.name.written === name);
  }

  /** Whether an end tag can be meant for an element in the record. */
  mayClose(name: string): boolean {
    return this.isOpen(name) || differsInCaseOnly(this.current.name.written, name);
  }

  /** Deals with an end tag that is not the innermost element's. */
  closeOther(name: string, start: number, end: number): void {
    const { current, elements } = this;
    const open = current.name.written;
    const depth = elements.findLastIndex((element) => element.name.written === name);
    this.report(depth >= 0 ? unclosed(open, current) : fault('xml/unexpected-end-tag', { name, open }, start, end));
    if (depth >= 0) while (elements.length > depth) this.close(start, end);
    else if (differsInCaseOnly(open, name)) this.close(start, end);
  }

  /** Notes that a child of the innermost element could start the next record. */
  couldEndAt(start: number): void {
    this.current.nextRecord ??= start;
    if (!this.isWriting || this.start.isKnownToEnd || start - this.start.tag.start <= LARGE) return;
    this.isWriting = false;
    this.isSkimmed = true;
  }

  /** Ends it without its end tag. `nextDocument` is set if one starts there. */
  abandon(nextDocument: number | undefined): void {
    const { tag, cut } = this.start;
    this.report(unclosed(tag.name.written, tag));
    const last = this.faults.length - 1;
    if (nextDocument !== undefined) this.faults[last] = explainCutDocument(this.faults[last], nextDocument);
    else if (cut) this.faults[last] = explainCut(this.faults[last], cut);
  }

  /** If it is no longer `isWriting`, this is only a part of it, or undefined. */
  finish(): XmlTape | undefined {
    if (!this.isWriting) return this.partial;
    const written = this.writer.finish(this.names.byNumber);
    const tape = new XmlTape(written, written.root, written.text, 0, this.start.outerScope, this.scopes);
    tape.markup = this.markup;
    return tape;
  }

  /** Drops the child that is open, and closes the record there. */
  private finishEarly(): XmlTape | undefined {
    const { writer, elements } = this;
    const { end } = this.start.tag;
    if (elements.length > 1) writer.length = elements[1].token;
    if (elements.length > 0) writer.close(0, end, end);
    return this.finish();
  }

  private push({ name, attributes, scope, start, end }: StartTag, outer: Scope): OpenElement {
    const { writer, names } = this;
    const element = { name, scope, start, end, token: writer.length, nextRecord: undefined };
    this.elements.push(element);
    if (!this.isWriting) return element;
    if (scope !== outer) this.scopes.push({ token: element.token, scope });
    writer.add((numberIn(names, name) << NAME_SHIFT) | OPEN, start, writer.textLength, 0);
    for (let index = 0; index < attributes.length; index++) {
      const attribute = attributes[index];
      writer.addWithText(
        (numberIn(names, attribute.name) << NAME_SHIFT) | ATTRIBUTE,
        attribute.start,
        valueOf(attribute),
      );
      writer.set(element.token, TEXT, writer.textLength);
    }
    return element;
  }
}
