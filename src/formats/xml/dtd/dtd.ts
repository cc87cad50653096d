/** Reads the declarations of a document type: its internal subset, and the external DTD where that is given. */
import { fault, type Fault, type Span } from '../../../diagnostics/fault.js';
import { quote, shorten } from '../../../diagnostics/wording.js';
import { Passage } from '../../../input/passage.js';
import { detach } from '../../../input/strings.js';
import { checkComment, checkInstruction, normaliseLineEnds, numberedCharacter } from '../tokens/characters.js';
import { checkContentModel, readAttributeType, readExternalId, skipSection, takeDeclaration } from './dtd-grammar.js';
import { DtdText, Malformed } from './dtd-text.js';
import type { Entities, Entity } from './entities.js';
import { Parameters, Unread } from './parameters.js';
import { NAME } from '../names.js';
import { syntaxFault, type NoteFault } from '../tokens/tokens.js';

/** What the document type says of one attribute. */
export interface AttributeRule {
  /** Whether its type is other than CDATA, so that spaces in it collapse. */
  readonly tokenized: boolean;
  readonly fallback: string | undefined;
}

/** By element and attribute name. Attributes that need no work are left out. */
export type AttributeRules = ReadonlyMap<string, ReadonlyMap<string, AttributeRule>>;

export interface DtdSetup {
  readonly entities: Entities;
  readonly standalone: boolean;
  /** The text of the external DTD, if it is given. */
  readonly external: string | undefined;
  readonly report: NoteFault;
  /** Reads a literal as the value of an attribute. */
  readonly attributeValue: (literal: Passage) => string;
}

const IN_ENTITY_VALUE = new RegExp(String.raw`&(#\w+|${NAME});|%(${NAME});|[&%]|\r\n?`, 'g');
/** What a file may start with, and is no declaration. */
const FILE_HEAD = /\ufeff?(?:<\?xml\s[^>]*>)?/y;
/** The rest of a declaration that could not be read. */
const REST_OF_DECLARATION = /[^]?(?:[^<\]]|<(?![!?])|\](?!\s*>$))*/y;
/** A file that is no DTD has a fault at each tag. */
const MOST_EXTERNAL_FAULTS = 20;

export function collapseSpaces(value: string): string {
  return value.replace(/ +/g, ' ').replace(/^ | $/g, '');
}

class DtdReader {
  readonly rules = new Map<string, Map<string, AttributeRule>>();
  private readonly setup: DtdSetup;
  private readonly parameters: Parameters;
  private readonly declaredAttributes = new Set<string>();
  /** After a parameter entity that was not read, declarations may have been overridden, and XML says to ignore them. */
  private ignoring = false;
  private faults = 0;
  /** Where the document names its external DTD. */
  private externalId: Span | undefined = undefined;
  /** While the external DTD is read: its text, how far that has got, and what is blamed for it. */
  private external: { readonly dtd: DtdText; readonly span: Span } | undefined = undefined;

  constructor(setup: DtdSetup) {
    this.setup = setup;
    this.parameters = new Parameters(setup.entities);
  }

  read(dtd: DtdText): void {
    this.attempt(() => {
      dtd.space();
      dtd.name();
      if (dtd.skipSpace() && dtd.take(/(?=[SP])/y) !== undefined) this.nameExternal(dtd);
      dtd.skipSpace();
      if (dtd.take('[')) {
        this.readDeclarations(dtd);
        if (dtd.index === dtd.text.length && this.faults > 0) return;
        dtd.expect(']');
        dtd.skipSpace();
      }
      dtd.expect('>');
    });
  }

  /** It comes after the internal subset, whose declarations hold. Its faults are blamed on its name, or else on `start`. */
  readExternal(start: Span): void {
    const { external: text, entities } = this.setup;
    if (text === undefined) return;
    const span = this.externalId ?? start;
    const dtd = new DtdText(Passage.outsideInput(normaliseLineEnds(text)), span);
    this.external = { dtd, span };
    this.ignoring = false;
    dtd.take(FILE_HEAD);
    entities.reference = span;
    try {
      this.readDeclarations(dtd);
    } finally {
      entities.reference = undefined;
    }
  }

