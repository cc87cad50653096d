import { fault, type Span } from '../../../diagnostics/fault.js';
import { shorten } from '../../../diagnostics/wording.js';
import { detach, utf8Length } from '../../../input/strings.js';
import type { Name } from '../names.js';
import { duplicateAttribute, syntaxFault, valueOf, type Attribute, type NoteFault } from '../tokens/tokens.js';

const XML = 'http://www.w3.org/XML/1998/namespace';
const XMLNS = 'http://www.w3.org/2000/xmlns/';

/** The namespaces in force at an element. The default one has the empty prefix. */
export interface Scope {
  readonly declared: ReadonlyMap<string, string>;
  readonly parent: Scope | undefined;
}

export const OUTERMOST_SCOPE: Scope = { declared: new Map(Object.entries({ '': '', xml: XML })), parent: undefined };

/** The URI that a prefix stands for: empty for no namespace, and undefined if it is unbound. */
export function resolve(scope: Scope, prefix: string): string | undefined {
  for (let at: Scope | undefined = scope; at; at = at.parent) {
    const uri = at.declared.get(prefix);
    if (uri !== undefined) return uri;
  }
  return undefined;
}

/** A namespace as a selector or field asks for it: by URI where that is known, and else by the prefix as written. */
export function isInNamespace(name: Name, scope: Scope, prefix: string | undefined, uri: string | undefined): boolean {
  const actual = uri === undefined ? undefined : resolve(scope, name.prefix);
  return actual === undefined ? name.prefix === prefix : actual === uri;
}

/** A prefix that is unbound is compared as written. */
export function isSameNamespace(prefix: string, scope: Scope, other: string, otherScope: Scope): boolean {
  const uri = resolve(scope, prefix);
  return uri === undefined ? prefix === other : uri === resolve(otherScope, other);
}

/** An attribute that was not written there has no name to point at, and its cause is blamed. */
export function nameSpan(name: Name, start: number, valueStart: number): Span {
  return { start, end: valueStart > start ? start + utf8Length(name.written) : start + 1 };
}

function declarationProblem(prefix: string, uri: string): string | undefined {
  if (prefix === 'xmlns' || uri === XMLNS) return 'the prefix xmlns and its namespace cannot be declared';
  if ((prefix === 'xml') !== (uri === XML)) return `the prefix xml and ${XML} belong to each other alone`;
  return prefix !== '' && uri === '' ? `prefix ${shorten(prefix)} cannot be bound to nothing` : undefined;
}

export function declareNamespaces(attributes: readonly Attribute[], parent: Scope, report: NoteFault): Scope {
  let declared: Map<string, string> | undefined;
  for (const attribute of attributes) {
    const { name, start, written } = attribute;
    if (!name.isDeclaration) continue;
    const value = valueOf(attribute);
    const prefix = name.prefix === '' ? '' : name.local;
    const problem = name.isQualified
      ? declarationProblem(prefix, value)
      : `${shorten(name.written)} declares no prefix`;
    if (problem) report(syntaxFault(problem, start, written.end));
    else (declared ??= new Map()).set(prefix, detach(value));
  }
  return declared ? { declared, parent } : parent;
}

export function checkName(name: Name, { start, end }: Span, scope: Scope, report: NoteFault): void {
  if (!name.isQualified || name.prefix === 'xmlns') {
    report(syntaxFault(`${shorten(name.written)} is no name, nor a usable prefix and a name`, start, end));
  } else if (resolve(scope, name.prefix) === undefined) {
    report(fault('xml/unbound-prefix', { prefix: name.prefix }, start, end));
  }
}

/** Gives the attributes less those that a later one of the same local name and namespace replaces. */
export function checkAttributeNames(
  attributes: readonly Attribute[],
  scope: Scope,
  report: NoteFault,
): readonly Attribute[] {
  const prefixed = attributes.filter(({ name }) => name.involvesNamespaces);
  const seen = prefixed.length > 1 ? new Map<string, Attribute>() : undefined;
  for (const attribute of prefixed) {
    const { name, start, written } = attribute;
    const span = nameSpan(name, start, written.start);
    checkName(name, span, scope, report);
    if (!seen) continue;
    const identity = `${name.local} ${resolve(scope, name.prefix) ?? name.prefix}`;
    if (seen.has(identity)) report(duplicateAttribute(name.written, span));
    seen.set(identity, attribute);
  }
  if (!seen || seen.size === prefixed.length) return attributes;
  const kept = new Set(seen.values());
  return attributes.filter((attribute) => !attribute.name.involvesNamespaces || kept.has(attribute));
}
