import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { expect } from 'chai';
import * as v from 'valibot';
import { z } from 'zod';
import { defineModel, load } from '../../src/index.js';
import { jsonSchema } from '../../src/json-schema/index.js';

const object = (properties, optional = []) => ({
  type: 'object',
  properties,
  required: Object.keys(properties).filter((key) => !optional.includes(key)),
});
const [string, number] = [{ type: 'string' }, { type: 'number' }];

const zodTree = z.object({
  id: z.number(),
  get t() {
    return z.array(zodTree);
  },
});
const valibotTree = v.object({ id: v.number(), t: v.array(v.lazy(() => valibotTree)) });

/**
 * Each schema in each library, with inputs of one record in XML and in JSON. An input gives a value or faults, and ‸
 * marks the place of each fault.
 */
const SUITES = {
  scalars: {
    zod: z.object({ s: z.string(), n: z.number().min(0), i: z.int(), b: z.boolean(), e: z.enum(['x', 'y']) }),
    valibot: v.object({
      s: v.string(),
      n: v.pipe(v.number(), v.minValue(0)),
      i: v.pipe(v.number(), v.integer()),
      b: v.boolean(),
      e: v.picklist(['x', 'y']),
    }),
    arktype: type({ s: 'string', n: 'number >= 0', i: 'number.integer', b: 'boolean', e: "'x' | 'y'" }),
    jsonSchema: object({
      s: string,
      n: { type: 'number', minimum: 0 },
      i: { type: 'integer' },
      b: { type: 'boolean' },
      e: { enum: ['x', 'y'] },
    }),
    cases: {
      'converts each': [
        '<i s="007" n="1.5" i="2" b="TRUE" e="y"/>',
        '{"s":"007","n":1.5,"i":2,"b":true,"e":"y"}',
        { value: { s: '007', n: 1.5, i: 2, b: true, e: 'y' } },
      ],
      'finds wrong types': [
        '<i s="" n="‸1,5" i="‸2.5" b="‸yes" e="x"/>',
        '{"s":"","n":‸"1,5","i":‸2.5,"b":‸"yes","e":"x"}',
        { faults: ['model/type /n', 'model/type /i', 'model/type /b'] },
      ],
      'finds values out of bounds': [
        '<i s="" e="‸z" n="‸-1" i="2" b="0"/>',
        '{"s":"","e":‸"z","n":‸-1,"i":2,"b":false}',
        { faults: ['model/invalid /e', 'model/invalid /n'] },
      ],
      'finds a missing field': [
        '‸<i n="1" i="2" b="0" e="x"/>',
        '‸{"n":1,"i":2,"b":false,"e":"x"}',
        { faults: ['model/missing-field /s'] },
      ],
    },
  },
  'dates and long integers': {
    zod: z.object({ d: z.date(), id: z.bigint() }),
    valibot: v.object({ d: v.date(), id: v.bigint() }),
    arktype: type({ d: 'Date', id: 'bigint' }),
    jsonSchema: object({ d: { type: 'string', format: 'js-date' }, id: { type: 'integer', format: 'bigint' } }),
    cases: {
      'are exact': [
        '<i d="2024-03-04" id="9007199254740993"/>',
        '{"d":"2024-03-04","id":9007199254740993}',
        { value: { d: new Date('2024-03-04'), id: 9007199254740993n } },
      ],
      'are not guessed': [
        '<i d="‸03/04/2024" id="‸1.5"/>',
        '{"d":‸"03/04/2024","id":‸1.5}',
        { faults: ['model/type /d', 'model/type /id'] },
      ],
    },
  },
  'optional, default and nullable': {
    zod: z.object({ o: z.number().optional(), d: z.number().default(9), p: z.object({ x: z.number() }).nullable() }),
    valibot: v.object({
      o: v.optional(v.number()),
      d: v.optional(v.number(), 9),
      p: v.nullable(v.object({ x: v.number() })),
    }),
    arktype: type({ 'o?': 'number', d: 'number = 9', p: type({ x: 'number' }).or('null') }),
    jsonSchema: object(
      { o: number, d: { type: 'number', default: 9 }, p: { anyOf: [object({ x: number }), { type: 'null' }] } },
      ['o', 'd'],
    ),
    cases: {
      'take what is absent': [
        '<i xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><o/><p xsi:nil="true"/></i>',
        '{"p":null}',
        { value: { d: 9, p: null } },
      ],
      'blame the field inside a nullable': ['<i><p x="‸a"/></i>', '{"p":{"x":‸"a"}}', { faults: ['model/type /p/x'] }],
    },
  },
  'lists and maps': {
    zod: z.object({ l: z.array(z.object({ q: z.number() })).min(1), m: z.record(z.string(), z.number()) }),
    valibot: v.object({
      l: v.pipe(v.array(v.object({ q: v.number() })), v.minLength(1)),
      m: v.record(v.string(), v.number()),
    }),
    arktype: type({ l: type({ q: 'number' }).array().atLeastLength(1), m: 'Record<string, number>' }),
    jsonSchema: object({
      l: { type: 'array', items: object({ q: number }), minItems: 1 },
      m: { type: 'object', additionalProperties: number },
    }),
    cases: {
      'take one item': [
        '<i><l q="1"/><m a="2"/></i>',
        '{"l":[{"q":1}],"m":{"a":2}}',
        { value: { l: [{ q: 1 }], m: { a: 2 } } },
      ],
      'blame the item, also through a wrapper': [
        '<i><l><w q="1"/>‸<w/></l><m><a>‸x</a></m></i>',
        '{"l":[{"q":1},‸{}],"m":{"a":‸"x"}}',
        { faults: ['model/missing-field /l/1/q', 'model/type /m/a'] },
      ],
      'blame a short list': ['<i>‸<l/><m/></i>', '{"l":‸[],"m":{}}', { faults: ['model/invalid /l'] }],
    },
  },
  'a renamed field with a key to escape': {
    zod: z.object({ 'a/~b': z.number().meta({ xml: { name: 'N' } }) }),
    valibot: v.object({ 'a/~b': v.pipe(v.number(), v.metadata({ xml: { name: 'N' } })) }),
    arktype: type({ 'a/~b': type('number').configure({ 'x-xml': { name: 'N' } }) }),
    jsonSchema: object({ 'a/~b': { type: 'number', xml: { name: 'N' } } }),
    cases: {
      'is found': ['<i><N>1</N></i>', '{"a/~b":1}', { value: { 'a/~b': 1 } }],
      'is blamed': ['<i><N>‸x</N></i>', '{"a/~b":‸"x"}', { faults: ['model/type /a~1~0b'] }],
    },
  },
  'a strict object': {
    zod: z.strictObject({ a: z.string() }),
    valibot: v.strictObject({ a: v.string() }),
    arktype: type({ '+': 'reject', a: 'string' }),
    jsonSchema: { ...object({ a: string }), additionalProperties: false },
    cases: { 'blames an unknown key': ['<i a="" ‸b="1"/>', '{"a":"",‸"b":1}', { faults: ['model/invalid /b'] }] },
  },
  'a discriminated union': {
    zod: z.discriminatedUnion('k', [
      z.object({ k: z.literal('n'), v: z.number() }),
      z.object({ k: z.literal('s'), v: z.string() }),
    ]),
    valibot: v.variant('k', [
      v.object({ k: v.literal('n'), v: v.number() }),
      v.object({ k: v.literal('s'), v: v.string() }),
    ]),
    arktype: type({ k: "'n'", v: 'number' }).or({ k: "'s'", v: 'string' }),
    jsonSchema: { oneOf: [object({ k: { const: 'n' }, v: number }), object({ k: { const: 's' }, v: string })] },
    cases: {
      'reads by the tag': ['<i v="01" k="s"/>', '{"v":"01","k":"s"}', { value: { k: 's', v: '01' } }],
      'blames the field of the branch': ['<i k="n" v="‸x"/>', '{"k":"n","v":‸"x"}', { faults: ['model/type /v'] }],
      'blames an unknown tag': ['<i k="‸q" v="1"/>', '{"k":‸"q","v":1}', { faults: ['model/invalid /k'] }],
      'blames a missing tag': ['‸<i v="1"/>', '‸{"v":1}', { faults: ['model/missing-field /k'] }],
    },
  },
  'a union of scalars': {
    zod: z.object({ u: z.union([z.number(), z.boolean()]) }),
    valibot: v.object({ u: v.union([v.number(), v.boolean()]) }),
    arktype: type({ u: 'number | boolean' }),
    jsonSchema: object({ u: { anyOf: [number, { type: 'boolean' }] } }),
    cases: {
      'takes either': ['<i u="true"/>', '{"u":true}', { value: { u: true } }],
      'has one fault for neither': ['<i u="‸x"/>', '{"u":‸"x"}', { faults: ['model/type /u'] }],
    },
  },
  recursion: {
    zod: zodTree,
    valibot: valibotTree,
    arktype: type.module({ tree: { id: 'number', t: 'tree[]' } }).tree,
    jsonSchema: object({ id: number, t: { type: 'array', items: { $ref: '#' } } }),
    cases: {
      'goes to any depth': [
        '<i id="1"><t id="2"/></i>',
        '{"id":1,"t":[{"id":2,"t":[]}]}',
        { value: { id: 1, t: [{ id: 2, t: [] }] } },
      ],
      'blames at any depth': [
        '<i id="1"><t id="2"><t id="‸x"/></t></i>',
        '{"id":1,"t":[{"id":2,"t":[{"id":‸"x","t":[]}]}]}',
        { faults: ['model/type /t/0/t/0/id'] },
      ],
    },
  },
};

