/** Reads start tags: it replaces references, applies the document type, and resolves namespaces. */
import type { Span } from '../../../diagnostics/fault.js';
import { Passage } from '../../../input/passage.js';
import { utf8Length } from '../../../input/strings.js';
import { collapseSpaces, type AttributeRule } from '../dtd/dtd.js';
import type { Entities } from '../dtd/entities.js';
import { nameFor, type Name, type Names } from '../names.js';
import type { References } from '../tokens/references.js';
import { valueOf, type Attribute, type NoteFault } from '../tokens/tokens.js';
import { checkAttributeNames, checkName, declareNamespaces, type Scope } from './namespaces.js';
import type { XmlSyntax } from './xml-cursor.js';

/** What a selector can ask of an element. Namespace declarations are left out of its attributes. */
export interface Tag {
  readonly name: Name;
  readonly attributes: readonly Attribute[];
  readonly scope: Scope;
}

export interface StartTag extends Tag, Span {}

export class StartTags {
  private readonly syntax: XmlSyntax;
  private readonly names: Names;
  private readonly entities: Entities;
  private readonly references: References;
  private readonly report: NoteFault;

  constructor(syntax: XmlSyntax, names: Names, entities: Entities, references: References, report: NoteFault) {
    this.syntax = syntax;
    this.names = names;
    this.entities = entities;
    this.references = references;
    this.report = report;
  }

  read(name: Name, written: readonly Attribute[], start: number, end: number, outer: Scope): StartTag {
    let attributes = written;
    let involvesNamespaces = false;
    for (let i = 0; i < written.length; i++) {
      const attribute = written[i];
      attribute.value ??= this.references.attribute(attribute.written);
      involvesNamespaces ||= attribute.name.involvesNamespaces;
    }
    const rules = this.syntax.rules.size > 0 ? this.syntax.rules.get(name.written) : undefined;
    if (rules) attributes = this.applyRules(rules, written, start, end);

    let scope = outer;
    if (involvesNamespaces || rules) {
      scope = declareNamespaces(attributes, scope, this.report);
      const proper = attributes.filter((attribute) => !attribute.name.isDeclaration);
      attributes = checkAttributeNames(proper, scope, this.report);
    }
    if (name.involvesNamespaces)
      checkName(name, { start, end: Math.min(end, start + 1 + utf8Length(name.written)) }, scope, this.report);
    return { name, attributes, scope, start, end };
  }

  private applyRules(
    rules: ReadonlyMap<string, AttributeRule>,
    written: readonly Attribute[],
    start: number,
    end: number,
  ): Attribute[] {
    const attributes = [...written];
    const given = new Set<string>();
    for (const attribute of written) {
      given.add(attribute.name.written);
      if (rules.get(attribute.name.written)?.tokenized) attribute.value = collapseSpaces(valueOf(attribute));
    }
    for (const [name, { fallback }] of rules) {
      if (fallback === undefined || given.has(name)) continue;
      this.entities.charge(name.length + fallback.length, { start, end });
      const cause = new Passage(fallback, start, end, undefined);
      attributes.push({ name: nameFor(this.names, name), start, written: cause, value: fallback });
    }
    return attributes;
  }
}
