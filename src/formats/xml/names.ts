import { intern } from '../../input/strings.js';

const START =
  String.raw`:A-Z_a-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c-\u200d\u2070-\u218f` +
  String.raw`\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd`;
// Patterns work on UTF-16 units: with the u flag, V8 needs stack for each character of a long name.
const ASTRAL_START = String.raw`\ud800-\udb7f`;
const REST = String.raw`\u0300-\u036f${START}\-.0-9\xb7\u203f\u2040\udc00-\udfff${ASTRAL_START}`;

/** XML's productions Name and Nmtoken, as sources of patterns. */
export const NAME = `[${START}${ASTRAL_START}][${REST}]*`;
export const NAME_TOKEN = `[${REST}]+`;

const QUALIFIED = new RegExp(`^(?:[^:]+:(?=[${START}${ASTRAL_START}]))?[^:]+$`);

/** The name of an element or attribute, with all that is asked of it again and again. */
export class Name {
  readonly written: string;
  /** Empty if there is none. */
  readonly prefix: string;
  readonly local: string;
  /** Whether it has at most one colon, with a name on each side. */
  readonly isQualified: boolean;
  /** Whether namespaces have a say: it has a colon, or is `xmlns`. */
  readonly involvesNamespaces: boolean;
  /** Whether a plain object seems to have it, as `constructor`. */
  readonly isInherited: boolean;
  /** Its key as an attribute in a value with no schema. */
  readonly attributeKey: string;
  readonly bytes: Uint8Array;
  /** One of 30 bits. Names that differ in it are different names. */
  readonly bit: number;

  constructor(written: string) {
    const colon = written.indexOf(':');
    this.written = intern(written);
    this.prefix = colon < 0 ? '' : intern(written.slice(0, colon));
    this.local = colon < 0 ? this.written : intern(written.slice(colon + 1));
    this.isQualified = colon < 0 || QUALIFIED.test(written);
    this.involvesNamespaces = colon >= 0 || written === 'xmlns';
    this.isInherited = this.written in Object.prototype;
    this.attributeKey = intern(`@${written}`);
    this.bytes = new TextEncoder().encode(written);
    this.bit = 1 << (this.bytes.reduce((hash, byte) => (hash * 31 + byte) >>> 0, 0) % 30);
  }
}

const MOST_NAMES = 10_000;
const LONGEST_NAME = 200;

/** A bounded cache of names. Two equal names need not be the same object. */
export class Names {
  private readonly known = new Map<string, Name>();

  get(written: string): Name {
    return this.known.get(written) ?? this.add(new Name(written));
  }

  private add(name: Name): Name {
    if (this.known.size === MOST_NAMES) this.known.clear();
    if (name.written.length <= LONGEST_NAME) this.known.set(name.written, name);
    return name;
  }
}
