import type { Name } from '../names.js';
import type { Scope } from './namespaces.js';
import type { Attribute } from '../tokens/tokens.js';

/** An element, with its references replaced and its namespace declarations left out. Its span is its start tag. */
export interface Element {
  readonly name: Name;
  readonly attributes: readonly Attribute[];
  readonly scope: Scope;
  readonly start: number;
  readonly end: number;
  readonly parent: Element | undefined;
  /** Where its end tag starts. */
  contentEnd: number;
  /** Its inner markup, if it comes from an entity and so is not in the input. */
  markup: string | undefined;
  /** The text before its first child. */
  text: string;
  /** The text between its end and the next tag. */
  tail: string;
  /** Whether it has text of its own that is more than white space. */
  hasText: boolean;
  // Children are a linked list, which saves an array for each element.
  firstChild: Element | undefined;
  nextSibling: Element | undefined;
}

/** What a value is bound from. */
export type Source = Attribute | Element;

export function isElement(source: Source): source is Element {
  return 'scope' in source;
}

export function childrenOf(element: Element): Element[] {
  const children = [];
  for (let child = element.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

/** The text that is in no child. */
export function ownText(element: Element): string {
  let text = element.text;
  for (let child = element.firstChild; child; child = child.nextSibling) text += child.tail;
  return text;
}

/** All text in order, but for that of the children to leave out. */
export function allText(element: Element, leaveOut?: (child: Element) => boolean): string {
  let text = element.text;
  for (let child = element.firstChild; child; child = child.nextSibling) {
    text += leaveOut?.(child) ? child.tail : allText(child) + child.tail;
  }
  return text;
}

/** The innermost element, from `from` up to but not including `limit`, that an end tag closes. */
export function findOpen(from: Element | undefined, limit: Element | undefined, name: string): Element | undefined {
  let element = from;
  while (element && element !== limit && element.name.written !== name) element = element.parent;
  return element === limit ? undefined : element;
}

export function differsInCaseOnly(element: Element, name: string): boolean {
  return element.name.written.toLowerCase() === name.toLowerCase();
}
