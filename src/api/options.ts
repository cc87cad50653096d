import { acceptEnds } from '../checkpoint/stored.js';
import { checkPattern } from '../diagnostics/handler.js';
import { CODES } from '../diagnostics/catalogue/index.js';
import { Policy, type PolicyOptions } from '../diagnostics/policy.js';
import { isSeverity, SEVERITIES } from '../diagnostics/severity.js';
import { alternatives, describe } from '../diagnostics/wording.js';
import { OpenLinks } from '../engine/judge/links.js';
import type { Settings } from '../engine/settings.js';
import type { Checkpoint, Model } from '../events.js';
import type { FormatOptions } from '../formats/format.js';
import { DEFAULT_LIMITS, type Limits } from '../formats/limits.js';
import { encodingOf } from '../input/encodings/codec.js';
import { checkKeys, FORMATS, typesOf, type FormatName } from '../model/model.js';
import { Notation, NOTATION_KEYS, PLAIN, type NotationOptions } from '../model/notation/notation.js';
import { isContainer } from '../model/pointer.js';
import { checkXmlTypes } from '../formats/xml/index.js';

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
  /** XML: the text of the external DTD, for its entities and attribute defaults. What it names is never fetched. */
  readonly dtd?: string;
  /** How the input writes numbers, dates and booleans. */
  readonly notation?: NotationOptions;
  /** XML: trims white space from both ends of strings. Default: false. */
  readonly trim?: boolean;
  readonly limits?: Partial<Limits>;
  /** Ends the read at once. It then fails with the signal's reason. */
  readonly signal?: AbortSignal;
  /** False sends all input through the careful lane, which changes nothing but the time. Default: true. */
  readonly fastLane?: boolean;
  /** About so many unpacked bytes apart, a `progress` event has a `checkpoint`. By default none has. */
  readonly checkpointEvery?: number;
  /** Reads on from a checkpoint of the same input and selectors. */
  readonly from?: Checkpoint;
  /** Ends the read cleanly at a checkpoint. */
  readonly until?: Checkpoint;
}

/** For an option that is an object, `of` marks a check of each member. */
type Check = readonly [expected: string, isValid: (value: unknown) => boolean, of?: 'members'];

const isString = (value: unknown): value is string => typeof value === 'string';
export const isCount = (value: unknown): boolean =>
  value === Infinity || (Number.isInteger(value) && Number(value) > 0);
const isHandler = (value: unknown): boolean =>
  isContainer(value) && typeof value.accepts === 'function' && typeof value.handle === 'function';

const SWITCH: Check = ['true or false', (value) => typeof value === 'boolean'];
const STRINGS: Check = ['a string', isString, 'members'];
const COUNT = 'a whole number from 1';
const CHECKPOINT: Check = ['a checkpoint, as an object', isContainer];

const CHECKS: Readonly<Record<keyof ReadOptions, Check>> = {
  name: ['a string', isString],
  format: [alternatives(FORMATS), (value) => FORMATS.some((format) => format === value)],
  encoding: ['the name of an encoding', (value) => isString(value) && encodingOf(value) !== undefined],
  namespaces: STRINGS,
  entities: STRINGS,
  // A path is an easy slip, and would pass for a broken DTD.
  dtd: ['the text of a DTD', (value) => isString(value) && !/^[^<%]*\.dtd$/i.test(String(value))],
  notation: ['a string or a list of strings', (value) => [value].flat().every(isString), 'members'],
  trim: SWITCH,
  level: [alternatives(SEVERITIES), isSeverity],
  strict: SWITCH,
  rules: [alternatives([...SEVERITIES, 'off']), (value) => value === 'off' || isSeverity(value), 'members'],
  handlers: ['a list of { accepts, handle }', (value) => Array.isArray(value) && value.every(isHandler)],
  failFast: SWITCH,
  maxErrors: [COUNT, isCount],
  messages: [
    'a string, { message, hint? } or a function',
    (value) => isString(value) || typeof value === 'function' || (isContainer(value) && isString(value.message)),
    'members',
  ],
  limits: [COUNT, isCount, 'members'],
  signal: ['an AbortSignal', (value) => isContainer(value) && 'aborted' in value],
  fastLane: SWITCH,
  checkpointEvery: [COUNT, isCount],
  from: CHECKPOINT,
  until: CHECKPOINT,
};

export const OPTION_NAMES = Object.keys(CHECKS);

function checkValue(name: string, value: unknown, [expected, isValid, of]: Check): void {
  if (value === undefined) return;
  if (of && isContainer(value) && !(Symbol.iterator in value)) {
    for (const [key, member] of Object.entries(value)) checkValue(`${name}.${key}`, member, [expected, isValid]);
  } else if (of || !isValid(value)) {
    throw new TypeError(`option ${name} must be ${of ? 'a plain object' : expected}, found ${describe(value)}`);
  }
}

function checkEach(options: ReadOptions): void {
  if (typeof options !== 'object' || options === null) throw new TypeError('the options must be an object');
  checkKeys(options, OPTION_NAMES, 'option');
  for (const [name, check] of Object.entries(CHECKS)) checkValue(name, options[name as keyof ReadOptions], check);
  Object.keys(options.rules ?? {}).forEach(checkPattern);
  checkKeys(options.messages ?? {}, CODES, 'code');
  checkKeys(options.limits ?? {}, Object.keys(DEFAULT_LIMITS), 'limit');
}

function defined<Value>(object: Readonly<Record<string, Value | undefined>> = {}): [string, Value][] {
  return Object.entries(object).filter((entry): entry is [string, Value] => entry[1] !== undefined);
}

/** Throws for a mistake in it. */
export function notationOf({ notation }: Pick<ReadOptions, 'notation'>): Notation {
  if (notation === undefined) return PLAIN;
  checkKeys(notation, NOTATION_KEYS, 'key of notation');
  for (const key of ['decimal', 'thousands', 'zone'] as const)
    checkValue(`notation.${key}`, notation[key], ['a string', isString]);
  return new Notation(notation);
}

function formatOptionsOf(types: FormatOptions['types'], options: ReadOptions): FormatOptions {
  return {
    types,
    limits: { ...DEFAULT_LIMITS, ...Object.fromEntries(defined(options.limits)) },
    fastLane: options.fastLane ?? true,
    trim: options.trim ?? false,
    namespaces: new Map(defined(options.namespaces)),
    entities: new Map(defined(options.entities)),
    dtd: options.dtd,
    notation: notationOf(options),
  };
}

/** Checks the options, and fills in their defaults. `name` is that of the source, if it has one. */
export function settingsOf(model: Model, options: ReadOptions, waits: boolean, name?: string): Settings {
  const types = typesOf(model);
  checkEach(options);
  const formatOptions = formatOptionsOf(types, options);
  const { from, until, format } = acceptEnds(options, formatOptions);
  if (format === 'xml') checkXmlTypes(types);
  return {
    ...formatOptions,
    source: options.name ?? name ?? 'input',
    format,
    encoding: options.encoding,
    policy: new Policy(options),
    waits,
    links: new OpenLinks(false),
    from,
    until,
    checkpointEvery: options.checkpointEvery ?? Infinity,
    skims: false,
  };
}

/** Throws for a mistake in the options, or for a model that cannot be read with them. */
export function checkOptions(model: Model, options: ReadOptions): void {
  settingsOf(model, options, true);
}
