/** The events of a read, and the visitor that receives them. Events are plain data, told apart by `kind`. */

/** A place in the input. */
export interface Location {
  /** Counts from 1. LF, CRLF and CR each end a line. */
  readonly line: number;
  /** Counts from 1, in UTF-16 units, as editors do. */
  readonly column: number;
  /** Counts bytes of UTF-8 from 0. In a UTF-8 file it is the place to seek to. */
  readonly offset: number;
}

/** How serious a diagnostic is. An `error` rejects its record, and a `fatal` one ends the read. */
export type Severity = 'verbose' | 'info' | 'warning' | 'error' | 'fatal';

declare const values: unique symbol;

/** What `defineModel` gives. `Values` maps each type's name to the type of its values. It holds no state. */
export interface Model<Values = Record<string, unknown>> {
  /** Carries the types. It does not exist at run time. */
  readonly [values]: Values;
}

/** The names of a model's types. */
export type TypeName<M extends Model> = keyof M[typeof values] & string;

/** The value that records of one of a model's types become. */
export type Value<M extends Model, T extends TypeName<M> = TypeName<M>> = M[typeof values][T];

/** An element, object or array around a record. */
export interface Ancestor {
  /** The element's name as written, or the JSON key or index. The top JSON value is `$`. */
  readonly name: string | number;
  /** The element's attributes, without namespace declarations. Empty for JSON. */
  readonly attributes: Readonly<Record<string, string>>;
}

interface NodeOf<Type, V> {
  readonly kind: 'node';
  /** The name of the record's type in the model. It narrows `value`. */
  readonly type: Type;
  /** What the type's schema made of the record. */
  readonly value: V;
  /** Counts from 0 among the type's records, rejected ones included. */
  readonly index: number;
  /** The element's name as written, or the JSON key or index. */
  readonly name: string | number;
  /** Root first. */
  readonly ancestors: readonly Ancestor[];
  /** The name of the source. */
  readonly source: string;
  /** Where the record starts. */
  readonly location: Location;
}

/** A record that became a model value. */
export type Node<M extends Model = Model, T extends TypeName<M> = TypeName<M>> = {
  [Type in T]: NodeOf<Type, Value<M, Type>>;
}[T];

/** A second place that helps to understand a diagnostic. */
export interface Related {
  readonly message: string;
  readonly source: string;
  readonly location: Location;
}

/** The report of a fault, or of something worth knowing. */
export interface Diagnostic<Code extends string = string> {
  readonly kind: 'diagnostic';
  /** `family/name`, such as `model/type`. */
  readonly code: Code;
  readonly severity: Severity;
  readonly message: string;
  /** The name of the source. */
  readonly source: string;
  readonly location: Location;
  /** What to do about it. */
  readonly hint?: string;
  /** A short window of the line, as written. An ellipsis stands where the window cuts the line. */
  readonly excerpt?: string;
  /** The culprit in `excerpt`, in UTF-16 units from 0. `end` is exclusive. */
  readonly highlight?: { readonly start: number; readonly end: number };
  /** The record that it concerns. */
  readonly record?: {
    readonly type: string;
    readonly index: number;
    /** The values, as written, of the fields by which people know the record, or else of its type's key. */
    readonly label?: string;
  };
  /** A JSON Pointer into the record's value. */
  readonly path?: string;
  /** What was found. */
  readonly value?: unknown;
  readonly related?: readonly Related[];
}

/** A record that did not become a node. */
export interface Rejected {
  readonly kind: 'rejected';
  readonly type: string;
  /** Counts from 0 among the type's records. */
  readonly index: number;
  /** As `record.label` of a diagnostic. */
  readonly label?: string;
  /** The record as written, without the records that are `within` it. */
  readonly text: string;
  /** Root first. */
  readonly ancestors: readonly Ancestor[];
  readonly source: string;
  /** Where the record starts. */
  readonly location: Location;
  /** The diagnostics that were delivered for it. */
  readonly diagnostics: readonly Diagnostic[];
}

/**
 * A place between two records, with all that it takes to read on from there. It is plain JSON: store it whole, and
 * give it back as `from` or `until`. Its other fields are not for use.
 */
export interface Checkpoint {
  readonly version: number;
  /** Where reading goes on. */
  readonly location: Location;
}

/** How far the read is. Bytes are the source's own, also for gzip. */
export interface Progress {
  readonly kind: 'progress';
  /** The name of the source. */
  readonly source: string;
  /** How far the source's text has been read, unpacked, and counted as the `offset` of a location is. */
  readonly offset: number;
  readonly bytes: number;
  /** Left out where the source does not tell its size. */
  readonly totalBytes?: number;
  /** How many nodes were delivered so far. */
  readonly nodes: number;
  /** Comes about as often as `checkpointEvery` says. Every event before its place has been delivered, and none after. */
  readonly checkpoint?: Checkpoint;
}

/** The outcome of a read, and its last event. */
export interface Summary {
  readonly kind: 'end';
  /** No error, and nothing rejected. */
  readonly ok: boolean;
  readonly nodes: number;
  readonly rejected: number;
  /** Diagnostics by severity. Warnings and worse count even where `level` keeps them from being delivered. */
  readonly counts: Readonly<Record<Severity, number>>;
  /** How many of the source's own bytes were read. */
  readonly bytes: number;
  /** Whether `context.stop()` ended the read. */
  readonly stopped: boolean;
}

/** Anything that a read gives. */
export type ReadEvent<M extends Model = Model> = Node<M> | Diagnostic | Rejected | Progress | Summary;

/** The user's own diagnostic, for `context.report`. */
export interface Report {
  /** `family/name`, in a family of your own. */
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  /** A JSON Pointer to the field to blame. By default the record is blamed. */
  readonly path?: string;
  readonly hint?: string;
}

/** What a callback can do to the read. It is good until the callback returns, or its promise settles. */
export interface Context {
  /** Ends the read cleanly: no further event but `end`, and the source is closed. */
  stop(): void;
  /** In `node` and `rejected`: raises a diagnostic on that record. It is delivered after the callback. */
  report(report: Report): void;
}

/** Receives the events of a read, in input order. A returned promise holds the reader back. */
export interface Visitor<M extends Model = Model> {
  node?(node: Node<M>, context: Context): unknown;
  diagnostic?(diagnostic: Diagnostic, context: Context): unknown;
  rejected?(record: Rejected, context: Context): unknown;
  progress?(progress: Progress, context: Context): unknown;
  end?(summary: Summary): unknown;
}
