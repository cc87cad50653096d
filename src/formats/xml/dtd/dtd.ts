import { fault, type Fault } from '../../../diagnostics/fault.js';
import { shorten } from '../../../diagnostics/wording.js';
import { detach } from '../../../input/strings.js';
import {
  checkComment,
  checkInstruction,
  normaliseLineEnds,
  numberedCharacter,
  type Report,
} from '../tokens/characters.js';
import { DtdCursor, Malformed } from './dtd-text.js';
import type { Entities, Entity } from './entities.js';
import { NAME, NAME_TOKEN } from '../names.js';
import { syntaxFault } from '../tokens/tokens.js';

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
  readonly report: Report;
  /** Reads a literal as the value of an attribute. */
  readonly attributeValue: (text: string, start: number) => string;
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
function readExternalId(cursor: DtdCursor, isNotation = false): string {
  const keyword = cursor.expect(/SYSTEM|PUBLIC/y, 'SYSTEM or PUBLIC');
  cursor.space();
  if (keyword === 'PUBLIC') {
    const id = cursor.expect(PUBLIC_ID, 'a public identifier of plain characters');
    if (isNotation && cursor.take(/(?=[ \t\r\n]*>)/y) !== undefined) return id;
    cursor.space();
  }
  return detach(cursor.literal().text);
}

function readChoices(cursor: DtdCursor, readOne: () => void): number {
  let count = 0;
  for (cursor.skipSpace(); cursor.take('|'); cursor.skipSpace(), count++) {
    cursor.skipSpace();
    readOne();
  }
  cursor.expect(')', '| or )');
  return count;
}

/** Checks a content model, from after its first parenthesis. It is not used: the schema does the validating. */
function checkContentModel(cursor: DtdCursor): void {
  cursor.skipSpace();
  if (cursor.take('#PCDATA')) {
    if (readChoices(cursor, () => cursor.name()) > 0) cursor.expect('*');
    else cursor.take('*');
    return;
  }
  // For each open group, the separator that it has settled on.
  const groups: (string | undefined)[] = [undefined];
  while (groups.length > 0) {
    for (cursor.skipSpace(); cursor.take('('); cursor.skipSpace()) groups.push(undefined);
    cursor.name();
    for (cursor.take(/[?*+]/y); groups.length > 0 && cursor.take(/[ \t\r\n]*\)[?*+]?/y);) groups.pop();
    if (groups.length === 0) return;
    cursor.skipSpace();
    const separator = groups.pop();
    groups.push(cursor.expect(separator ?? /[|,]/y, separator ? `${separator} or )` : '|, a comma or )'));
  }
}

