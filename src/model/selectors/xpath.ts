import { SelectorText, type Path, type PathStep } from './selector.js';

/** Without a local name it matches any; without a prefix, any namespace. */
export interface XmlName {
  readonly prefix: string | undefined;
  readonly local: string | undefined;
}

export interface XmlTest extends XmlName {
  readonly attributes: readonly (XmlName & { readonly value: string })[];
}

const SUBSET = "/a/b, //b, *, p:b, a union with |, and [@k='v']";
const PART = String.raw`[\p{L}\p{Nl}_][\p{L}\p{N}\p{M}_.\u00b7-]*`;
const ASCII_PART = String.raw`[A-Za-z_][\w.-]*`;
const SLASHES = /\s*(\/\/?)\s*/y;

/** A name, and a wildcard, each with any prefix. The classes of Unicode take milliseconds to build, and few need them. */
function namePatterns(text: SelectorText): { name: RegExp; any: RegExp } {
  const part = text.isAscii ? ASCII_PART : PART;
  return { name: new RegExp(`(?:(${part}):)?(${part})`, 'uy'), any: new RegExp(String.raw`(?:(${part}):)?\*`, 'uy') };
}

function readPredicate(text: SelectorText): XmlTest['attributes'][number] {
  text.expect(/@\s*/y, "an attribute test such as @k='v'");
  const [, prefix, local] = text.expect(namePatterns(text).name, 'the name of an attribute');
  text.expect(/\s*=\s*/y, '=');
  const [literal] = text.expect(/'[^']*'|"[^"]*"/y, 'a value in quotes');
  text.expect(/\s*\]/y, ']');
  return { prefix, local, value: literal.slice(1, -1) };
}

function readStep(text: SelectorText, slashes: string): PathStep<XmlTest> {
  const { name, any } = namePatterns(text);
  const [, prefix, local] = text.take(any) ?? text.expect(name, 'the name of an element, or *');
  const attributes = [];
  while (text.take(/\s*\[\s*/y)) attributes.push(readPredicate(text));
  return { anywhere: slashes === '//', test: { prefix, local, attributes } };
}

/** Gives one path for each alternative. */
export function parseXPath(selector: string): Path<XmlTest>[] {
  const text = new SelectorText(selector, SUBSET);
  const paths: Path<XmlTest>[] = [];
  text.take(/\s*/y);
  do {
    const path = [readStep(text, text.expect(SLASHES, '/ or //, or $ for JSON')[1])];
    for (let slashes; (slashes = text.take(SLASHES));) path.push(readStep(text, slashes[1]));
    paths.push(path);
  } while (text.take(/\s*\|\s*/y));
  text.take(/\s*/y);
  if (!text.done) text.fail('expected /, [ or |');
  return paths;
}
