/** What the cursor holds for XML. */
import type { Span } from '../../../diagnostics/fault.js';
import type { Cursor, Level } from '../../cursor.js';
import type { AttributeRules } from '../dtd/dtd.js';
import type { EntityState } from '../dtd/entities.js';
import type { Scope } from './namespaces.js';
import type { PrologState } from './prolog.js';

/** What looking ahead has shown. */
export interface Foresight {
  /** How often the names of a parent and a child have been seen to nest by right. Those that often do are trusted. */
  readonly nestings: Map<string, number>;
  /** The start of the last element that was seen to be closed, and those of elements that are not. */
  lastClosed: number;
  readonly unclosed: Set<number>;
  /** Whether an end tag is a stray, by its start. A record may be read twice, so these stay until a later one asks. */
  readonly strays: Map<number, boolean>;
  lastStray: number;
}

/** What tells whether the next document starts inside this one. */
export interface Documents {
  /** The root's name, its indentation if it starts its line, and whether nothing stands before it in the input. */
  root: string;
  indent: number | undefined;
  isBare: boolean;
  /** Whether its start tag breaks off after the name, of which there may have been more. */
  isNameCut: boolean;
  /** Where tags of that name, and prologs, were seen to be content. */
  tagsBelong: Span;
  prologsBelong: Span;
  /** Where the last document was found to start in another, or -1. */
  next: number;
  /** The starts of elements ahead that were seen to be cut off. */
  unclosed: Set<number>;
}

export interface XmlSyntax {
  readonly prolog: PrologState;
  readonly entities: EntityState;
  rules: AttributeRules;
  readonly foresight: Foresight;
  readonly documents: Documents;
}

export type XmlCursor = Cursor<XmlSyntax, Scope>;
export type XmlLevel = Level<Scope>;

/** The cursor, with its XML part made if the read starts here. */
export function asXmlCursor(cursor: Cursor): XmlCursor {
  cursor.syntax ??= {
    prolog: { standalone: false, sawRoot: false, sawDoctype: false, isFirst: true, firstEncoding: undefined },
    entities: { declared: new Map(), added: 0, addedBeforeRecord: 0, furthest: 0 },
    rules: new Map(),
    foresight: { nestings: new Map(), lastClosed: -1, unclosed: new Set(), strays: new Map(), lastStray: -1 },
    documents: {
      root: '',
      indent: undefined,
      isBare: false,
      isNameCut: false,
      tagsBelong: { start: 0, end: 0 },
      prologsBelong: { start: 0, end: 0 },
      next: -1,
      unclosed: new Set(),
    },
  } satisfies XmlSyntax;
  // A cursor is only ever read by the format that it names.
  return cursor as XmlCursor;
}

/** The innermost level, from one outwards, that an end tag closes. */
export function findLevel(from: XmlLevel | undefined, name: string): XmlLevel | undefined {
  let level = from;
  while (level && level.name !== name) level = level.parent;
  return level;
}

export function differsInCaseOnly(open: string | number, name: string): boolean {
  return String(open).toLowerCase() === name.toLowerCase();
}
