import { checkPattern } from '../diagnostics/handler.js';
import { CODES } from '../diagnostics/catalogue/index.js';
import type { PolicyOptions } from '../diagnostics/policy.js';
import { isSeverity, SEVERITIES } from '../diagnostics/severity.js';
import { alternatives, describe } from '../diagnostics/wording.js';
import type { Model } from '../events.js';
import type { Limits } from '../format.js';
import { encodingOf } from '../input/encodings/codec.js';
import { checkKeys, FORMATS, typesOf, type FormatName } from '../model/model.js';
import { isContainer } from '../model/pointer.js';
import { checkXmlTypes } from '../xml/index.js';

/** How to read. A mistake in them is a `TypeError`. */
export interface ReadOptions extends PolicyOptions {
  /** The name of the source in events. Default: that of the file, or `input`. */
  readonly name?: string;
  /** By default it is found from the name and the first characters. */
  readonly format?: FormatName;
  /** The encoding of bytes. It outranks the XML declaration, but not a byte-order mark. By default it is found. */
  readonly encoding?: string;
  /** XML: namespace URIs by the prefix that selectors and fields use. Other prefixes match as written. */
  readonly namespaces?: Readonly<Record<string, string>>;
  /** XML: the text of entities that the document does not define, by name. */
  readonly entities?: Readonly<Record<string, string>>;
  /** XML: trims white space from both ends of strings. Default: false. */
  readonly trim?: boolean;
  readonly limits?: Partial<Limits>;
  /** Ends the read at once. It then fails with the signal's reason. */
  readonly signal?: AbortSignal;
  /** False sends all input through the careful lane, which changes nothing but the time. Default: true. */
  readonly fastLane?: boolean;
}

export const DEFAULT_LIMITS: Limits = { depth: 1000, recordSize: 64 * 2 ** 20, entityExpansion: 8 * 2 ** 20 };

type Check = readonly [expected: string, isValid: (value: unknown) => boolean];

const isString = (value: unknown): value is string => typeof value === 'string';
const isCount = (value: unknown): boolean => value === Infinity || (Number.isInteger(value) && Number(value) > 0);
const isMapOf = (isValid: (value: unknown) => boolean) => (value: unknown) =>
  isContainer(value) &&
  !(Symbol.iterator in value) &&
  Object.values(value).every((member) => member === undefined || isValid(member));
const isHandler = (value: unknown): boolean =>
  isContainer(value) && typeof value.accepts === 'function' && typeof value.handle === 'function';

const SWITCH: Check = ['true or false', (value) => typeof value === 'boolean'];
const STRINGS: Check = ['an object of strings', isMapOf(isString)];

const CHECKS: Readonly<Record<keyof ReadOptions, Check>> = {
  name: ['a string', isString],
  format: [alternatives(FORMATS), (value) => FORMATS.some((format) => format === value)],
  encoding: ['the name of an encoding', (value) => isString(value) && encodingOf(value) !== undefined],
  namespaces: STRINGS,
  entities: STRINGS,
  trim: SWITCH,
  level: [alternatives(SEVERITIES), isSeverity],
  strict: SWITCH,
  rules: [`an object of ${alternatives([...SEVERITIES, 'off'])}`, isMapOf((v) => v === 'off' || isSeverity(v))],
  handlers: ['a list of { accepts, handle }', (value) => Array.isArray(value) && value.every(isHandler)],
  failFast: SWITCH,
  maxErrors: ['a whole number from 1', isCount],
  messages: [
    'an object of strings or functions',
    isMapOf((v) => isString(v) || typeof v === 'function' || isContainer(v)),
  ],
  limits: ['an object of whole numbers from 1', isMapOf(isCount)],
  signal: ['an AbortSignal', (value) => isContainer(value) && 'aborted' in value],
  fastLane: SWITCH,
};

export const OPTION_NAMES = Object.keys(CHECKS);

/** Throws for a mistake in the options, or for a model that cannot be read with them. */
export function checkOptions(model: Model, options: ReadOptions): void {
  const types = typesOf(model);
  if (typeof options !== 'object' || options === null) throw new TypeError('the options must be an object');
  checkKeys(options, OPTION_NAMES, 'option');
  for (const [name, [expected, isValid]] of Object.entries(CHECKS)) {
    const value = options[name as keyof ReadOptions];
    if (value !== undefined && !isValid(value)) {
      throw new TypeError(`option ${name} must be ${expected}, found ${describe(value)}`);
    }
  }
  Object.keys(options.rules ?? {}).forEach(checkPattern);
  checkKeys(options.messages ?? {}, CODES, 'code');
  checkKeys(options.limits ?? {}, Object.keys(DEFAULT_LIMITS), 'limit');
  if (options.format === 'xml') checkXmlTypes(types);
}