const LIBRARIES = { zod: (it) => it, valibot: toStandardJsonSchema, arktype: (it) => it, jsonSchema };

async function check(schema, marked, { value, faults = [] }) {
  const columns = [...marked.matchAll(/‸/g)].map(({ index }, earlier) => index - earlier + 1);
  // Names of one letter bear out no wrapper.
  const options = { rules: { 'model/guessed-wrapper': 'off' } };
  const { nodes, diagnostics } = await load(marked.replaceAll('‸', ''), defineModel({ item: { schema } }), options);
  expect(diagnostics.map(({ code, path, location }) => `${code} ${path} at ${location.column}`)).to.eql(
    faults.map((fault, i) => `${fault} at ${columns[i]}`),
  );
  expect(nodes.item).to.eql(value ? [value] : []);
}

for (const [library, standardise] of Object.entries(LIBRARIES)) {
  describe(`a schema of ${library}`, () => {
    for (const [topic, suite] of Object.entries(SUITES)) {
      for (const [behaviour, [xml, json, outcome]] of Object.entries(suite.cases)) {
        it(`${topic}: ${behaviour}, in XML`, () => check(standardise(suite[library]), `<r>${xml}</r>`, outcome));
        it(`${topic}: ${behaviour}, in JSON`, () => check(standardise(suite[library]), `[${json}]`, outcome));
      }
    }
  });
}
