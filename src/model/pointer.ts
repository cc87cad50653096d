import { shorten } from '../diagnostics/wording.js';

/** The keys and indexes that lead to a part of a value. */
export type Keys = readonly (string | number)[];

export function toPointer(keys: Keys): string {
  return keys.map((key) => `/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
}

export function parsePointer(pointer: string): string[] {
  return pointer
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}

/** Of a path that is longer than twice this, a message leaves out the middle. */
const KEYS_AT_EACH_END = 5;

/** How a message names a part of a record, as in `lines[1].price`. */
export function fieldName(keys: Keys, typeName: string): string {
  const write = (some: Keys): string =>
    some.map((key) => (typeof key === 'number' ? `[${key}]` : `.${shorten(key)}`)).join('');
  const name =
    keys.length <= 2 * KEYS_AT_EACH_END
      ? write(keys)
      : `${write(keys.slice(0, KEYS_AT_EACH_END))}…${write(keys.slice(-KEYS_AT_EACH_END)).replace(/^\./, '')}`;
  return name.startsWith('.') ? name.slice(1) : typeName + name;
}

export function isContainer(value: unknown): value is Record<string | number, unknown> {
  return typeof value === 'object' && value !== null;
}

/** The member of an object or array, and never what it inherits. */
export function member(holder: unknown, key: string | number): unknown {
  return isContainer(holder) && Object.hasOwn(holder, key) ? holder[key] : undefined;
}

export function valueAt(root: unknown, keys: Keys): unknown {
  return keys.reduce(member, root);
}

/** Follows a JSON Pointer through a value, to tell indexes from keys that are digits. */
export function keysIn(root: unknown, pointer: string): Keys {
  let holder = root;
  return parsePointer(pointer).map((name) => {
    const key = Array.isArray(holder) ? Number(name) : name;
    holder = member(holder, key);
    return key;
  });
}

/** Sets a property. `__proto__` is a key like any other. */
export function setOwn(object: Record<string | number, unknown>, key: string | number, value: unknown): void {
  if (key !== '__proto__') object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Puts a value in place, or takes the member away for undefined. Gives the root, which is new if `keys` is empty. */
export function replaceAt(root: unknown, keys: Keys, value: unknown): unknown {
  const key = keys.at(-1);
  if (key === undefined) return value;
  const parent = valueAt(root, keys.slice(0, -1));
  if (!isContainer(parent)) return root;
  if (value === undefined) delete parent[key];
  else setOwn(parent, key, value);
  return root;
}
