/** What the engine asks of a format, and what it gives one to work with. */
import type { ByteBuffer } from '../input/byte-buffer.js';
import type { FormatName, RecordType } from '../model/model.js';
import type { Notation } from '../model/notation/notation.js';
import type { Binding } from './binding.js';
import type { Cursor } from './cursor.js';
import type { Findings, FoundRecord } from './findings.js';
import type { Limits } from './limits.js';
import type { OutlineKey } from './outline.js';
import type { SpotTree } from './spots.js';

/** Reading that pauses for more bytes as often as it must. */
export type Pausable<Result> = Generator<void, Result, void>;

/** The options that bear on a format, with their defaults filled in. */
export interface FormatOptions {
  readonly types: readonly RecordType[];
  readonly limits: Limits;
  readonly fastLane: boolean;
  readonly trim: boolean;
  readonly namespaces: ReadonlyMap<string, string>;
  readonly entities: ReadonlyMap<string, string>;
  readonly dtd: string | undefined;
  readonly notation: Notation;
}

export interface FormatSetup extends FormatOptions {
  readonly buffer: ByteBuffer;
  /** The format keeps all that it knows between two records here, and goes on from what it finds. */
  readonly cursor: Cursor;
  /** The position to read from. */
  readonly start: number;
  readonly findings: Findings;
  readonly binding: Binding;
}

/** Finds the records in the buffer. What it finds never depends on how the bytes arrived, or on the lane. */
export interface Format<Content = unknown> {
  readonly name: FormatName;
  /**
   * Reads on by a bounded amount, adding to the findings, and tells whether it could do more without more bytes. Once
   * the buffer is closed, that includes judging the end of the input. A fatal fault is thrown as a `Halt`.
   */
  step(): boolean;
  /** The bytes before this position are dealt with, and will not be read again. */
  readonly doneUntil: number;
  /** Builds the value that the schema is to see, and adds what is wrong with it to the record's faults. */
  bind(record: FoundRecord<Content>): unknown;
  /** Finds where the parts of that value were written that the tree asks for. */
  findSpots(record: FoundRecord<Content>, wanted: SpotTree): void;
  /** A field's text, if it is a scalar and could be read. The record may be broken. */
  writtenField(record: FoundRecord<Content>, key: string): string | undefined;
  /** How a path from the root is written as a selector. */
  selector(path: readonly OutlineKey[]): string;
}
