/** The parameter entities of a document type. In an external DTD they may stand anywhere, not only between declarations. */
import type { Span } from '../../../diagnostics/fault.js';
import { shorten } from '../../../diagnostics/wording.js';
import { NAME } from '../names.js';
import { syntaxFault } from '../tokens/tokens.js';
import { Malformed } from './dtd-text.js';
import type { Entities, Entity } from './entities.js';

const LITERAL_OR_REFERENCE = new RegExp(`"[^"]*"|'[^']*'|%(${NAME});`, 'g');

/** Ends the reading of a declaration that needs what another file declares. That file has been mentioned. */
export class Unread extends Error {}

export class Parameters {
  /** Whether a reference to another file has been passed over. */
  hasUnread = false;
  private readonly declared = new Map<string, Entity>();
  private readonly entities: Entities;

  constructor(entities: Entities) {
    this.entities = entities;
  }

  /** The first declaration of a name holds. */
  declare(entity: Entity): void {
    if (!this.declared.has(entity.name)) this.declared.set(entity.name, entity);
  }

  get(name: string): Entity | undefined {
    return this.declared.get(name);
  }

  /** What `read` makes of an entity's text, within the limits on entities. */
  expand(name: string, span: Span, read: (text: string) => string): string {
    const entity = this.declared.get(name);
    if (entity?.kind !== 'internal') {
      if (!entity && this.hasUnread) throw new Unread();
      const problem = entity ? 'is in another file, which is never loaded' : 'is not defined';
      throw new Malformed(syntaxFault(`parameter entity %${shorten(name)}; ${problem}`, span.start, span.end));
    }
    let text = '';
    this.entities.expand(entity, span, () => (text = read(entity.text)));
    return text;
  }

  /** Some markup with the references outside its literals replaced. Each stands for whole words. */
  replaceIn(markup: string, span: Span): string {
    return markup.replace(LITERAL_OR_REFERENCE, (all: string, name: string | undefined) =>
      name === undefined ? all : ` ${this.expand(name, span, (text) => this.replaceIn(text, span))} `,
    );
  }
}
