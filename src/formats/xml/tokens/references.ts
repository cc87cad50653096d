import { characterEntities } from 'character-entities';
import { fault, type Span } from '../../../diagnostics/fault.js';
import { detach } from '../../../input/strings.js';
import { illegalCharacter, numberedCharacter, type Report } from './characters.js';
import type { Entities, Entity } from '../dtd/entities.js';
import { NAME } from '../names.js';
import { syntaxFault, type Needs } from './tokens.js';

const SPECIAL_IN_TEXT = /[\0-\x08\x0b-\x1f&\ufffe\uffff]|\](?=\]>)/g;
const SPECIAL_IN_ATTRIBUTE = /[\0-\x1f&<\ufffe\uffff]/g;
const REFERENCE = new RegExp(String.raw`(?:#\w*|${NAME});`, 'y');
const LONGEST_CHAIN = 1024;
const PREDEFINED = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

const PREDEFINED_LIST = [...PREDEFINED].map(([name, character]) => ({ reference: `&${name};`, character }));

/** The common case, for text in which only references need work. Undefined unless they are all predefined. */
function replacePredefined(written: string): string | undefined {
  let text = '';
  let index = 0;
  for (let found = written.indexOf('&'); found >= 0; found = written.indexOf('&', index)) {
    const known = PREDEFINED_LIST.find(({ reference }) => written.startsWith(reference, found));
    if (!known) return undefined;
    text += written.slice(index, found) + known.character;
    index = found + known.reference.length;
  }
  return text + written.slice(index);
}

/** Takes an entity that holds markup, with the text that came before its reference. */
type MarkupHandler = (before: string, entity: Entity) => void;

/** Reads text and attribute values as XML means them: references, line ends, and the characters that need a word. */
export class References {
  private readonly entities: Entities;
  private readonly report: Report;
  private readonly markup: MarkupHandler;
  // The value so far is `flat` and then `value`, which is a chain of small strings until it is moved over.
  private flat = '';
  private value = '';
  private parts = 0;

  constructor(entities: Entities, report: Report, markup: MarkupHandler) {
    this.entities = entities;
    this.report = report;
    this.markup = markup;
  }

  /** Gives the text after the last entity with markup: as a rule, all of it. */
  text(written: string, start: number, needs: Needs): string {
    const quick = needs === 'references' ? replacePredefined(written) : undefined;
    return quick ?? this.readAll(written, start, SPECIAL_IN_TEXT);
  }

  attribute(written: string, start: number): string {
    return this.readAll(written, start, SPECIAL_IN_ATTRIBUTE);
  }

  private readAll(written: string, start: number, special: RegExp): string {
    special.lastIndex = 0;
    if (!special.test(written)) return written;
    this.takeValue();
    this.read(written, start, special);
    return this.takeValue();
  }

  private takeValue(): string {
    const value = this.flat + this.value;
    this.flat = this.value = '';
    this.parts = 0;
    return value;
  }

  private read(written: string, start: number, special: RegExp): void {
    let index = 0;
    while (((special.lastIndex = index), special.test(written))) {
      const found = special.lastIndex - 1;
      this.value += written.slice(index, found);
      index =
        written[found] === '&'
          ? this.readReference(written, found, start, special)
          : this.readCharacter(written, found, start, special);
      if (++this.parts % LONGEST_CHAIN === 0) [this.flat, this.value] = [this.flat + detach(this.value), ''];
    }
    this.value += written.slice(index);
  }

  // These two give the index after what they have read.

  private readCharacter(written: string, index: number, start: number, special: RegExp): number {
    const character = written[index];
    const position = start + index;
    // An entity's line ends and characters were dealt with where it was declared.
    const inEntity = this.entities.reference !== undefined;
    if (character === '\r' || character === '\n' || character === '\t') {
      this.value += special === SPECIAL_IN_ATTRIBUTE ? ' ' : inEntity ? character : '\n';
      return !inEntity && written.startsWith('\r\n', index) ? index + 2 : index + 1;
    }
    if (character === '<') {
      this.report(syntaxFault('an attribute cannot hold <', position, position + 1, 'write it as &lt;'));
    } else if (character === ']') {
      this.report(syntaxFault('text cannot hold ]]>', position, position + 3, 'write it as ]]&gt;'));
    } else if (!inEntity) {
      this.report(illegalCharacter(character, position, position + 1));
    }
    this.value += character;
    return index + 1;
  }

  private readReference(written: string, index: number, start: number, special: RegExp): number {
    REFERENCE.lastIndex = index + 1;
    if (!REFERENCE.test(written)) {
      this.report(fault('xml/bare-ampersand', {}, start + index, start + index + 1));
      this.value += '&';
      return index + 1;
    }
    const end = REFERENCE.lastIndex;
    const name = written.slice(index + 1, end - 1);
    const character = name.startsWith('#')
      ? (numberedCharacter(name, start + index, start + end, this.report) ?? '')
      : PREDEFINED.get(name);
    if (character === undefined) this.readEntity(name, { start: start + index, end: start + end }, special);
    else this.value += character;
    return end;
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
      entities.expand(entity, span, () => this.read(entity.text, span.start, special));
    }
  }
}
