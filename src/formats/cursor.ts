/** The one home of what is known between two records. A checkpoint stores it: see `checkpoint/forms/`. */
import type { Place, Span } from '../diagnostics/fault.js';
import type { Ancestor, Location } from '../events.js';
import type { FormatName } from '../model/model.js';
import { createCuts, type Cuts } from './cuts.js';
import { createOutline, type Outline } from './outline.js';
import type { Waiting } from './selection.js';
import type { Holder } from './surroundings/holdings.js';

/** An open element, object or array that is not read as a whole. Its span is its start tag or bracket. */
export interface Level<Syntax = unknown> extends Span, Ancestor, Holder {
  readonly parent: Level<Syntax> | undefined;
  readonly depth: number;
  readonly outline: Outline | undefined;
  readonly location: Location;
  /** The steps of the selectors that wait in it. */
  readonly waiting: Waiting;
  /** What its format knows of it: namespaces, or a bracket and the member being read. */
  readonly syntax: Syntax;
  /** Taken before the opener's bytes are released, for it is blamed if it is never closed. */
  place: Place | undefined;
  /** What users see of it, and of all from the root to it. Both are made for the first record inside, and then shared. */
  ancestor: Ancestor | undefined;
  ancestors: readonly Ancestor[] | undefined;
}

export interface Cursor<Syntax = unknown, LevelSyntax = unknown> {
  /** Where this read has started. */
  readonly location: Location;
  format: FormatName | undefined;
  /** The innermost level that is open. */
  level: Level<LevelSyntax> | undefined;
  /** How many records of each type have been found, by its position in the model. */
  readonly counts: number[];
  readonly outline: Outline;
  /** Where records that lie ahead and are never closed are taken to end. */
  readonly cuts: Cuts;
  /** Invalid bytes are reported once for a record, and once between two. */
  isStrayReported: boolean;
  /** What the format knows of the document. It is set when the format is found. */
  syntax: Syntax;
}

/** At the start of the input. */
export function createCursor(typeCount: number): Cursor {
  const location = { line: 1, column: 1, offset: 0 };
  return {
    location,
    format: undefined,
    level: undefined,
    counts: new Array<number>(typeCount).fill(0),
    outline: createOutline(location),
    cuts: createCuts(),
    isStrayReported: false,
    syntax: undefined,
  };
}

export function depthOf({ level }: Cursor): number {
  return level ? level.depth : 0;
}

const NO_ANCESTORS: readonly Ancestor[] = Object.freeze([]);

export const NO_ATTRIBUTES: Ancestor['attributes'] = Object.freeze({});

/** Root first. Where records lie in many small levels this is much of their cost, so it freezes no more than it must. */
export function ancestorsOf({ level }: Cursor): readonly Ancestor[] {
  if (!level) return NO_ANCESTORS;
  if (level.ancestors) return level.ancestors;
  const ancestors: Ancestor[] = [];
  for (let at: Level | undefined = level; at; at = at.parent) ancestors.push((at.ancestor ??= ancestorAt(at)));
  return (level.ancestors = Object.freeze(ancestors.reverse()));
}

function ancestorAt({ name, attributes }: Level): Ancestor {
  return Object.freeze({ name, attributes: attributes === NO_ATTRIBUTES ? attributes : Object.freeze(attributes) });
}
