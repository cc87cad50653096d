/** The way from a record to a value outside it: out or from the top, and then down by names. */
import { parseJsonPath } from './jsonpath.js';
import { SelectorText } from './selector.js';

export interface OuterName {
  readonly prefix: string | undefined;
  /** In JSON, all of the key. */
  readonly local: string;
  readonly isAttribute: boolean;
}

export interface OuterPath {
  readonly text: string;
  /** How far out the holder is. Undefined if the path starts at the top, whose name is then the first. */
  readonly ups: number | undefined;
  /** There are none for `name()`. */
  readonly names: readonly OuterName[];
}

const SUBSET = '../a, ../../a/b, ../@a, /a/b, $.a.b, name() and ../name()';
const UP = /\s*\.\.\s*\/\s*/y;
const DOWN = /\s*\/\s*/y;
const XML_NAME = /(@?)(?:([^\s/*[\]()|@:.][^\s/*[\]()|@:]*):)?([^\s/*[\]()|@:.][^\s/*[\]()|@:]*)/y;
const KEY = /\[\s*(?:'([^']*)'|"([^"]*)")\s*\]|(?!\.\.?\s*(?:\/|$))([^/*[\]()|]*[^\s/*[\]()|])/y;

const keyName = (local: string): OuterName => ({ prefix: undefined, local, isAttribute: false });

function readXmlName(text: SelectorText): OuterName {
  const [, at, prefix, local] = text.expect(XML_NAME, 'the name of an element or attribute');
  if (at !== '' && !text.done) text.fail('an attribute must be the last step');
  return { prefix, local, isAttribute: at !== '' };
}

function readKey(text: SelectorText): OuterName {
  const [, single, double, bare] = text.expect(KEY, "a key; write an unusual one as ['a/b']");
  return keyName(single ?? double ?? bare);
}

function readNames(text: SelectorText, readName: (text: SelectorText) => OuterName): OuterName[] {
  const names = [readName(text)];
  while (!text.done) {
    text.expect(DOWN, '/');
    names.push(readName(text));
  }
  return names;
}

function parseRelative(path: string, readName: (text: SelectorText) => OuterName, top: string): OuterPath {
  const text = new SelectorText(path, SUBSET);
  let ups = 0;
  while (text.take(UP)) ups++;
  if (text.take(/\s*name\(\)\s*$/y)) return { text: path, ups, names: [] };
  if (ups === 0) text.fail(`expected ../, ${top} or name(), as the value lies outside the record`);
  return { text: path, ups, names: readNames(text, readName) };
}

export function parseXmlOuter(path: string): OuterPath {
  const text = new SelectorText(path, SUBSET);
  if (!text.take(DOWN)) return parseRelative(path, readXmlName, '/');
  const names = readNames(text, readXmlName);
  if (names.length < 2) text.fail('expected / and a name, as the root holds the record');
  return { text: path, ups: undefined, names };
}

/** Arrays are passed over, so `[*]` may be written, and means nothing. */
export function parseJsonOuter(path: string): OuterPath {
  if (!path.startsWith('$')) {
    const relative = parseRelative(path, readKey, '$');
    // A key is written in the object around its value.
    return relative.names.length > 0 ? relative : { ...relative, ups: Number(relative.ups) + 1 };
  }
  const steps = parseJsonPath(path.replaceAll(/\[\s*\*\s*\](?=\s*[.[])/g, '')).slice(1);
  const names = steps.flatMap(({ test, anywhere }) => (test.key === undefined || anywhere ? [] : [keyName(test.key)]));
  if (names.length === 0 || names.length < steps.length) new SelectorText(path, SUBSET).fail('expected only keys');
  return { text: path, ups: undefined, names: [keyName('$'), ...names] };
}
