/** JSON text for any value that a read can give. */

interface OpenContainer {
  readonly container: object;
  readonly members: Iterator<[key: string | number, value: unknown], undefined>;
  isEmpty: boolean;
}

function hasToJson(value: unknown): value is { toJSON(): unknown } {
  return typeof value === 'object' && value !== null && 'toJSON' in value && typeof value.toJSON === 'function';
}

/** `JSON.stringify` runs out of stack, and refuses a bigint: before Node 21 no replacer can give it bare digits. */
function stringifyByLoop(root: unknown): string {
  const open: OpenContainer[] = [];
  const around = new Set<object>();
  const begin = (given: unknown): string | undefined => {
    const value = hasToJson(given) ? given.toJSON() : given;
    if (typeof value === 'bigint') return String(value);
    if (typeof value !== 'object' || value === null) return JSON.stringify(value);
    if (around.has(value)) throw new TypeError('a value that holds itself cannot be written as JSON');
    around.add(value);
    const members = Array.isArray(value) ? value.entries() : Object.entries(value).values();
    open.push({ container: value, members, isEmpty: true });
    return Array.isArray(value) ? '[' : '{';
  };
  let text = begin(root) ?? 'null';
  for (let inner; (inner = open.at(-1));) {
    const member = inner.members.next().value;
    const isList = Array.isArray(inner.container);
    if (member) {
      const start = begin(member[1]) ?? (isList ? 'null' : undefined);
      if (start === undefined) continue;
      text += `${inner.isEmpty ? '' : ','}${isList ? '' : `${JSON.stringify(member[0])}:`}${start}`;
      inner.isEmpty = false;
    } else {
      text += isList ? ']' : '}';
      around.delete(inner.container);
      open.pop();
    }
  }
  return text;
}

/** Gives a function like `JSON.stringify` that takes any depth, writes a bigint with its digits, and `undefined` as `null`. */
export function stringifier(): (value: unknown) => string {
  // Where one record has a bigint most do, and a thrown error for each would cost more than the slower way.
  let sawBigint = false;
  return (value) => {
    if (sawBigint) return stringifyByLoop(value);
    try {
      return JSON.stringify(value) ?? 'null';
    } catch (error) {
      sawBigint = error instanceof TypeError && /bigint/i.test(error.message);
      if (!sawBigint && !(error instanceof RangeError)) throw error;
      return stringifyByLoop(value);
    }
  };
}
