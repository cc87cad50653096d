import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { expect } from 'chai';
import * as v from 'valibot';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { jsonSchema } from '../../src/json-schema/index.js';
import { planOf } from '../../src/model/plans/standard-schema.js';
import { reads } from '../support/reading.js';

const [string, number, boolean] = ['string', 'number', 'boolean'].map((type) => ({ type }));
const object = (properties) => ({ type: 'object', properties });
const tagged = (kind) => ({ properties: { kind: { const: kind } }, required: ['kind'] });

/** Each key is a record in XML, and must be read as its value. */
function readsAs(schema, records) {
  const standard = '~standard' in schema ? schema : jsonSchema(schema);
  reads(`<r>${Object.keys(records).join('')}</r>`, Object.values(records), { schema: standard });
}

describe('a part that cannot be written as JSON Schema', () => {
  const parts = {
    'a bigint in catch': z.bigint().catch(0n),
    'a bigint in examples': z.bigint().meta({ examples: [1n] }),
    'a bigint in a default': z.bigint().default(1n),
    'a default that throws': z.bigint().default(() => expect.fail('needed')),
    'an id that is used twice': z.union([z.bigint().meta({ id: 'x' }), z.boolean().meta({ id: 'x' })]),
    'a part from zod/mini': mini.pipe(mini.string(), mini.transform(BigInt)),
  };
  for (const [name, part] of Object.entries(parts)) {
    it(`costs no other part: ${name}`, () => {
      const schema = z.object({
        n: part,
        d: z.date().meta({ xml: { name: 'D' } }),
        get i() {
          return z.array(schema).optional();
        },
      });
      const record = { n: 5n, d: new Date('2024-03-04') };
      readsAs(schema, { '<j n="5" D="2024-03-04"><i n="5" D="2024-03-04"/></j>': { ...record, i: [record] } });
    });
  }

  it('is no trouble in valibot or arktype', () => {
    const valibot = v.object({ a: v.optional(v.bigint(), 1n), b: v.literal(2n), c: v.picklist([3n, 4n]) });
    for (const schema of [toStandardJsonSchema(valibot), type({ a: ['bigint', '=', 1n], b: '2n', c: '3n | 4n' })]) {
      readsAs(schema, { '<i a="5" b="2" c="4"/>': { a: 5n, b: 2n, c: 4n } });
    }
  });
});

describe('a reference', () => {
  it('is followed below an $id, and with a % in its name', () => {
    const share = z.number().meta({ id: '100%' });
    readsAs(z.object({ a: z.object({ b: share }).meta({ $id: 'a' }) }), { '<i><a b="1"/></i>': { a: { b: 1 } } });
  });

  it('is relative to the nearest $id, in a schema of any library', () => {
    const inner = { $id: 'inner', $ref: '#/$defs/n', $defs: { n: number } };
    const shape = () => ({ ...object({ a: inner }), $defs: { n: string } });
    const validate = (value) => ({ value });
    readsAs(
      { '~standard': { version: 1, vendor: 'mine', validate, jsonSchema: { input: shape } } },
      { '<i a="1"/>': { a: 1 } },
    );
  });
});

describe('an intersection', () => {
  const [x, y] = [object({ x: number }), object({ y: number })];

  it('keeps the nested fields of both sides', () => {
    const record = { '<i><a x="1" y="2"/></i>': { a: { x: 1, y: 2 } } };
    readsAs({ allOf: [object({ a: x }), object({ a: y })] }, record);
    const sides = ['x', 'y'].map((key) => v.object({ a: v.object({ [key]: v.number() }) }));
    readsAs(toStandardJsonSchema(v.intersect(sides)), record);
  });

  it('keeps them in lists, tuples and maps', () => {
    const side = (item) =>
      object({ l: { items: item }, t: { prefixItems: [item] }, m: { additionalProperties: item } });
    const both = { x: 1, y: 2 };
    readsAs(
      { allOf: [side(x), side(y)] },
      {
        '<i><l x="1" y="2"/><t x="1" y="2"/><t>z</t><m><k x="1" y="2"/></m></i>': {
          l: [both],
          t: [both, 'z'],
          m: { k: both },
        },
      },
    );
  });

  it('takes the type that both sides allow, and the annotations of either', () => {
    const sides = [
      object({ a: string, b: number }),
      object({ a: { type: ['number', 'string'] }, b: { xml: { name: 'B' } } }),
    ];
    readsAs({ allOf: sides }, { '<i a="1" B="2"/>': { a: '1', b: 2 } });
  });

  it('may be recursive on both sides', () => {
    const side = (key) => object({ [key]: number, n: { $ref: `#/$defs/${key}` } });
    const schema = { allOf: [{ $ref: '#/$defs/x' }, { $ref: '#/$defs/y' }], $defs: { x: side('x'), y: side('y') } };
    readsAs(schema, { '<i><n><n x="1" y="2"/></n></i>': { n: { n: { x: 1, y: 2 } } } });
  });
});

