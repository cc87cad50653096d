import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect } from 'chai';
import fc from 'fast-check';
import * as entry from '../../src/json-schema/index.js';

const { jsonSchema } = entry;

const validate = (schema, value) => jsonSchema(schema)['~standard'].validate(value);
const issues = (schema, value) => (validate(schema, value).issues ?? []).map(({ path, message }) => [path, message]);
const paths = (schema, value) => issues(schema, value).map(([path]) => path);
const shape = (schema) => jsonSchema(schema)['~standard'].jsonSchema.input({ target: 'draft-2020-12' });
const object = (properties, required = Object.keys(properties)) => ({ type: 'object', properties, required });
const [string, number] = [{ type: 'string' }, { type: 'number' }];

describe('jsonSchema', () => {
  it('is the only export of its entry point', () => {
    expect(Object.keys(entry)).to.eql(['jsonSchema']);
  });

  describe('issues', () => {
    it('names every fault, by real keys and indexes', () => {
      const schema = object({ 'a/~b': { type: 'array', items: object({ 0: number }) }, n: { minimum: 1 } });
      expect(issues(schema, { 'a/~b': [{ 0: 1 }, { 0: 'x' }], n: 0 })).to.eql([
        [['a/~b', 1, '0'], 'expected a number'],
        [['n'], 'expected at least 1'],
      ]);
    });

    it('ends the path in a missing, unknown or misnamed key', () => {
      expect(paths({ ...object({ a: string }), additionalProperties: false }, { b: 1 })).to.eql([['a'], ['b']]);
      expect(paths({ dependentRequired: { a: ['b'] } }, { a: 1 })).to.eql([['b']]);
      expect(issues({ propertyNames: { maxLength: 1 } }, { ab: 1 })).to.eql([
        [['ab'], 'expected for its name at most 1 character'],
      ]);
    });

    it('says only that a value has the wrong type, when it has', () => {
      expect(issues({ type: 'string', enum: ['a'] }, 1)).to.eql([[[], 'expected a string']]);
    });

    it('joins the alternatives of a union when the value is none of them', () => {
      const schema = { anyOf: [number, { oneOf: [{ const: 'a' }, { type: 'null' }] }] };
      expect(issues(schema, true)).to.eql([[[], 'expected a number, "a" or null']]);
    });

    it('gives the issues of the value, not of null, in a nullable', () => {
      const schema = {
        anyOf: [{ type: 'null' }, { $ref: '#/$defs/p' }],
        $defs: { p: object({ x: number, y: number }) },
      };
      expect(paths(object({ a: number, p: { ...schema, $id: 'p' }, z: number }), { a: '', p: { x: '' } })).to.eql([
        ['z'],
        ['a'],
        ['p', 'y'],
        ['p', 'x'],
      ]);
    });

    const pets = {
      oneOf: [
        object({ kind: { enum: ['cat', 'lion'] }, lives: number, name: string }),
        object({ kind: { const: 'fish' } }),
        { type: 'null' },
      ],
    };

    it('gives the issues of the branch that the tag names, even if another has fewer', () => {
      expect(paths(pets, { kind: 'cat', lives: 'nine' })).to.eql([['name'], ['lives']]);
    });

    it('blames only the tag when it is unknown or missing', () => {
      expect(issues(pets, { kind: 'dog' })).to.eql([[['kind'], 'expected "cat", "lion" or "fish"']]);
      expect(issues(pets, {})).to.eql([[['kind'], 'expected a value']]);
      expect(issues(pets, 1)).to.eql([[[], 'expected an object or null']]);
    });

    it('tries one branch a level of a recursive union', () => {
      const operator = (op) => object({ op: { const: op }, of: { $ref: '#' } });
      const schema = { oneOf: [operator('not'), operator('neg'), object({ op: { const: 'n' }, n: number })] };
      let value = { op: 'n', n: 'x' };
      for (let i = 0; i < 100; i++) value = { op: 'not', of: value };
      expect(paths(schema, value)).to.eql([[...Array(100).fill('of'), 'n']]);
    });

    it('gives one issue for if, contains, not and an ambiguous oneOf', () => {
      expect(paths({ if: { required: ['a'] }, then: { required: ['b'] } }, { a: 1 })).to.eql([['b']]);
      expect(paths({ minItems: 9, contains: string }, [1, 2])).to.eql([[], []]);
      expect(paths({ minItems: 9, contains: string, maxContains: 1 }, [1, 'a', 'b', 2])).to.eql([[], []]);
      expect(paths({ not: string }, 'a')).to.eql([[]]);
      expect(issues({ oneOf: [string, number, { minimum: 0 }, string] }, 1)).to.eql([
        [[], 'expected a value that fits only one of the alternatives'],
      ]);
    });

    it('does not call the fields of a failed branch unknown', () => {
      const schema = { anyOf: [object({ a: number, b: number }), { type: 'null' }], unevaluatedProperties: false };
      expect(paths(schema, { a: 1, b: '', c: 1 })).to.eql([['b'], ['c']]);
    });
  });

  describe('dialects', () => {
    it('reads the tuples, definitions and anchors of draft 07', () => {
      const schema = {
        $schema: 'http://json-schema.org/draft-07/schema#',
        items: [{ $ref: '#/definitions/a%20b' }, { $ref: '#n' }],
        additionalItems: false,
        definitions: { 'a b': string, n: { $id: '#n', ...number } },
      };
      expect(paths(schema, ['a', 1])).to.eql([]);
      expect(paths(schema, [1, 'a', 3])).to.have.deep.members([[], [0], [1]]);
    });

    it('resolves references by $id, $anchor and $dynamicAnchor', () => {
      const schema = {
        $id: 'https://example.com/root',
        $dynamicAnchor: 'node',
        $ref: 'tree',
        properties: { n: { $ref: 'tree#count' } },
        $defs: {
          tree: {
            $id: 'tree',
            $dynamicAnchor: 'node',
            properties: { next: { $dynamicRef: '#node' } },
            $defs: { count: { $anchor: 'count', ...number } },
          },
        },
      };
      expect(paths(schema, { n: 1, next: { n: 'x' } })).to.eql([['next', 'n']]);
    });

    it("takes OpenAPI's nullable, bounds, components and annotations", () => {
      const schema = {
        ...object({
          a: { type: 'string', enum: ['x'], nullable: true, xml: { attribute: true }, example: { $anchor: '!' } },
          b: { $ref: '#/components/schemas/B', nullable: true, 'x-xml': { name: 'B' } },
        }),
        id: 'thing',
        discriminator: { propertyName: 'a' },
        components: { schemas: { B: { type: 'number', minimum: 0, exclusiveMinimum: true } } },
      };
      expect(paths(schema, { a: null, b: null })).to.eql([]);
      expect(issues(schema, { a: 'x', b: 0 })).to.eql([[['b'], 'expected more than 0']]);
      expect(shape(schema).properties.b['x-xml']).to.eql({ name: 'B' });
    });

    it('checks the formats that it knows, and passes others without a word', () => {
      const { warn } = console;
      const said = [];
      console.warn = (...words) => said.push(words);
      try {
        expect(issues({ format: 'date' }, '2023-02-30')).to.eql([[[], 'expected the format date']]);
        expect(issues({ format: 'isbn', minimum: 1, unheardOf: 1 }, 'x')).to.eql([]);
      } finally {
        console.warn = warn;
      }
      expect(said).to.eql([]);
    });

    it('takes Unicode patterns, and those that are valid only without the flag', () => {
      expect(paths({ pattern: '^\\p{L}$' }, 'é')).to.eql([]);
      expect(paths({ pattern: '^a\\-b$' }, 'a-b')).to.eql([]);
    });
  });

  describe('an invalid schema', () => {
    const loop = { type: 'array' };
    loop.items = loop;
    const cases = {
      'a schema must be an object or a boolean': 'string',
      '"object" or "string" (at #/properties/a/type)': object({ a: { type: 'text' } }),
      'required must be a list (at #/$defs/unused/required)': { $defs: { unused: { required: true } } },
      'properties.a must be an object or a boolean': { properties: { a: 'string' } },
      '"(" is not a regular expression': { pattern: '(' },
      '"#/$defs/constructor" names no single schema': { $ref: '#/$defs/constructor', $defs: {} },
      'is not local, and nothing is fetched': { $ref: 'other.json' },
      '$schema must be draft 07 or 2020-12': { $schema: 'http://json-schema.org/draft-03/schema#' },
      'refers to itself for the same value': { anyOf: [{ $ref: '#' }] },
      'the schema contains itself': loop,
      formatMinimum: { formatMinimum: '2020-01-01' },
    };
    for (const [message, schema] of Object.entries(cases)) {
      it(`is a TypeError: ${message}`, () => {
        expect(() => jsonSchema(schema)).to.throw(TypeError, message);
      });
    }
  });

  describe('defaults', () => {
    it('fills a copy, and shares no default between values', () => {
      const { validate } = jsonSchema({ items: object({ tags: { default: [] } }) })['~standard'];
      const input = [{}, {}];
      const { value } = validate(input);
      expect([input, value]).to.eql([
        [{}, {}],
        [{ tags: [] }, { tags: [] }],
      ]);
      expect(value[0].tags).not.to.equal(value[1].tags);
    });

    it('fills those of the branch that fits, through references and maps', () => {
      const branch = (k) => object({ k: { const: k }, [k]: { $ref: '#/$defs/one' } });
      const schema = {
        additionalProperties: { anyOf: [{ type: 'null' }, { oneOf: [branch('a'), branch('b')] }] },
        $defs: { one: { default: 1 } },
      };
      expect(validate(schema, { x: { k: 'b' }, y: null })).to.eql({ value: { x: { k: 'b', b: 1 }, y: null } });
    });
  });

  describe('names that objects inherit', () => {
    for (const name of ['__proto__', 'constructor', 'valueOf', 'toString']) {
      it(`treats ${name} as any other key`, () => {
        const strict = { ...object({ [name]: number }), additionalProperties: false };
        expect(paths(strict, { [name]: 1 })).to.eql([]);
        expect(issues(strict, { [name]: 'x' })).to.eql([[[name], 'expected a number']]);
        expect(issues(strict, {})).to.eql([[[name], 'expected a value']]);
        expect(paths({ properties: { a: true }, additionalProperties: false }, { [name]: 1 })).to.eql([[name]]);
        expect(paths({ uniqueItems: true }, [{ [name]: [] }, { [name]: [] }])).to.eql([[]]);
        const { value } = validate(object({ [name]: { default: { a: 1 } } }), {});
        expect(Object.entries(value)).to.eql([[name, { a: 1 }]]);
      });
    }
  });

  describe('numbers and dates', () => {
    it('judges long integers exactly', () => {
      const long = 2n ** 53n + 1n;
      expect(validate({ type: 'integer' }, long)).to.eql({ value: long });
      expect(paths({ maximum: 2 ** 53 }, long)).to.eql([[]]);
      expect(paths({ multipleOf: 2 }, long)).to.eql([[]]);
      expect(paths({ enum: [long], minimum: long }, long)).to.eql([]);
      expect(paths({ uniqueItems: true }, [long, long - 1n])).to.eql([]);
      expect(paths({ const: 12 }, 12n)).to.eql([]);
    });

    it('judges multiples as decimals', () => {
      expect(paths({ items: { multipleOf: 0.01 } }, [19.99, 0.07, 1e21, 0.001, 1e-7])).to.eql([[3], [4]]);
    });

    it('takes a default date with no zone for UTC, whatever the zone of the machine', () => {
      const { TZ } = process.env;
      process.env.TZ = 'Asia/Tokyo';
      try {
        for (const text of ['2024-03-04T00:00', '2024-03-04 00:00:00.0', '4 Mar 2024', 'Mon, 4 Mar 2024 01:00 +0100']) {
          const schema = object({ day: { type: 'string', format: 'js-date', default: text } });
          expect(validate(schema, {}).value, text).to.eql({ day: new Date('2024-03-04') });
        }
      } finally {
        if (TZ === undefined) delete process.env.TZ;
        else process.env.TZ = TZ;
      }
    });

    it('tells the reader of bigints and Dates only where a format opts in', () => {
      const schema = object({
        a: { type: ['integer', 'null'], format: 'bigint', default: 1 },
        b: { type: 'string', format: 'js-date', default: '2024-03-04' },
        c: { type: 'string', format: 'date-time', default: '2024-03-04T05:06:07Z' },
      });
      expect(Object.values(shape(schema).properties).map(({ type }) => type)).to.eql([
        ['bigint', 'null'],
        'date',
        'string',
      ]);
      expect(validate(schema, {}).value).to.eql({ a: 1n, b: new Date('2024-03-04'), c: '2024-03-04T05:06:07Z' });
    });
  });

  it('refuses a target that it cannot convert to', () => {
    expect(() => jsonSchema({})['~standard'].jsonSchema.input({ target: 'draft-04' })).to.throw(TypeError, 'draft-04');
  });

  it('accepts what plain Ajv accepts, and gives an issue for all else', () => {
    const scalar = fc.constantFrom('a', 'b', 0, 1, 1.5, null);
    const key = fc.constantFrom('k', 'x');
    const { schema, value } = fc.letrec((tie) => {
      const some = fc.array(tie('schema'), { minLength: 1, maxLength: 3 });
      const tagged = fc.tuple(scalar, tie('schema'), fc.subarray(['k', 'x']), fc.boolean());
      const branch = tagged.map(([k, x, required, typed]) => ({
        ...(typed && { type: 'object' }),
        properties: { k: { const: k }, x },
        required,
      }));
      const branches = fc.array(fc.oneof(branch, branch, tie('schema')), { minLength: 2, maxLength: 3 });
      return {
        schema: fc.oneof(
          { maxDepth: 2 },
          fc.constantFrom(true, false, string, number, { type: 'integer' }, { minimum: 1 }, { enum: ['a', 1] }),
          fc.record({ anyOf: branches, oneOf: branches, allOf: some }, { requiredKeys: [] }),
          fc.record({ if: tie('schema'), then: tie('schema'), propertyNames: tie('schema') }),
          fc.record({ items: tie('schema'), contains: tie('schema'), not: tie('schema') }, { requiredKeys: [] }),
        ),
        value: fc.oneof(
          { maxDepth: 2 },
          scalar,
          fc.array(tie('value'), { maxLength: 2 }),
          fc.dictionary(key, tie('value')),
        ),
      };
    });
    const ajv = new Ajv2020({ strict: false, allErrors: true, validateSchema: false });
    const property = fc.property(schema, fc.array(value, { minLength: 20, maxLength: 20 }), (schema, values) => {
      const { validate } = jsonSchema(schema)['~standard'];
      for (const value of values) expect(validate(value).issues?.length > 0).to.equal(!ajv.validate(schema, value));
    });
    fc.assert(property, { seed: 5, numRuns: 100 });
  });
});
