import { parseJsonNumber } from '../scalars.js';
import { SelectorText, type Path, type PathStep } from './selector.js';

/** Each part that is given must hold. */
export interface JsonTest {
  /** The value is the member of this name. */
  readonly key?: string;
  /** The value is an array, or is none. */
  readonly array?: boolean;
  /** The value is an object with this member. */
  readonly filter?: { readonly key: string; readonly value: unknown };
}

const SUBSET = "$.a[*], $['a b'], $.a.*, $..a[*], and [?@.k=='v'] as the last step";
const NAME = /[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*/y;
const STRING = /(['"])((?:(?!\1)[^\\\0-\x1f]|\\(?:[bfnrt/\\'"]|u[0-9A-Fa-f]{4}))*)\1/y;
const WORD = /true|false|null/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;

const step = (test: JsonTest, anywhere = false): PathStep<JsonTest> => ({ test, anywhere });

/** The items of the top array, or else the top value. */
export const TOP_ITEMS: readonly Path<JsonTest>[] = [[step({ array: true }), step({})], [step({ array: false })]];

function readString(text: SelectorText): string | undefined {
  const body = text.take(STRING)?.[2].replace(/\\.|"/g, (part) => (part === "\\'" ? "'" : part === '"' ? '\\"' : part));
  return body === undefined ? undefined : String(JSON.parse(`"${body}"`));
}

/** A long integer is a bigint, as it is in a record, so that the two compare exactly. */
function readLiteral(text: SelectorText): unknown {
  const word = text.take(WORD);
  if (word) return JSON.parse(word[0]);
  return readString(text) ?? parseJsonNumber(text.expect(NUMBER, 'a value')[0]);
}

function readFilterKey(text: SelectorText): string {
  if (text.take(/\.\s*/y)) return text.expect(NAME, 'the name of a member')[0];
  text.expect(/\[\s*/y, ". or [, as in @.k=='v'");
  const key = readString(text) ?? text.fail('expected a name in quotes');
  text.expect(/\s*\]/y, ']');
  return key;
}

function readFilter(text: SelectorText): JsonTest {
  const inParentheses = text.take(/\(\s*/y);
  text.expect(/@\s*/y, "a comparison such as @.k=='v'");
  const key = readFilterKey(text);
  text.expect(/\s*==\s*/y, '==');
  const value = readLiteral(text);
  if (inParentheses) text.expect(/\s*\)/y, ')');
  return { filter: { key, value } };
}

function readBrackets(text: SelectorText): JsonTest {
  let test: JsonTest = {};
  if (text.take(/\?\s*/y)) test = readFilter(text);
  else if (!text.take(/\*/y))
    test = { key: readString(text) ?? text.fail('expected *, a name in quotes, or a filter') };
  text.expect(/\s*\]/y, ']');
  return test;
}

function readStep(text: SelectorText): PathStep<JsonTest> {
  const anywhere = text.take(/\.\.\s*/y) !== null;
  if (text.take(/\[\s*/y)) return step(readBrackets(text), anywhere);
  if (!anywhere) text.expect(/\.\s*/y, ". or [; write an unusual name as ['a b']");
  return step(text.take(/\*/y) ? {} : { key: text.expect(NAME, 'the name of a member, or *')[0] }, anywhere);
}

export function parseJsonPath(selector: string): Path<JsonTest> {
  const text = new SelectorText(selector, SUBSET);
  text.expect(/\$/y, '$');
  const path = [step({})];
  while (!text.done) {
    text.take(/\s*/y);
    if (path.at(-1)?.test.filter) text.fail('a filter must be the last step');
    path.push(readStep(text));
  }
  return path;
}

/**
 * In NDJSON, `$` is each line. A selector that starts with `$[` and a wildcard or filter treats the file as an array of
 * its lines instead, unless the line is an array itself: `$[?@.level=='error']` picks lines.
 */
export function parseLinePath(selector: string): Path<JsonTest>[] {
  const path = parseJsonPath(selector);
  if (!/^\$\s*\[\s*[*?]/.test(selector)) return [path];
  const [, first, ...rest] = path;
  return [
    [step({ array: true }), first, ...rest],
    [step({ ...first.test, array: false }), ...rest],
  ];
}

/** How a member is written in a selector. */
export function memberStep(key: string): string {
  NAME.lastIndex = 0;
  if (NAME.exec(key)?.[0] === key) return `.${key}`;
  return `['${JSON.stringify(key)
    .slice(1, -1)
    .replace(/\\.|'/g, (part) => (part === '\\"' ? '"' : part === "'" ? "\\'" : part))}']`;
}
