import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { expect } from 'chai';
import * as v from 'valibot';
import { z } from 'zod';
import { load } from '../../src/index.js';
import { modelOf, reads } from '../support/reading.js';

const fromGerman = (it) => (typeof it === 'string' ? Number(it.replaceAll('.', '').replace(',', '.')) : it);
const german = z.preprocess(fromGerman, z.number());
const orZero = (schema = z.number()) => z.preprocess((it) => it ?? 0, schema);
const unchanged = (schema) => z.preprocess((it) => it, schema);

/** Reads one record whose only field is `p`. */
function gives(p, content, value) {
  reads(`<r><i>${content}</i></r>`, [value === undefined ? {} : { p: value }], { schema: z.object({ p }) });
}

describe('a preprocess function', () => {
  describe('gets the text as written', () => {
    const positions = {
      'a field': [german, '<p> 1.234 </p>', 1234],
      'an optional field': [german.optional(), '<p>1.234</p>', 1234],
      'a nullable field': [german.nullable().default(1), '<p>1.234</p>', 1234],
      'a field with an id': [german.meta({ id: 'price' }).describe('net'), '<p>1.234</p>', 1234],
      'a list': [z.array(german), '<p>1.234</p><p>2.000</p>', [1234, 2000]],
      'a tuple': [z.tuple([german, z.number()]), '<p>1.234</p><p>1.234</p>', [1234, 1.234]],
      'a map': [z.record(z.string(), german), '<p a="1.234"/>', { a: 1234 }],
      'a union': [z.array(z.union([german, z.boolean()])), '<p>1.234</p><p>true</p>', [1234, true]],
      'a lazy schema': [z.lazy(() => german), '<p>1.234</p>', 1234],
      'a pipe from a transform': [z.transform(fromGerman).pipe(z.number()), '<p>1.234</p>', 1234],
      'a bigint': [z.preprocess((it) => BigInt(`0x${it}`), z.bigint()), '<p>010</p>', 16n],
      'a date': [
        z.preprocess((it) => new Date(`${it}T12:00Z`), z.date()),
        '<p>2024-03-04</p>',
        new Date('2024-03-04T12:00Z'),
      ],
      'a field that then coerces': [
        z.preprocess((it) => String(it).replace('.', ''), z.coerce.number()),
        '<p>1.234</p>',
        1234,
      ],
      'a field with a word for null': [
        z.preprocess((it) => (it === '0' ? null : it), z.number().nullable()),
        '<p>0</p>',
        null,
      ],
    };
    for (const [position, [schema, content, value]] of Object.entries(positions)) {
      it(`in ${position}`, () => gives(schema, content, value));
    }

    it('as the whole record', () => reads('<r><i>1.234</i></r>', [1234], { schema: german }));

    it('at any depth of a recursive schema', () => {
      const schema = z.object({
        p: german,
        n: orZero(),
        get i() {
          return schema.optional();
        },
      });
      reads('<r><j p="1.000" n="1"><i p="2.000" n="2"/></j></r>', [{ p: 1000, n: 1, i: { p: 2000, n: 2 } }], {
        schema,
      });
    });

    it('but not empty text, which stays absent', () => {
      gives(german.optional(), '<p> </p>', undefined);
      gives(german.nullable(), '<p/>', null);
    });

    it('but not an integer that a number cannot hold, which keeps its warning', () => {
      reads('<r><i>«model/precision-loss»9007199254740993</i></r>', [2 ** 53], { schema: orZero() });
    });
  });

  describe('gets the converted value', () => {
    const reasons = {
      'leaves the text as it is': [orZero(), 5],
      'throws at text': [z.preprocess((it) => Number(it.toFixed(0)), z.number()), 5],
      'makes NaN of text': [z.preprocess((it) => (Number.isFinite(it) ? it : NaN), z.number()), 5],
      'raises an issue at text': [
        z.preprocess((it, context) => (it === 5 ? it : context.addIssue('no')), z.number()),
        5,
      ],
      'has a catch around it': [orZero().catch(-1), 5],
      'has a catch behind it': [orZero(z.number().catch(-1)), 5],
      'is a branch beside a string': [z.union([orZero(), z.string()]), 5],
      'leads to a union with a string': [unchanged(z.union([z.number(), z.string()])), 5],
      'leads to a literal': [unchanged(z.literal([5, 6])), 5],
      'leads to a bigint': [unchanged(z.bigint()), 5n],
      'leads to another such function': [unchanged(orZero()), 5],
    };
    for (const [reason, [schema, value]] of Object.entries(reasons)) {
      it(`if it ${reason}`, () => gives(schema, '<p>5</p>', value));
    }

    it('if text would be coerced to a boolean', () => gives(unchanged(z.coerce.boolean()), '<p>false</p>', false));

    it('on the side of an intersection, without taking it from the other side', () => {
      const schema = z.intersection(unchanged(z.object({ a: z.number() })), z.object({ a: z.number(), b: z.number() }));
      gives(schema, '<p a="1" b="2"/>', { a: 1, b: 2 });
    });

    it('only where that is needed, and refinements run once', async () => {
      const calls = [];
      const noting = (change) => (it) => (calls.push(it), change(it));
      const schema = z
        .object({
          p: z.preprocess(noting(fromGerman), z.number()),
          n: z.preprocess(
            noting((it) => it),
            z.number(),
          ),
        })
        .refine(() => calls.push('refined'));
      const { nodes } = await load('<r><i p="1.234" n="5"/></r>', modelOf({ schema }));
      expect([nodes.item, calls]).to.deep.equal([[{ p: 1234, n: 5 }], ['1.234', '5', 5, 'refined']]);
    });

    it('if it is asynchronous too', async () => {
      const schema = z.object({
        p: z.preprocess(async (it) => fromGerman(it), z.number()),
        n: z.preprocess(async (it) => Number(it.toFixed(0)), z.number()),
      });
      const { nodes } = await load('<r><i p="1.234" n="5.2"/></r>', modelOf({ schema }));
      expect(nodes.item).to.deep.equal([{ p: 1234, n: 5 }]);
    });

    it('and its error ends the read if it throws at that too', async () => {
      const schema = z.preprocess(() => expect.fail('broken'), z.number());
      expect(await load('<r><i>1</i></r>', modelOf({ schema })).catch(String)).to.include('broken');
    });
  });

  describe('on an object or a list', () => {
    const line = z.object({ price: z.number(), count: z.number() });

    it('has only the parts converted that it leaves as text', () => {
      const inPlace = (it) => Object.assign(it, { price: fromGerman(it.price) });
      gives(z.preprocess(inPlace, line), '<p price="1.234" count="2"/>', { price: 1234, count: 2 });
      const kept = (all) => all.filter(({ price }) => price !== '-').map(inPlace);
      const content = '<p price="-" count="1"/><p price="1.234" count="2"/>';
      gives(z.preprocess(kept, z.array(line)), content, [{ price: 1234, count: 2 }]);
    });

    it('may move parts about', () => {
      const schema = z.object({ old: z.number().optional(), now: z.number() });
      gives(
        z.preprocess(({ old }) => ({ now: old }), schema),
        '<p old="2"/>',
        { now: 2 },
      );
    });

    it('has the branch of a union chosen by its converted tag', () => {
      const branches = [z.object({ k: z.literal(1), a: z.number() }), z.object({ k: z.literal(2), b: z.number() })];
      gives(unchanged(z.discriminatedUnion('k', branches)), '<p k="2" b="3"/>', { k: 2, b: 3 });
    });

    it('may split one text into a list', () => {
      const split = (it) => (typeof it === 'string' ? it.split(',') : it);
      gives(z.preprocess(split, z.array(z.string())), '<p>a,b</p>', ['a', 'b']);
      gives(
        z.preprocess((it) => it.split(' ').map(fromGerman), z.array(z.number())),
        '<p>1.000 2</p>',
        [1000, 2],
      );
    });

    it('keeps a list of one if it expects a list', () => {
      for (const change of [(it) => [...new Set(it)], (it) => (Array.isArray(it) ? it : [])]) {
        gives(z.preprocess(change, z.array(z.string())), '<p>ab</p>', ['ab']);
      }
    });
  });

  describe('in JSON', () => {
    it('gets the string of a date first', () => {
      const noon = z.preprocess((it) => new Date(`${it}T12:00Z`), z.date());
      reads('["2024-03-04"]', [new Date('2024-03-04T12:00Z')], { schema: noon });
      reads('["2024-03-04"]', [new Date('2024-03-04')], { schema: unchanged(z.date()) });
      reads('[5]', [5n], { schema: unchanged(z.bigint()) });
    });

    it('has no string made a number', () => reads('[«model/type»"5"]', [], { schema: orZero() }));
  });

  it('has a fault told by its kind, with the text as written', () => {
    const schema = z.preprocess(fromGerman, z.number().max(1000));
    const { diagnostics } = reads('<r><i>«model/invalid»1.234,5</i><i>«model/type»x</i></r>', [], { schema });
    expect(diagnostics.map(({ value }) => value)).to.deep.equal(['1.234,5', 'x']);
  });

  it("leaves the user's schema as it was", () => {
    const schema = orZero();
    reads('<r><i>5</i></r>', [5], { schema });
    expect(schema.safeParse('5').success).to.equal(false);
  });
});

describe('other ways to convert in a schema', () => {
  it('get the text in valibot and arktype', () => {
    const valibot = toStandardJsonSchema(v.pipe(v.unknown(), v.transform(fromGerman), v.number()));
    for (const schema of [valibot, type('unknown').pipe(fromGerman, type('number'))]) {
      reads('<r><i>1.234</i></r>', [1234], { schema });
    }
  });

  it('get the text in z.stringbool', () => gives(z.array(z.stringbool()), '<p>yes</p><p>0</p>', [true, false]));

  it('get the converted value in z.coerce', () => gives(z.coerce.boolean(), '<p>false</p>', false));
});
