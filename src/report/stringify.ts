function hasToJson(value: unknown): value is { toJSON(): unknown } {
  return typeof value === 'object' && value !== null && 'toJSON' in value && typeof value.toJSON === 'function';
}

/** `JSON.stringify` refuses a bigint, and before Node 21 no replacer can give it bare digits. */
function withBigints(given: unknown): string | undefined {
  const value = hasToJson(given) ? given.toJSON() : given;
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${Array.from(value, (item) => withBigints(item) ?? 'null').join(',')}]`;
  const members: string[] = [];
  for (const [key, member] of Object.entries(value)) {
    const text = withBigints(member);
    if (text !== undefined) members.push(`${JSON.stringify(key)}:${text}`);
  }
  return `{${members.join(',')}}`;
}

/** Gives a function like `JSON.stringify` that writes a bigint with its digits, and `undefined` as `null`. */
export function stringifier(): (value: unknown) => string {
  // Where one record has a bigint most do, and a thrown error for each would cost more than the slower way.
  let sawBigint = false;
  return (value) => {
    if (sawBigint) return withBigints(value) ?? 'null';
    try {
      return JSON.stringify(value) ?? 'null';
    } catch (error) {
      if (!(error instanceof TypeError && /bigint/i.test(error.message))) throw error;
      sawBigint = true;
      return withBigints(value) ?? 'null';
    }
  };
}
