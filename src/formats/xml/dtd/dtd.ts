import { fault, type Fault } from '../../../diagnostics/fault.js';
import { shorten } from '../../../diagnostics/wording.js';
import { Passage } from '../../../input/passage.js';
import { detach } from '../../../input/strings.js';
import { checkComment, checkInstruction, normaliseLineEnds, numberedCharacter } from '../tokens/characters.js';
import { DtdText, Malformed } from './dtd-text.js';
import type { Entities, Entity } from './entities.js';
import { NAME, NAME_TOKEN } from '../names.js';
import { syntaxFault, type NoteFault } from '../tokens/tokens.js';

/** What the internal subset says of one attribute. */
export interface AttributeRule {
  /** Whether its type is other than CDATA, so that spaces in it collapse. */
  readonly tokenized: boolean;
  readonly fallback: string | undefined;
}

/** By element and attribute name. Attributes that need no work are left out. */
export type AttributeRules = ReadonlyMap<string, ReadonlyMap<string, AttributeRule>>;

interface DtdSetup {
  readonly entities: Entities;
  readonly standalone: boolean;
  readonly report: NoteFault;
  /** Reads a literal as the value of an attribute. */
  readonly attributeValue: (literal: Passage) => string;
}

const STICKY_TOKEN = new RegExp(NAME_TOKEN, 'y');
const IN_ENTITY_VALUE = new RegExp(String.raw`&(#\w+|${NAME});|[&%]|\r\n?`, 'g');
const PUBLIC_ID = /"[-a-zA-Z0-9 \r\n()+,./:=?;!*#@$_%']*"|'[-a-zA-Z0-9 \r\n()+,./:=?;!*#@$_%]*'/y;
/** The rest of a declaration that could not be read. */
const REST_OF_DECLARATION = /[^]?(?:[^<\]]|<(?![!?])|\](?!\s*>$))*/y;

export function collapseSpaces(value: string): string {
  return value.replace(/ +/g, ' ').replace(/^ | $/g, '');
}

/** Reads `SYSTEM "…"` or `PUBLIC "…" "…"`, and gives the last literal. A notation may have the public one alone. */
function readExternalId(dtd: DtdText, isNotation = false): string {
  const keyword = dtd.expect(/SYSTEM|PUBLIC/y, 'SYSTEM or PUBLIC');
  dtd.space();
  if (keyword === 'PUBLIC') {
    const id = dtd.expect(PUBLIC_ID, 'a public identifier of plain characters');
    if (isNotation && dtd.take(/(?=[ \t\r\n]*>)/y) !== undefined) return id;
    dtd.space();
  }
  return detach(dtd.literal().text);
}

function readChoices(dtd: DtdText, readOne: () => void): number {
  let count = 0;
  for (dtd.skipSpace(); dtd.take('|'); dtd.skipSpace(), count++) {
    dtd.skipSpace();
    readOne();
  }
  dtd.expect(')', '| or )');
  return count;
}

/** Checks a content model, from after its first parenthesis. It is not used: the schema does the validating. */
function checkContentModel(dtd: DtdText): void {
  dtd.skipSpace();
  if (dtd.take('#PCDATA')) {
    if (readChoices(dtd, () => dtd.name()) > 0) dtd.expect('*');
    else dtd.take('*');
    return;
  }
  // For each open group, the separator that it has settled on.
  const groups: (string | undefined)[] = [undefined];
  while (groups.length > 0) {
    for (dtd.skipSpace(); dtd.take('('); dtd.skipSpace()) groups.push(undefined);
    dtd.name();
    for (dtd.take(/[?*+]/y); groups.length > 0 && dtd.take(/[ \t\r\n]*\)[?*+]?/y);) groups.pop();
    if (groups.length === 0) return;
    dtd.skipSpace();
    const separator = groups.pop();
    groups.push(dtd.expect(separator ?? /[|,]/y, separator ? `${separator} or )` : '|, a comma or )'));
  }
}