/** Reads an attribute's type, and tells whether it is other than CDATA. */
function readAttributeType(cursor: DtdCursor): boolean {
  const keyword = cursor.take(/CDATA|IDREFS?|ID|ENTITY|ENTITIES|NMTOKENS?|NOTATION/y);
  if (keyword !== undefined && keyword !== 'NOTATION') return keyword !== 'CDATA';
  if (keyword) cursor.space();
  cursor.expect('(', keyword ? '(' : 'the type of the attribute');
  const readOne = (): string => (keyword ? cursor.name() : cursor.expect(STICKY_TOKEN, 'a name'));
  cursor.skipSpace();
  readOne();
  readChoices(cursor, readOne);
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

  read(cursor: DtdCursor): void {
    this.attempt(() => {
      cursor.space();
      cursor.name();
      if (cursor.skipSpace() && cursor.take(/(?=[SP])/y) !== undefined) this.nameExternal(cursor);
      cursor.skipSpace();
      if (cursor.take('[')) {
        this.readDeclarations(cursor);
        if (cursor.index === cursor.text.length && this.faults > 0) return;
        cursor.expect(']');
        cursor.skipSpace();
      }
      cursor.expect('>');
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

  private nameExternal(cursor: DtdCursor): void {
    const start = cursor.position;
    const system = readExternalId(cursor);
    this.setup.report(fault('xml/external-dtd', { system }, start, cursor.position));
  }

  /** A fault costs its declaration, and the others still count. */
  private readDeclarations(cursor: DtdCursor): void {
    for (cursor.skipSpace(); cursor.index < cursor.text.length; cursor.skipSpace()) {
      if (!cursor.reference && cursor.take(/(?=\])/y) !== undefined) return;
      const start = cursor.index;
      if (this.attempt(() => this.readDeclaration(cursor))) continue;
      cursor.index = Math.max(start, cursor.index - 1);
      cursor.take(REST_OF_DECLARATION);
    }
  }

  private readDeclaration(cursor: DtdCursor): void {
    const start = cursor.position;
    if (cursor.take('%')) return this.readParameterReference(cursor, start);
    if (cursor.take('<!--')) return checkComment(cursor.until('-->'), start + 4, this.report);
    if (cursor.take('<?')) return checkInstruction(cursor.until('?>'), start, cursor.position, this.report);
    const keyword = cursor.expect(/<!(?:ELEMENT|ATTLIST|ENTITY|NOTATION)/y, 'a declaration');
    cursor.space();
    if (keyword === '<!ENTITY') {
      this.readEntity(cursor);
    } else if (keyword === '<!ATTLIST') {
      this.readAttributeList(cursor);
    } else if (keyword === '<!ELEMENT') {
      cursor.name();
      cursor.space();
      if (cursor.expect(/EMPTY|ANY|\(/y, 'EMPTY, ANY or (') === '(') checkContentModel(cursor);
    } else {
      cursor.simpleName();
      cursor.space();
      readExternalId(cursor, true);
    }
    cursor.skipSpace();
    cursor.expect('>');
  }

  private readParameterReference(cursor: DtdCursor, start: number): void {
    const name = cursor.simpleName();
    cursor.expect(';');
    const { entities, standalone, report } = this.setup;
    const span = { start, end: cursor.position };
    const entity = this.parameters.get(name);
    if (entity?.kind === 'internal') {
      entities.expand(entity, span, () => this.readDeclarations(new DtdCursor(entity.text, start, span)));
      return;
    }
    if (entity || !standalone)
      report(fault('xml/external-dtd', { system: entity?.text ?? `%${name};` }, start, span.end));
    else this.report(syntaxFault(`parameter entity %${shorten(name)}; is not defined`, start, span.end));
    this.ignoring = !standalone;
  }

  private readEntity(cursor: DtdCursor): void {
    const isParameter = cursor.take('%') !== undefined;
    if (isParameter) cursor.space();
    const name = detach(cursor.simpleName());
    cursor.space();
    let entity: Entity;
    if (cursor.take(/(?=["'])/y) !== undefined) {
      entity = { name, kind: 'internal', text: this.readEntityValue(cursor) };
    } else {
      const text = readExternalId(cursor);
      const isUnparsed = !isParameter && cursor.skipSpace() && cursor.take('NDATA') !== undefined;
      if (isUnparsed) {
        cursor.space();
        cursor.name();
      }
      entity = { name, kind: 'external', text };
    }
    if (this.ignoring) return;
    if (!isParameter) this.setup.entities.declare(entity);
    else if (!this.parameters.has(name)) this.parameters.set(name, entity);
  }

  /** Numeric references are replaced now; named ones stay for when the entity is used. */
  private readEntityValue(cursor: DtdCursor): string {
    const { text, start } = cursor.literal();
    const replaced = text.replace(IN_ENTITY_VALUE, (all: string, name: string | undefined, index: number) => {
      const [from, to] = [start + index, start + index + all.length];
      if (name?.startsWith('#')) return numberedCharacter(name, from, to, this.report) ?? '';
      if (all === '%')
        this.report(syntaxFault('an entity in the document cannot hold %', from, to, 'write it as &#37;'));
      if (all !== '&') return cursor.reference ? all : normaliseLineEnds(all);
      this.report(fault('xml/bare-ampersand', {}, from, to));
      return '&amp;';
    });
    return detach(replaced);
  }

  private readAttributeList(cursor: DtdCursor): void {
    const element = detach(cursor.name());
    while (cursor.skipSpace() && cursor.take(/(?=>)/y) === undefined) {
      const name = detach(cursor.name());
      cursor.space();
      const tokenized = readAttributeType(cursor);
      cursor.space();
      const fallback = this.readDefault(cursor);
      if (this.ignoring || this.declaredAttributes.has(`${element} ${name}`)) continue;
      this.declaredAttributes.add(`${element} ${name}`);
      if (!tokenized && fallback === undefined) continue;
      const rules = this.rules.get(element) ?? new Map<string, AttributeRule>();
      rules.set(name, { tokenized, fallback: fallback && tokenized ? collapseSpaces(fallback) : fallback });
      this.rules.set(element, rules);
    }
  }

  private readDefault(cursor: DtdCursor): string | undefined {
    if (cursor.take(/#REQUIRED|#IMPLIED/y)) return undefined;
    if (cursor.take('#FIXED')) cursor.space();
    const { text, start } = cursor.literal();
    return this.ignoring ? text : detach(this.setup.attributeValue(text, start));
  }
}

/** Reads a document type from after its keyword: it declares the entities, and gives the rules for attributes. */
export function readDoctype(text: string, start: number, setup: DtdSetup): AttributeRules {
  const reader = new DtdReader(setup);
  reader.read(new DtdCursor(text, start));
  return reader.rules;
}
