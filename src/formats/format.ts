/** What the reader asks of a format, and what it gives one to work with. */
import type { Fault, Span } from '../diagnostics/fault.js';
import type { Ancestor, Location } from '../events.js';
import type { TextBuffer } from '../input/text-buffer.js';
import type { Binding, Spots } from './binding.js';
import type { RecordType } from '../model/model.js';
import type { Findings } from './findings.js';
import type { OutlineKey } from './outline.js';

/** Bounds on what one input may cost. Past one, the read ends with a fatal diagnostic that names it. */
export interface Limits {
  /** How deep elements, objects, arrays or entities may nest. Default: 1,000. */
  readonly depth: number;
  /** The bytes of one record, or of one token outside the records. Default: 64 MiB. */
  readonly recordSize: number;
  /** The UTF-16 units that entities may add freely; past that, 100 times the input so far. Default: 8 MiB. */
  readonly entityExpansion: number;
}

/** Reading that pauses for more text as often as it must. */
export type Scan<Result> = Generator<void, Result, void>;

export interface FormatSetup {
  readonly types: readonly RecordType[];
  readonly buffer: TextBuffer;
  /** The position of the first character that is not white space. */
  readonly start: number;
  readonly findings: Findings;
  readonly binding: Binding;
  readonly limits: Limits;
  readonly fastLane: boolean;
  readonly trim: boolean;
  readonly namespaces: ReadonlyMap<string, string>;
  readonly entities: ReadonlyMap<string, string>;
}

/** Selected text, with what its format made of it. Its span is at hand in the buffer until it has been delivered. */
export interface FoundRecord<Content = unknown> extends Span {
  readonly type: RecordType;
  readonly name: string | number;
  readonly ancestors: readonly Ancestor[];
  readonly location: Location;
  readonly faults: Fault[];
  /** Means nothing if one of the faults is beyond repair. */
  readonly content: Content;
}

/** Finds the records in the buffer's text. What it finds never depends on how the text arrived, or on the lane. */
export interface Format<Content = unknown> {
  /**
   * Reads on by a bounded amount, adding to the findings, and tells whether it could do more without more text. Once
   * the buffer is closed, that includes judging the end of the input. A fatal fault is thrown as a `Halt`.
   */
  step(): boolean;
  /** The text before this position is dealt with, and will not be read again. */
  readonly settled: number;
  /** Builds the value that the schema is to see, and adds what is wrong with it to the record's faults. */
  bind(record: FoundRecord<Content>): unknown;
  /** Finds where each part of that value was written. */
  spots(record: FoundRecord<Content>): Spots;
  /** How a path from the root is written as a selector. */
  selector(path: readonly OutlineKey[]): string;
}