describe('a condition', () => {
  it('has the fields read that only it names', () => {
    const condition = { properties: { n: { const: 1 } }, required: ['n'] };
    readsAs(
      { ...object({ a: string }), if: condition, then: { required: ['b'] }, else: { required: ['a'] } },
      { '<i n="1" b="x"/>': { n: 1, b: 'x' }, '<i n="2" a="x"/>': { n: 2, a: 'x' } },
    );
  });

  const conditions = {
    'a constant': [tagged('n'), 'kind="n"', 'kind="s"'],
    'a field being there': [{ required: ['kind'] }, 'kind="n"', ''],
    'a pattern': [{ properties: { kind: { pattern: '^n' } } }, 'kind="n"', 'kind="s"'],
    'a negation': [{ not: tagged('s') }, 'kind="n"', 'kind="s"'],
  };
  for (const [name, [condition, met, unmet]] of Object.entries(conditions)) {
    it(`decides a field's type by ${name}`, () => {
      readsAs(
        { ...object({ kind: string }), if: condition, then: object({ v: number }), else: object({ v: string }) },
        {
          [`<i ${met} v="1"/>`]: { kind: 'n', v: 1 },
          [`<i ${unmet} v="1"/>`]: { ...(unmet && { kind: 's' }), v: '1' },
        },
      );
    });
  }

  it('decides by a range, and in a chain', () => {
    const from = (minimum, v, otherwise) => ({
      if: { properties: { n: { minimum } } },
      then: object({ v }),
      else: otherwise,
    });
    readsAs(
      { ...object({ n: number }), ...from(20, string, from(10, boolean, object({ v: number }))) },
      {
        '<i n="20" v="1"/>': { n: 20, v: '1' },
        '<i n="10" v="1"/>': { n: 10, v: true },
        '<i n="0" v="1"/>': { n: 0, v: 1 },
      },
    );
  });

  it('adds to a nested object', () => {
    const schema = {
      ...object({ a: object({ x: number }) }),
      if: tagged('k'),
      then: object({ a: object({ y: number }) }),
    };
    readsAs(schema, { '<i kind="k"><a x="1" y="2"/></i>': { kind: 'k', a: { x: 1, y: 2 } } });
  });

  it('may be one of many on a tag, which do not multiply', () => {
    const allOf = Array.from({ length: 30 }, (_, i) => ({
      if: tagged(`k${i}`),
      then: object({ v: i % 2 ? string : number }),
    }));
    readsAs(
      { allOf },
      { '<i kind="k28" v="1"/>': { kind: 'k28', v: 1 }, '<i kind="k29" v="1"/>': { kind: 'k29', v: '1' } },
    );
    expect(planOf(jsonSchema({ allOf }), 'input').shapes).to.have.length(31);
  });

  it('may lead back to its own schema', () => {
    const schema = {
      ...object({ n: number }),
      if: tagged('k'),
      then: object({ v: { $ref: '#' } }),
      else: object({ v: string }),
    };
    readsAs(schema, { '<i kind="k"><v n="1" v="2"/></i>': { kind: 'k', v: { n: 1, v: '2' } } });
  });

  for (const keyword of ['dependentSchemas', 'dependencies']) {
    it(`may be written as ${keyword}`, () => {
      const schema = {
        ...object({ a: string }),
        [keyword]: { card: { ...object({ code: number }), required: ['code'] } },
      };
      readsAs(schema, { '<i card="x" code="1"/>': { card: 'x', code: 1 } });
    });
  }
});

describe('pattern properties', () => {
  it('each give the type of their own keys', () => {
    const schema = {
      patternProperties: { '^n': number, '^s': string, '^l': { items: number } },
      additionalProperties: boolean,
    };
    readsAs(schema, { '<i n1="1" s1="1" l1="1" other="1"/>': { n1: 1, s1: '1', l1: [1], other: true } });
    readsAs(type({ '[/^n/]': 'number', '[/^s/]': 'string' }), { '<i n1="1" s1="1"/>': { n1: 1, s1: '1' } });
  });

  it('all apply to a key that matches several, or is a field too', () => {
    const patternProperties = { '^a': object({ x: number }), z$: object({ y: number }), '^n': number };
    readsAs(
      { properties: { n: {} }, patternProperties },
      { '<i n="1"><az x="1" y="2"/></i>': { n: 1, az: { x: 1, y: 2 } } },
    );
  });

  it('tell dates from strings in JSON', () => {
    const schema = jsonSchema({ patternProperties: { '^d': { type: 'string', format: 'js-date' }, '^s': string } });
    reads('[{"d":"2024-03-04","s":"2024-03-04"}]', [{ d: new Date('2024-03-04'), s: '2024-03-04' }], { schema });
  });
});
