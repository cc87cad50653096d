export const NO_BYTES: Uint8Array = new Uint8Array(0);

/** A copy, as a source may fill its buffer again. `slice` would not do: on Node's Buffer it gives a view. */
export function copy(bytes: Uint8Array, from = 0): Uint8Array {
  return from >= bytes.length ? NO_BYTES : new Uint8Array(bytes.subarray(from));
}

export function concat(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/** One character for each of a few bytes, so that patterns can look at them. */
export function asCharacters(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes);
}
