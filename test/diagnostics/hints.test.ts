import { expect } from 'chai';
import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import { z } from 'zod';
import { CATALOGUE } from '../../src/diagnostics/catalogue/index.js';
import { jsonSchema } from '../../src/json-schema/index.js';
import { eventsOf, modelOf, sorted } from '../support/reading.js';

const NAMES_AN_OPTION = /\b(?!no |one |Invalid )\w+ option\b|(?<![\w<!-])--[a-z]|\b(?:limits|notation)\.[a-z]/;
/** Where the diagnostics of a read are worded. */
const FOLDERS = ['diagnostics', 'engine', 'formats', 'input', 'model'];
/** Text under these names is no hint. */
const NO_HINTS = new Set(['message', 'problem', 'meaning', 'fix', 'example', 'by']);

const field = (type) => ({ item: { schema: { type: 'object', properties: { v: type } } } });
const NUMBER = field({ type: 'number' });
const DATE = { item: { schema: z.object({ v: z.date() }) } };
const BOOLEAN = field({ type: 'boolean' });
const BRAND = '<!ENTITY brand "Tea">';

/** Each is a code, the options that its hint asks for, how many records there are then, and perhaps another example. */
const REMEDIES = [
  ['input/invalid-bytes', { encoding: 'shift_jis' }, 2, { input: '["\xe3\x81\x82\xa0", "\x93\xfa"]', source: 'bytes' }],
  ['input/encoding', { encoding: 'windows-1252' }, 1],
  ['input/unknown-format', { format: 'xml' }, 1, { input: '<html><p>tea</p></html>' }],
  ['input/unknown-format', { format: 'ndjson' }, 1, { input: 'log\n2', options: { rules: { 'json/*': 'off' } } }],
  ['limit/depth', { limits: { depth: 4 } }, 1],
  ['limit/record-size', { limits: { recordSize: 100 } }, 1],
  ['limit/entity-expansion', { limits: { entityExpansion: 100_000 } }, 1],
  ['xml/undefined-entity', { entities: { brand: 'Tea' } }, 1],
  ['xml/undefined-entity', { dtd: BRAND }, 1],
  ['xml/external-entity', { entities: { terms: 'none' } }, 1],
  ['xml/html-entity', { dtd: '<!ENTITY eacute "&#233;">' }, 1],
  ['xml/external-dtd', { dtd: BRAND }, 1],
  ['json/multiple-values', { rules: { 'json/multiple-values': 'off' } }, 2],
  ['json/multiple-values', { rules: { 'json/multiple-values': 'off' } }, 2, { input: '{\n"id": 1\n}\n{\n"id": 2\n}' }],
  ['json/multiple-values', { format: 'ndjson' }, 2, { input: '[1]\n[2]\n' }],
  ['json/syntax', { format: 'json' }, 2, { input: '[\n  {"id": 1},\n  {"id": 2}\n]', options: { name: 'a.jsonl' } }],
  ['model/late-value', { limits: { recordSize: 100 } }, 8],
  ['model/no-records', { format: 'ndjson' }, 1, { input: '{"k": "a"}', types: { item: { select: "$[?@.k=='a']" } } }],
  ['model/type', { notation: { decimal: ',' } }, 1],
  ['model/type', { notation: { thousands: "'" } }, 1, { input: `<r><i v="1'000.5"/></r>`, types: NUMBER }],
  ['model/type', { notation: { date: 'dd_MM_yyyy' } }, 1, { input: '<r><i v="31_01_2024"/></r>', types: DATE }],
  ['model/type', { notation: { true: ['in stock'] } }, 1, { input: '<r><i v="in stock"/></r>', types: BOOLEAN }],
  [
    'model/type',
    { notation: { decimal: ',', true: ['ja'] } },
    1,
    { input: '<r><i v="1,5"/></r>', types: NUMBER, options: { notation: { true: ['ja'] } } },
  ],
  [
    'model/type',
    { notation: {} },
    1,
    { input: '<r><i v="1.5"/></r>', types: NUMBER, options: { notation: { decimal: ',' } } },
  ],
];

function read({ input, source, types, options }, more = {}) {
  const definitions = Object.entries(types ?? { item: {} }).map(([name, type]) => [
    name,
    { ...type, schema: type.schema && ('~standard' in type.schema ? type.schema : jsonSchema(type.schema)) },
  ]);
  const chunk = source === 'bytes' ? Buffer.from(input, 'latin1') : input;
  return sorted(eventsOf([chunk], modelOf({ types: Object.fromEntries(definitions) }), { ...options, ...more }));
}

function hintOf([code, , , example = CATALOGUE[code].example]) {
  return read(example).diagnostics.find((diagnostic) => diagnostic.code === code)?.hint ?? '';
}

/** The pieces of text in a source file that may be part of a hint. */
function* piecesOfHints(node) {
  if (NO_HINTS.has((node.left ?? node).name?.text) || ts.isThrowStatement(node) || ts.isImportDeclaration(node)) return;
  if (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node)) yield node.text;
  const children = [];
  node.forEachChild((child) => void children.push(child));
  for (const child of children) yield* piecesOfHints(child);
}

describe('a hint that names an option', () => {
  for (const remedy of REMEDIES) {
    const [code, options, count, example = CATALOGUE[code].example] = remedy;
    it(`mends its example of ${code} with ${JSON.stringify(options)}`, () => {
      const [[name, value]] = Object.entries(options);
      const detail = { format: value, limits: Object.keys(value)[0], notation: Object.keys(value)[0] }[name];
      const hint = hintOf(remedy);
      expect(hint).to.contain(name);
      if (detail && (name !== 'format' || hint.includes("'"))) expect(hint).to.contain(detail);
      const { codes, values } = read(example, options);
      expect(codes).to.deep.equal([]);
      expect(values).to.have.length(count);
    });
  }

  it('has an example here', () => {
    const hints = REMEDIES.map(hintOf);
    const untried = FOLDERS.flatMap((folder) =>
      readdirSync(`src/${folder}`, { recursive: true }).map((file) => `src/${folder}/${file}`),
    )
      .filter((path) => path.endsWith('.ts') && !path.includes('generated'))
      .map((path) => [path, readFileSync(path, 'utf8')])
      .filter(([, text]) => NAMES_AN_OPTION.test(text))
      .flatMap(([path, text]) => [...piecesOfHints(ts.createSourceFile(path, text, ts.ScriptTarget.Latest))])
      .filter((piece) => NAMES_AN_OPTION.test(piece) && !hints.some((hint) => hint.includes(piece)));
    expect(untried).to.deep.equal([]);
  });
});
