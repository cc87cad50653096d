import { readFileSync } from 'node:fs';
import { XMLParser } from 'fast-xml-parser';
import { NOT_BLANK } from './builder.js';

/** It cannot stream. It is not asked to validate, nor to build paths as strings. */
export function run({ file, path: [root, record] }, emit) {
  const parser = new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: '@',
    parseTagValue: false,
    jPath: false,
    // Its own trimming would also take the ideographic spaces that end some of kanjidic's texts.
    trimValues: false,
    tagValueProcessor: (_name, text) => (NOT_BLANK.test(text) ? undefined : ''),
  });
  for (const value of parser.parse(readFileSync(file).toString())[root][record]) emit(value);
}
