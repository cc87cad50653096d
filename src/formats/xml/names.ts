import { intern } from '../../input/strings.js';
import { NameTable } from '../name-table.js';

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

const WHOLE_NAME = new RegExp(`^${NAME}$`);

export function isName(text: string): boolean {
  return WHOLE_NAME.test(text);
}

/** The name of an element or attribute, with all that is asked of it again and again. */
export class Name {
  readonly written: string;
  /** In the table that made it. */
  readonly number: number;
  /** Empty if there is none. */
  readonly prefix: string;
  readonly local: string;
  /** Whether it has at most one colon, with a name on each side. */
  readonly isQualified: boolean;
  /** Whether namespaces have a say: it has a colon, or is `xmlns`. */
  readonly involvesNamespaces: boolean;
  /** Whether an attribute of this name declares a namespace, and so is no data. */
  readonly isDeclaration: boolean;
  /** Whether a plain object seems to have it, as `constructor`. */
  readonly isInherited: boolean;
  private key: string | undefined = undefined;

  constructor(written: string, number: number) {
    const colon = written.indexOf(':');
    this.written = intern(written);
    this.number = number;
    this.prefix = colon < 0 ? '' : intern(written.slice(0, colon));
    this.local = colon < 0 ? this.written : intern(written.slice(colon + 1));
    this.isQualified = colon < 0 || QUALIFIED.test(written);
    this.involvesNamespaces = colon >= 0 || written === 'xmlns';
    this.isDeclaration = this.prefix === 'xmlns' || written === 'xmlns';
    this.isInherited = this.written in Object.prototype;
  }

  /** Its key as an attribute in a value with no schema. */
  get attributeKey(): string {
    return (this.key ??= intern(`@${this.written}`));
  }
}

export type Names = NameTable<Name>;

export function createNames(): Names {
  return new NameTable((written, number) => new Name(written, number));
}

export function nameFor(names: Names, written: string): Name {
  const number = names.numberOf(written);
  return names.byNumber[number];
}

/** A name may be older than the table's present numbers. */
export function numberIn(names: Names, name: Name): number {
  return names.byNumber[name.number] === name ? name.number : names.numberOf(name.written);
}
