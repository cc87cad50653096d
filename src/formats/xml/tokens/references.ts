import { characterEntities } from 'character-entities';
import { fault, type Span } from '../../../diagnostics/fault.js';
import { Passage } from '../../../input/passage.js';
import { detach } from '../../../input/strings.js';
import { illegalCharacter, numberedCharacter } from './characters.js';
import type { Entities, Entity } from '../dtd/entities.js';
import { NAME } from '../names.js';
import { syntaxFault, type NoteFault } from './tokens.js';

const SPECIAL_IN_TEXT = /[\0-\x08\x0b-\x1f&\ufffe\uffff]|\](?=\]>)/g;
const SPECIAL_IN_ATTRIBUTE = /[\0-\x1f&<\ufffe\uffff]/g;
const REFERENCE = new RegExp(String.raw`(?:#\w*|${NAME});`, 'y');
const LONGEST_CHAIN = 1024;
const PREDEFINED = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

/** Whether a reference to an entity stands for just its text, with nothing in that to read or report. */
export function isPlainEntity({ kind, text }: Entity, inAttribute: boolean): boolean {
  const special = inAttribute ? SPECIAL_IN_ATTRIBUTE : SPECIAL_IN_TEXT;
  special.lastIndex = 0;
  return kind === 'given' || (kind === 'internal' && !special.test(text) && !text.includes('<'));
}

/** Takes an entity that holds markup, with the text that came before its reference. */
type MarkupHandler = (before: string, entity: Entity) => void;

/** Reads text and attribute values as XML means them: references, line ends, and the characters that need a word. */
export class References {
  private readonly entities: Entities;
  private readonly report: NoteFault;
  private readonly markup: MarkupHandler;
  // The value so far is `flat` and then `value`, which is a chain of small strings until it is moved over.
  private flat = '';
  private value = '';
  private parts = 0;

  constructor(entities: Entities, report: NoteFault, markup: MarkupHandler) {
    this.entities = entities;
    this.report = report;
    this.markup = markup;
  }

  /** Gives the text after the last entity with markup: as a rule, all of it. */
  text(written: Passage): string {
    return this.readAll(written, SPECIAL_IN_TEXT);
  }

  attribute(written: Passage): string {
    return this.readAll(written, SPECIAL_IN_ATTRIBUTE);
  }

  private readAll(written: Passage, special: RegExp): string {
    special.lastIndex = 0;
    if (!special.test(written.text)) return written.text;
    this.takeValue();
    this.read(written, special);
    return this.takeValue();
  }

  private takeValue(): string {
    const value = this.flat + this.value;
    this.flat = this.value = '';
    this.parts = 0;
    return value;
  }

  private read(written: Passage, special: RegExp): void {
    const { text } = written;
    let index = 0;
    while (((special.lastIndex = index), special.test(text))) {
      const found = special.lastIndex - 1;
      this.value += text.slice(index, found);
      index =
        text[found] === '&' ? this.readReference(written, found, special) : this.readCharacter(written, found, special);
      if (++this.parts % LONGEST_CHAIN === 0) [this.flat, this.value] = [this.flat + detach(this.value), ''];
    }
    this.value += text.slice(index);
  }

  // These two give the index after what they have read.

  private readCharacter(written: Passage, index: number, special: RegExp): number {
    const character = written.text[index];
    // An entity's line ends and characters were dealt with where it was declared.
    const inEntity = this.entities.reference !== undefined;
    if (character === '\r' || character === '\n' || character === '\t') {
      this.value += special === SPECIAL_IN_ATTRIBUTE ? ' ' : inEntity ? character : '\n';
      return !inEntity && written.text.startsWith('\r\n', index) ? index + 2 : index + 1;
    }
    if (character === '<') {
      this.report(written.place(syntaxFault('an attribute cannot hold <', index, index + 1, 'write it as &lt;')));
    } else if (character === ']') {
      this.report(written.place(syntaxFault('text cannot hold ]]>', index, index + 3, 'write it as ]]&gt;')));
    } else if (!inEntity) {
      this.report(written.place(illegalCharacter(character, index, index + 1)));
    }
    this.value += character;
    return index + 1;
  }

  private readReference(written: Passage, index: number, special: RegExp): number {
    REFERENCE.lastIndex = index + 1;
    if (!REFERENCE.test(written.text)) {
      this.report(written.place(fault('xml/bare-ampersand', {}, index, index + 1)));
      this.value += '&';
      return index + 1;
    }
    const next = REFERENCE.lastIndex;
    const name = written.text.slice(index + 1, next - 1);
    const character = name.startsWith('#')
      ? (numberedCharacter(name, written.at(index), written.at(next), this.report) ?? '')
      : PREDEFINED.get(name);
    if (character === undefined) this.readEntity(name, { start: written.at(index), end: written.at(next) }, special);
    else this.value += character;
    return next;
  }

  private readEntity(name: string, span: Span, special: RegExp): void {
    const entities = this.entities;
    const entity = entities.get(name);
    if (!entity) {
      const text = Object.hasOwn(characterEntities, name) ? characterEntities[name] : undefined;
      if (text === undefined) this.report(fault('xml/undefined-entity', { name }, span.start, span.end));
      else this.report(fault('xml/html-entity', { name, text }, span.start, span.end));
      this.value += text ?? `&${name};`;
    } else if (entity.kind === 'external') {
      this.report(fault('xml/external-entity', { name, system: entity.text }, span.start, span.end));
    } else if (entity.kind === 'given') {
      entities.charge(entity.text.length, span);
      this.value += entity.text;
    } else if (special === SPECIAL_IN_TEXT && entity.text.includes('<')) {
      entities.expand(entity, span, () => this.markup(this.takeValue(), entity));
    } else {
      entities.expand(entity, span, () => this.read(Passage.outsideInput(entity.text), special));
    }
  }
}
