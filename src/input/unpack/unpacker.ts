/** The step between a source and the decoder, for input that is packed. */

/** The most that an unpacker gives at a time, in bytes, so that memory stays flat however much the input grows. */
export const LONGEST_SLICE = 64 * 1024;

/** Unpacked bytes. A slice is good until the next is asked for. */
export type Slices = AsyncGenerator<Uint8Array, void, void>;

/**
 * Unpacks one input. Take all of a call's slices before the next call.
 * Damaged or cut-off input throws a `Halt`, after the slices that came before the fault.
 */
export interface Unpacker {
  /** Gives what can be unpacked so far. After the last slice, the caller may fill `bytes` again. */
  write(bytes: Uint8Array): Slices;
  /** Checks that the input was whole. An unpacker that lags behind its input gives the rest here. */
  end(): Slices | undefined;
  /** Lets go of what it holds. Call it however the read ends, also in the middle of a write. */
  close(): void;
}
