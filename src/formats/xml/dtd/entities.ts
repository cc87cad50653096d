import { fault, Halt, type Span } from '../../../diagnostics/fault.js';
import { shorten } from '../../../diagnostics/wording.js';
import type { Limits } from '../../format.js';
import type { Report } from '../tokens/characters.js';
import { syntaxFault } from '../tokens/tokens.js';

export interface Entity {
  readonly name: string;
  /** `given` comes from the options, and is text in which nothing has a meaning. */
  readonly kind: 'internal' | 'external' | 'given';
  /** The replacement, or what an external entity is called. */
  readonly text: string;
}

const AMPLIFICATION = 100;
/** Entities are expanded by recursion, so their depth is bounded whatever `limits.depth` says. */
const DEEPEST = 100;

/** The entities of one document, and the account of what they add to the input. */
export class Entities {
  /** The reference in the input that is being expanded. It is blamed for all that its text holds. */
  reference: Span | undefined;
  private readonly given: ReadonlyMap<string, string>;
  private readonly limits: Limits;
  private readonly report: Report;
  private readonly declared = new Map<string, Entity>();
  private readonly open = new Set<Entity>();
  private added = 0;
  private addedBeforeRecord = 0;
  /** Text may be read again, but the input so far does not shrink. */
  private furthest = 0;

  constructor(given: ReadonlyMap<string, string>, limits: Limits, report: Report) {
    this.given = given;
    this.limits = limits;
    this.report = report;
  }

  /** The first declaration of a name holds. */
  declare(entity: Entity): void {
    if (!this.declared.has(entity.name)) this.declared.set(entity.name, entity);
  }

  forgetDeclared(): void {
    this.declared.clear();
  }

  get(name: string): Entity | undefined {
    const declared = this.declared.get(name);
    const text = declared?.kind === 'internal' ? undefined : this.given.get(name);
    return text === undefined ? declared : { name, kind: 'given', text };
  }

  /** What is added from here on belongs to another record or token, for `recordSize`. */
  startAfresh(): void {
    this.addedBeforeRecord = this.added;
  }

  /** Accounts for text that the input does not spell out. */
  charge(length: number, span: Span): void {
    const { start, end } = this.reference ?? span;
    const { entityExpansion, recordSize } = this.limits;
    this.furthest = Math.max(this.furthest, end);
    this.added += length;
    if (this.added > entityExpansion && this.added > AMPLIFICATION * this.furthest) {
      throw new Halt(fault('limit/entity-expansion', { limit: entityExpansion }, start, end));
    }
    if (this.added - this.addedBeforeRecord > recordSize) {
      throw new Halt(fault('limit/record-size', { what: 'what entities add here', limit: recordSize }, start, end));
    }
  }

  /** Has `read` go through an entity's text, unless the entity holds itself. */
  expand(entity: Entity, span: Span, read: () => void): void {
    if (this.open.has(entity)) {
      return this.report(syntaxFault(`entity ${shorten(entity.name)} refers to itself`, span.start, span.end));
    }
    this.charge(entity.text.length, span);
    const outer = this.reference;
    const { start, end } = (this.reference ??= span);
    const limit = Math.min(this.limits.depth, DEEPEST);
    if (this.open.size >= limit) {
      const problem = `entities nest deeper than ${limit}, the lesser of limits.depth and ${DEEPEST}`;
      throw new Halt(fault('limit/depth', { limit, problem, advice: 'flatten the entities' }, start, end));
    }
    this.open.add(entity);
    try {
      read();
    } finally {
      this.open.delete(entity);
      this.reference = outer;
    }
  }
}
