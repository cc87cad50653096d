import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { expect } from 'chai';
import * as v from 'valibot';
import { z } from 'zod';
import { createParser, defineModel, load } from '../../src/index.js';
import { KeyMap } from '../../src/model/keys.js';
import { eventsOf, modelOf, reads } from '../support/reading.js';

describe('defineModel', () => {
  const mistakes = [
    [{}, /at least one type/],
    [{ a: z.string() }, /type "a": a type must be/],
    [{ a: { selector: '/a' } }, /unknown setting "selector"; did you mean "select"/],
    [{ a: { select: { xlm: '/a' } } }, /unknown format "xlm"/],
    [{ a: { select: '/a' }, b: {} }, /type "b": select is needed/],
    [{ a: { schema: { type: 'object' } } }, /jsonSchema/],
    [{ a: { references: { b: 'c' } } }, /"c", which is not in the model/],
    [{ a: { schema: z.object({ id: z.string() }), key: 'Id' } }, /no field "Id"; did you mean "id"/],
    [{ a: { references: { b: 'a' } } }, /which has no key/],
  ];
  for (const [definition, message] of mistakes) {
    it(`refuses a mistake: ${message.source}`, () =>
      expect(() => defineModel(definition)).to.throw(TypeError, message));
  }
});

describe('a schema', () => {
  it('with no JSON Schema reads JSON, and for XML names the fix', () => {
    const schema = v.object({ n: v.number(), s: v.string() });
    reads('[{"n": 1, "s": ""}, «model/missing-field»{"n": «model/type»"x"}]', [{ n: 1, s: '' }], { schema });
    expect(() => eventsOf(['<r/>'], modelOf({ schema }))).to.throw(TypeError, /toStandardJsonSchema/);
    expect(() => createParser(modelOf({ schema }), {}, { format: 'xml' })).to.throw(TypeError, /toStandardJsonSchema/);
  });

  it('does not take what every object inherits for a field', () => {
    const schema = z.object({ constructor: z.string().optional() });
    reads('[{}, {"constructor": "x"}]', [{}, { constructor: 'x' }], { schema });
    reads('<r><i/></r>', [{}], { schema });
  });

  it('may make the field that is the key', () => {
    const types = { item: { schema: z.object({ a: z.string() }).transform(({ a }) => ({ id: a })), key: 'id' } };
    reads('[{"a": "x"}, «model/duplicate-key»{"a": "x"}]', [{ id: 'x' }], { types });
  });

  it('of valibot may make the key too, and may have any number of issues', async () => {
    const schema = toStandardJsonSchema(
      v.pipe(
        v.object({ a: v.string() }),
        v.transform(({ a }) => ({ id: a })),
      ),
    );
    reads('[{"a": "x"}]', [{ id: 'x' }], { types: { item: { schema, key: 'id' } } });
    const union = v.union([v.array(v.string()), v.number()]);
    expect((await load(`[[${'1,'.repeat(140_000)}1]]`, modelOf({ schema: union }))).rejected).to.have.length(1);
  });

  it('may be a union of lists, also a recursive one', () => {
    const d = z.union([z.array(z.number()), z.array(z.date()), z.array(z.lazy(() => d))]);
    const date = new Date('2024-03-04T00:00:00Z');
    reads('[["2024-03-04"], [[1]]]', [[date], [[1]]], { schema: d });
    reads('<r><i><d>2024-03-04</d></i></r>', [[date]], { schema: d });
  });

  it('runs its transforms once for each clean record', async () => {
    let runs = 0;
    const schema = z.object({ n: z.number().transform((n) => n + ++runs) });
    expect((await load('<r><i n="10"/><i n="20"/></r>', modelOf({ schema }))).nodes.item).to.deep.equal([
      { n: 11 },
      { n: 22 },
    ]);
  });

  it('runs asynchronous refinements and transforms once too', async () => {
    let runs = 0;
    const n = z.number().refine(async () => ++runs);
    const schema = z.object({ n, s: z.string().transform((s) => s + ++runs) });
    expect((await load('<r><i n="1" s="a"/><i n="2" s="b"/></r>', modelOf({ schema }))).summary.nodes).to.equal(2);
    expect(runs).to.equal(4);
  });

  it('whose library cannot give its shape says why, for XML', () => {
    const jsonSchema = { input: () => expect.fail('too odd') };
    const schema = { '~standard': { version: 1, vendor: 'mine', validate: (value) => ({ value }), jsonSchema } };
    expect(() => eventsOf(['<r/>'], modelOf({ schema }))).to.throw(TypeError, 'too odd');
  });

  it('may be asynchronous, but not for createParser', async () => {
    const model = modelOf({ schema: z.number().refine(async (n) => n > 1, 'too small') });
    const { nodes, diagnostics } = await load('[1, 2]', model);
    expect([nodes.item, diagnostics[0].message]).to.deep.equal([[2], 'item is not valid: too small, found 1']);
    expect(() => eventsOf(['[1]'], model)).to.throw(TypeError, /asynchronous/);
  });

  it('has a refinement of the whole record blamed where its path says', () => {
    const schema = z
      .object({ a: z.number().optional(), b: z.number() })
      .refine(({ a, b }) => a < b, { path: ['a'], error: 'must be less than b' });
    const { diagnostics } = reads('[{"b": 1, "a": «model/invalid»2}, «model/invalid»{"b": 1}]', [], { schema });
    expect(diagnostics[1].message).to.equal('a is not valid: must be less than b');
  });

  it('that is strict has each unknown key reported by itself, in few words', () => {
    const { diagnostics } = reads('[{«model/invalid»"a": 1, «model/invalid»"b": 2}]', [], {
      schema: z.strictObject({}),
    });
    expect(diagnostics[1].message).to.equal('b is not valid: the schema allows no such field');
  });

  it('has a value of the wrong type reported once, whatever other rules it breaks', () => {
    reads('[«model/type»"x"]', [], { schema: z.array(z.string()).min(3) });
  });
});

describe('the map of keys', () => {
  it('spreads its entries over several maps, and finds them in all', () => {
    const map = new KeyMap(2);
    for (const key of 'abcde') map.add(key, key.toUpperCase());
    map.delete('b');
    expect([...'abcde'].map((key) => map.get(key))).to.deep.equal(['A', undefined, 'C', 'D', 'E']);
    expect([...map.values()]).to.have.members([...'ACDE']);
  });
});
