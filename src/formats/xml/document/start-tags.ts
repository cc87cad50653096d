import type { Report } from '../tokens/characters.js';
import { collapseSpaces, type AttributeRule, type AttributeRules } from '../dtd/dtd.js';
import type { Element } from './element.js';
import type { Entities } from '../dtd/entities.js';
import type { Name, Names } from '../names.js';
import { checkAttributeNames, checkName, declareNamespaces, declaresNamespace, OUTERMOST_SCOPE } from './namespaces.js';
import type { References } from '../tokens/references.js';
import type { Attribute } from '../tokens/tokens.js';

/** Makes elements of start tags: it replaces references, applies the document type, and resolves namespaces. */
export class StartTags {
  rules: AttributeRules = new Map();
  private readonly names: Names;
  private readonly entities: Entities;
  private readonly references: References;
  private readonly report: Report;

  constructor(names: Names, entities: Entities, references: References, report: Report) {
    this.names = names;
    this.entities = entities;
    this.references = references;
    this.report = report;
  }

  element(name: Name, written: readonly Attribute[], start: number, end: number, parent: Element | undefined): Element {
    let attributes = written;
    let involvesNamespaces = false;
    for (let i = 0; i < written.length; i++) {
      const attribute = written[i];
      if (!attribute.plain) attribute.value = this.references.attribute(attribute.value, attribute.valueStart);
      involvesNamespaces ||= attribute.name.involvesNamespaces;
    }
    const rules = this.rules.size > 0 ? this.rules.get(name.written) : undefined;
    if (rules) attributes = this.applyRules(rules, written, start, end);

    let scope = parent ? parent.scope : OUTERMOST_SCOPE;
    if (involvesNamespaces || rules) {
      scope = declareNamespaces(attributes, scope, this.report);
      attributes = attributes.filter((attribute) => !declaresNamespace(attribute));
      checkAttributeNames(attributes, scope, this.report);
    }
    if (name.involvesNamespaces)
      checkName(name, { start, end: Math.min(end, start + 1 + name.written.length) }, scope, this.report);
    return {
      name,
      attributes,
      scope,
      start,
      end,
      parent,
      contentEnd: end,
      markup: undefined,
      text: '',
      tail: '',
      hasText: false,
      firstChild: undefined,
      nextSibling: undefined,
    };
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
      if (rules.get(attribute.name.written)?.tokenized) attribute.value = collapseSpaces(attribute.value);
    }
    for (const [name, { fallback }] of rules) {
      if (fallback === undefined || given.has(name)) continue;
      this.entities.charge(name.length + fallback.length, { start, end });
      attributes.push({
        name: this.names.get(name),
        value: fallback,
        plain: true,
        start,
        valueStart: start,
        valueEnd: end,
      });
    }
    return attributes;
  }
}
