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
  /** Made for the first record inside, and shared by the others. */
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

/** Root first. */
export function ancestorsOf({ level }: Cursor): readonly Ancestor[] {
  if (!level) return NO_ANCESTORS;
  if (level.ancestors) return level.ancestors;
  const ancestors: Ancestor[] = [];
  let known: Level | undefined = level;
  for (; known && !known.ancestors; known = known.parent) {
    ancestors.push(Object.freeze({ name: known.name, attributes: Object.freeze(known.attributes) }));
  }
  return (level.ancestors = Object.freeze([...(known?.ancestors ?? []), ...ancestors.reverse()]));
}