/** Reads an attribute's type, and tells whether it is other than CDATA. */
function readAttributeType(dtd: DtdText): boolean {
  const keyword = dtd.take(/CDATA|IDREFS?|ID|ENTITY|ENTITIES|NMTOKENS?|NOTATION/y);
  if (keyword !== undefined && keyword !== 'NOTATION') return keyword !== 'CDATA';
  if (keyword) dtd.space();
  dtd.expect('(', keyword ? '(' : 'the type of the attribute');
  const readOne = (): string => (keyword ? dtd.name() : dtd.expect(STICKY_TOKEN, 'a name'));
  dtd.skipSpace();
  readOne();
  readChoices(dtd, readOne);
  return true;
}

class DtdReader {
  readonly rules = new Map<string, Map<string, AttributeRule>>();
  private readonly setup: DtdSetup;
  private readonly parameters = new Map<string, Entity>();
  private readonly declaredAttributes = new Set<string>();
  /** After a parameter entity that was not read, declarations may have been overridden, and XML says to ignore them. */
  private ignoring = false;
  private faults = 0;

  constructor(setup: DtdSetup) {
    this.setup = setup;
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

  private readonly report = (found: Fault): void => {
    this.faults++;
    this.setup.report(found);
  };

  private attempt(read: () => void): boolean {
    try {
      read();
      return true;
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      this.report(error.fault);
      return false;
    }
  }

  private nameExternal(dtd: DtdText): void {
    const start = dtd.position;
    const system = readExternalId(dtd);
    this.setup.report(fault('xml/external-dtd', { system }, start, dtd.position));
  }

  /** A fault costs its declaration, and the others still count. */
  private readDeclarations(dtd: DtdText): void {
    for (dtd.skipSpace(); dtd.index < dtd.text.length; dtd.skipSpace()) {
      if (!dtd.reference && dtd.take(/(?=\])/y) !== undefined) return;
      const start = dtd.index;
      if (this.attempt(() => this.readDeclaration(dtd))) continue;
      dtd.index = Math.max(start, dtd.index - 1);
      dtd.take(REST_OF_DECLARATION);
    }
  }

  private readDeclaration(dtd: DtdText): void {
    const start = dtd.position;
    if (dtd.take('%')) return this.readParameterReference(dtd, start);
    if (dtd.take('<!--')) return checkComment(dtd.until('-->'), this.report);
    if (dtd.take('<?')) return checkInstruction(dtd.until('?>').text, start, dtd.position, this.report);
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
    if (entity || !standalone)
      report(fault('xml/external-dtd', { system: entity?.text ?? `%${name};` }, start, span.end));
    else this.report(syntaxFault(`parameter entity %${shorten(name)}; is not defined`, start, span.end));
    this.ignoring = !standalone;
  }

  private readEntity(dtd: DtdText): void {
    const isParameter = dtd.take('%') !== undefined;
    if (isParameter) dtd.space();
    const name = detach(dtd.simpleName());
    dtd.space();
    let entity: Entity;
    if (dtd.take(/(?=["'])/y) !== undefined) {
      entity = { name, kind: 'internal', text: this.readEntityValue(dtd) };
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
    else if (!this.parameters.has(name)) this.parameters.set(name, entity);
  }

  /** Numeric references are replaced now; named ones stay for when the entity is used. */
  private readEntityValue(dtd: DtdText): string {
    const literal = dtd.literal();
    const replaced = literal.text.replace(IN_ENTITY_VALUE, (all: string, name: string | undefined, index: number) => {
      const [from, to] = [literal.at(index), literal.at(index + all.length)];
      if (name?.startsWith('#')) return numberedCharacter(name, from, to, this.report) ?? '';
      if (all === '%')
        this.report(syntaxFault('an entity in the document cannot hold %', from, to, 'write it as &#37;'));
      if (all !== '&') return dtd.reference ? all : normaliseLineEnds(all);
      this.report(fault('xml/bare-ampersand', {}, from, to));
      return '&amp;';
    });
    return detach(replaced);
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

/** Reads a document type from after its keyword: it declares the entities, and gives the rules for attributes. */
export function readDoctype(body: Passage, setup: DtdSetup): AttributeRules {
  const reader = new DtdReader(setup);
  reader.read(new DtdText(body));
  return reader.rules;
}
