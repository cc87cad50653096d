/** The second step of writing. Encoders turn records into pieces, on any thread, and one joiner makes a file of those. */
import type { Context, Node } from '../../events.js';

/** Some whole records. It does not depend on its place in the file, and can be sent to another thread. */
export interface Piece<Summary = unknown> {
  /** They are lent until the encoder is next used. */
  readonly bytes: Uint8Array;
  /** What the file's tail must say of it. */
  readonly summary?: Summary;
}

export interface Encoder<Summary = unknown> {
  /** What cannot be written as it is goes to `context.report`. */
  add(node: Node, context: Context): void;
  /** Whether the records since the last piece are enough for the next. */
  isFull(): boolean;
  /** Gives the records since the last piece, if there are any. */
  take(): Piece<Summary> | undefined;
}

/** A file is its head, the bytes of its pieces, and its tail. */
export interface Joiner<Summary = unknown> {
  readonly head: Uint8Array;
  /** Notes that this piece comes next. */
  place?(piece: Piece<Summary>): void;
  /** A file that has none can be cut after any piece, and added to. */
  tail?(): Uint8Array;
}

export interface Encoding<Summary = unknown> {
  encoder(): Encoder<Summary>;
  joiner(): Joiner<Summary>;
}
