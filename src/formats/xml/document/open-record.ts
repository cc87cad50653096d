import { fault, noteFault, type Fault } from '../../../diagnostics/fault.js';
import { isBlank } from '../../../input/strings.js';
import type { RecordType } from '../../../model/model.js';
import { explainCut, type Cut, type OpenPart } from '../../cuts.js';
import { differsInCaseOnly, findOpen, type Element } from './element.js';

/**
 * Past this length a record's tree is built only once the record is known to end. Otherwise one that is never closed
 * would cost many times `recordSize` in memory.
 */
const LARGE = 4 * 2 ** 20;

const STRUCTURAL = new Set(['xml/syntax', 'xml/unclosed-element', 'xml/unexpected-end-tag', 'xml/duplicate-attribute']);

export function unclosed({ name, start, end }: Element): Fault {
  return fault('xml/unclosed-element', { name: name.written }, start, end);
}

/** A record that is being read: its tree so far, its faults, and where it could be cut if it is never closed. */
export class OpenRecord {
  readonly type: RecordType;
  readonly root: Element;
  /** Set if an earlier reading has shown that it is never closed. */
  readonly cut: Cut | undefined;
  readonly faults: Fault[] = [];
  /** The innermost open element. */
  current: Element;
  /** How many of its elements are open. */
  depth = 1;
  /** Whether building was given up for its size, so that it must be read again if it does end. */
  skimmed = false;
  private building: boolean;
  private buildUntil: number;
  /** After a fault in the structure, all others may only be its echo. */
  private broken = false;
  /** The last child of `current`. */
  private previous: Element | undefined;
  /** For the open elements that have one, their first child that could start the next record. */
  private nextRecords: Map<Element, number> | undefined;

  constructor(type: RecordType, root: Element, cut: Cut | undefined, knownToEnd: boolean) {
    this.type = type;
    this.root = this.current = root;
    this.cut = cut;
    this.building = !cut;
    this.buildUntil = knownToEnd ? Infinity : root.start + LARGE;
  }

  report(found: Fault): void {
    if (this.broken) return;
    noteFault(this.faults, found);
    if (!STRUCTURAL.has(found.code)) return;
    this.broken = true;
    this.building = false;
  }

  open(element: Element): void {
    if (this.building) {
      if (this.previous) this.previous.nextSibling = element;
      else this.current.firstChild = element;
      if (element.start > this.buildUntil) [this.building, this.skimmed] = [false, true];
    }
    this.current = element;
    this.previous = undefined;
    this.depth++;
  }

  text(text: string, isKnownBlank = false): void {
    if (!this.building) return;
    // Adding to an empty string is a call, which is worth avoiding here.
    const previous = this.previous;
    const current = this.current;
    if (!isKnownBlank && !isBlank(text)) current.hasText = true;
    if (previous) previous.tail = previous.tail === '' ? text : previous.tail + text;
    else current.text = current.text === '' ? text : current.text + text;
  }

  /** Closes the innermost element. */
  close(contentEnd: number): void {
    const element = this.current;
    element.contentEnd = contentEnd;
    this.nextRecords?.delete(element);
    this.previous = element;
    if (--this.depth > 0 && element.parent) this.current = element.parent;
  }

  /** Whether an end tag is that of an ancestor, and of nothing in the record. */
  leadsOutside(name: string): boolean {
    const { current, root } = this;
    return (
      !findOpen(current, root.parent, name) &&
      !differsInCaseOnly(current, name) &&
      !!findOpen(root.parent, undefined, name)
    );
  }

  /** Deals with an end tag that is not the innermost element's. */
  closeOther(name: string, start: number, end: number): void {
    const { current, root } = this;
    const element = findOpen(current, root.parent, name);
    this.report(
      element ? unclosed(current) : fault('xml/unexpected-end-tag', { name, open: current.name.written }, start, end),
    );
    const closed = element ?? (differsInCaseOnly(current, name) ? current : undefined);
    if (closed) {
      while (this.current !== closed) this.close(start);
      this.close(start);
    }
  }

  /** Notes that a child of the innermost element could start the next record. */
  couldEndAt(start: number): void {
    this.nextRecords ??= new Map();
    if (!this.nextRecords.has(this.current)) this.nextRecords.set(this.current, start);
  }

  /** Outermost first. */
  openParts(): OpenPart[] {
    const parts = [];
    for (let at: Element | undefined = this.current; at && at !== this.root.parent; at = at.parent) {
      parts.push({ start: at.start, nextRecord: this.nextRecords?.get(at) });
    }
    return parts.reverse();
  }

  /** Ends it without its end tag. */
  abandon(): void {
    this.report(unclosed(this.root));
    const last = this.faults.length - 1;
    if (this.cut) this.faults[last] = explainCut(this.faults[last], this.cut);
  }
}
