/** What the cursor holds for JSON. */
import type { Cursor, Level } from '../../cursor.js';
import type { Sample } from '../recovery/likeness.js';
import type { Expecting } from '../tokens/grammar.js';
import type { Bracket } from '../tokens/lexer.js';

/** An open object or array that is not read as a whole. */
export interface Container {
  readonly bracket: Bracket;
  /** The key or index of the member being read. */
  member: string | number;
  /** An object's first keys. Undefined if it is known to have none twice. */
  readonly keys: Set<string> | undefined;
}

export interface JsonSyntax {
  expecting: Expecting;
  /** The position of the last token, if it was a comma. */
  comma: number | undefined;
  /** How many sound tokens must pass before another fault is more than the echo of the last. */
  echo: number;
  /** NDJSON: how many values have been read, as a rule one a line. */
  lines: number;
  /** Whether the input is a JSON text sequence. */
  readonly isSequence: boolean;
  /** The line of the last top value, for as long as each has had one to itself. */
  topLine: number | undefined;
  /** Whether the top value being read is the first of a whole JSON input. */
  isFirstValue: boolean;
  /** By the position of their type. */
  readonly samples: (Sample | undefined)[];
}

export type JsonCursor = Cursor<JsonSyntax, Container>;
export type JsonLevel = Level<Container>;
