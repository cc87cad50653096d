import { fault, Halt, type Span } from '../../../diagnostics/fault.js';
import { shorten } from '../../../diagnostics/wording.js';
import type { Limits } from '../../limits.js';
import { syntaxFault, type NoteFault } from '../tokens/tokens.js';

export interface Entity {
  readonly name: string;
  /** `given` comes from the options, and is text in which nothing has a meaning. */
  readonly kind: 'internal' | 'external' | 'given';
  /** The replacement, or what an external entity is called. */
  readonly text: string;
}

/** The part of the cursor that is about entities. */
export interface EntityState {
  readonly declared: Map<string, Entity>;
  /** The UTF-16 units that entities and defaults have added: in all, and before the current record or token. */
  added: number;
  addedBeforeRecord: number;
  /** Text may be read again, but the input so far does not shrink. */
  furthest: number;
}

const AMPLIFICATION = 100;
/** Entities are expanded by recursion, so their depth is bounded whatever `limits.depth` says. */
const DEEPEST = 100;

/** The entities of one document, and the account of what they add to the input. */
export class Entities {
  /** The reference in the input that is being expanded. It is blamed for all that its text holds. */
  reference: Span | undefined = undefined;
  private readonly given: ReadonlyMap<string, string>;
  private readonly limits: Limits;
  private readonly report: NoteFault;
  private readonly state: EntityState;
  private readonly open = new Set<Entity>();

  constructor(state: EntityState, given: ReadonlyMap<string, string>, limits: Limits, report: NoteFault) {
    this.state = state;
    this.given = given;
    this.limits = limits;
    this.report = report;
  }

  get declared(): Entity[] {
    return [...this.state.declared.values()];
  }

  /** The first declaration of a name holds. */
  declare(entity: Entity): void {
    if (!this.state.declared.has(entity.name)) this.state.declared.set(entity.name, entity);
  }

  get(name: string): Entity | undefined {
    const declared = this.state.declared.get(name);
    const text = declared?.kind === 'internal' ? undefined : this.given.get(name);
    return text === undefined ? declared : { name, kind: 'given', text };
  }

  /** What is added from here on belongs to another record or token, for `recordSize`. */
  startAfresh(): void {
    this.state.addedBeforeRecord = this.state.added;
  }

  /** For a record that is read again. */
  refundRecord(): void {
    this.state.added = this.state.addedBeforeRecord;
  }

  /** Whether so much more could be added at a position, with no limit in reach. */
  canAfford(length: number, position: number): boolean {
    const { entityExpansion, recordSize } = this.limits;
    const added = this.state.added + length;
    return (
      (added <= entityExpansion || added / AMPLIFICATION <= position) &&
      added - this.state.addedBeforeRecord <= recordSize
    );
  }

  /** Accounts for text that the input does not spell out. */
  charge(length: number, span: Span): void {
    const { start, end } = this.reference ?? span;
    const { entityExpansion, recordSize } = this.limits;
    this.state.furthest = Math.max(this.state.furthest, end);
    this.state.added += length;
    if (this.state.added > entityExpansion && this.state.added / AMPLIFICATION > this.state.furthest) {
      throw new Halt(fault('limit/entity-expansion', { limit: entityExpansion }, start, end));
    }
    if (this.state.added - this.state.addedBeforeRecord > recordSize) {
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