  private readonly report = (found: Fault): void => {
    const { external } = this;
    if (external && this.faults >= MOST_EXTERNAL_FAULTS) return;
    this.faults++;
    const line = external?.dtd.text.slice(0, external.dtd.index).split('\n').length;
    this.setup.report(external ? { ...found, remark: `that is in line ${line} of the DTD that was given` } : found);
  };

  private attempt(read: () => void): boolean {
    try {
      read();
      return true;
    } catch (error) {
      if (error instanceof Unread) return true;
      if (!(error instanceof Malformed)) throw error;
      this.report(error.fault);
      return false;
    }
  }

  private nameExternal(dtd: DtdText): void {
    const start = dtd.position;
    const system = readExternalId(dtd);
    this.externalId = { start, end: dtd.position };
    if (this.setup.external === undefined)
      this.setup.report(fault('xml/external-dtd', { system }, start, dtd.position));
  }

  /** A fault costs its declaration, and the others still count. */
  private readDeclarations(dtd: DtdText): void {
    /** The conditional sections that are open, and included. */
    let sections = 0;
    const readNext = (): void => {
      if (sections > 0 && dtd.take(']]>')) sections--;
      else if (this.external && dtd.take('<![')) sections += this.opensSection(dtd, this.external.span) ? 1 : 0;
      else this.readMarkup(dtd);
    };
    for (dtd.skipSpace(); dtd.index < dtd.text.length; dtd.skipSpace()) {
      if (!dtd.reference && dtd.take(/(?=\])/y) !== undefined) return;
      const start = dtd.index;
      if (this.attempt(readNext)) continue;
      dtd.index = Math.max(start, dtd.index - 1);
      dtd.take(REST_OF_DECLARATION);
    }
    if (sections > 0) this.attempt(() => dtd.fail(']]>'));
  }

  /** Tells whether a conditional section is included. If not, it is passed over. */
  private opensSection(dtd: DtdText, span: Span): boolean {
    const { text } = dtd.until('[');
    let keyword = 'IGNORE';
    this.attempt(() => (keyword = this.parameters.replaceIn(text, span).trim()));
    if (keyword === 'INCLUDE') return true;
    if (keyword !== 'IGNORE')
      this.report(
        syntaxFault(`a conditional section needs INCLUDE or IGNORE, found ${quote(keyword)}`, span.start, span.end),
      );
    skipSection(dtd);
    return false;
  }

  private readMarkup(dtd: DtdText): void {
    const start = dtd.position;
    if (dtd.take('%')) return this.readParameterReference(dtd, start);
    if (dtd.take('<!--')) return checkComment(dtd.until('-->'), this.report);
    if (dtd.take('<?')) return checkInstruction(dtd.until('?>').text, start, dtd.position, this.report);
    if (!this.external || dtd.take(/(?=<!)/y) === undefined) return this.readDeclaration(dtd);
    const { span } = this.external;
    this.readDeclaration(
      new DtdText(Passage.outsideInput(this.parameters.replaceIn(takeDeclaration(dtd), span)), span),
    );
  }

  private readDeclaration(dtd: DtdText): void {
    const keyword = dtd.expect(/<!(?:ELEMENT|ATTLIST|ENTITY|NOTATION)/y, 'a declaration');
    dtd.space();
    if (keyword === '<!ENTITY') {
      this.readEntity(dtd);
    } else if (keyword === '<!ATTLIST') {
      this.readAttributeList(dtd);
    } else if (keyword === '<!ELEMENT') {
      dtd.name();
      dtd.space();
      if (dtd.expect(/EMPTY|ANY|\(/y, 'EMPTY, ANY or (') === '(') checkContentModel(dtd);
    } else {
      dtd.simpleName();
      dtd.space();
      readExternalId(dtd, true);
    }
    dtd.skipSpace();
    dtd.expect('>');
  }

  private readParameterReference(dtd: DtdText, start: number): void {
    const name = dtd.simpleName();
    dtd.expect(';');
    const { entities, standalone, report } = this.setup;
    const span = { start, end: dtd.position };
    const entity = this.parameters.get(name);
    if (entity?.kind === 'internal') {
      entities.expand(entity, span, () => this.readDeclarations(new DtdText(Passage.outsideInput(entity.text), span)));
      return;
    }
    const isElsewhere = !!entity || (this.external ? this.parameters.hasUnread : !standalone);
    const unread = { system: entity?.text ?? `%${name};`, isGiven: this.setup.external !== undefined };
    if (isElsewhere) report(fault('xml/external-dtd', unread, start, span.end));
    else this.report(syntaxFault(`parameter entity %${shorten(name)}; is not defined`, start, span.end));
    this.parameters.hasUnread ||= isElsewhere;
    // One who gives a DTD wants all that it declares itself.
    this.ignoring = !standalone && !this.external;
  }

  private readEntity(dtd: DtdText): void {
    const isParameter = dtd.take('%') !== undefined;
    if (isParameter) dtd.space();
    const name = detach(dtd.simpleName());
    dtd.space();
    let entity: Entity;
    if (dtd.take(/(?=["'])/y) !== undefined) {
      entity = { name, kind: 'internal', text: detach(this.entityValue(dtd.literal(), !dtd.reference)) };
    } else {
      const text = readExternalId(dtd);
      const isUnparsed = !isParameter && dtd.skipSpace() && dtd.take('NDATA') !== undefined;
      if (isUnparsed) {
        dtd.space();
        dtd.name();
      }
      entity = { name, kind: 'external', text };
    }
    if (this.ignoring) return;
    if (!isParameter) this.setup.entities.declare(entity);
    else this.parameters.declare(entity);
  }

  /** Numeric references and parameter entities are replaced now; named references stay for when the entity is used. */
  private entityValue(literal: Passage, isInInput: boolean): string {
    const replace = (all: string, name: string | undefined, parameter: string | undefined, index: number): string => {
      const [from, to] = [literal.at(index), literal.at(index + all.length)];
      if (name?.startsWith('#')) return numberedCharacter(name, from, to, this.report) ?? '';
      if (parameter !== undefined && this.external)
        return this.parameters.expand(parameter, this.external.span, (text) =>
          this.entityValue(Passage.outsideInput(text), false),
        );
      if (all.startsWith('%')) {
        const problem = this.external ? '% starts no reference' : 'an entity in the document cannot hold %';
        this.report(syntaxFault(problem, from, from + 1, 'write it as &#37;'));
      }
      if (all !== '&') return isInInput ? normaliseLineEnds(all) : all;
      this.report(fault('xml/bare-ampersand', {}, from, to));
      return '&amp;';
    };
    return literal.text.replace(IN_ENTITY_VALUE, replace);
  }

  private readAttributeList(dtd: DtdText): void {
    const element = detach(dtd.name());
    while (dtd.skipSpace() && dtd.take(/(?=>)/y) === undefined) {
      const name = detach(dtd.name());
      dtd.space();
      const tokenized = readAttributeType(dtd);
      dtd.space();
      const fallback = this.readDefault(dtd);
      if (this.ignoring || this.declaredAttributes.has(`${element} ${name}`)) continue;
      this.declaredAttributes.add(`${element} ${name}`);
      if (!tokenized && fallback === undefined) continue;
      const rules = this.rules.get(element) ?? new Map<string, AttributeRule>();
      rules.set(name, { tokenized, fallback: fallback && tokenized ? collapseSpaces(fallback) : fallback });
      this.rules.set(element, rules);
    }
  }

  private readDefault(dtd: DtdText): string | undefined {
    if (dtd.take(/#REQUIRED|#IMPLIED/y)) return undefined;
    if (dtd.take('#FIXED')) dtd.space();
    const literal = dtd.literal();
    return this.ignoring ? literal.text : detach(this.setup.attributeValue(literal));
  }
}

/**
 * Reads a document type from after its keyword, if the document has one, and then the external DTD. It declares the
 * entities, and gives the rules for attributes. `start` is the document type's keyword, or else the root's tag.
 */
export function readDoctype(body: Passage | undefined, start: Span, setup: DtdSetup): AttributeRules {
  const reader = new DtdReader(setup);
  if (body) reader.read(new DtdText(body));
  reader.readExternal(start);
  return reader.rules;
}
