import { expect } from 'chai';
import { z } from 'zod';
import { jsonSchema } from '../../../src/json-schema/index.js';
import { reads } from '../../support/reading.js';

const holding = (item) => z.object({ '#children': z.array(item) });
const of = (...children) => ({ '#children': children });
const binds = (schema, body, values, options) => reads(`<r>${body}</r>`, values, { schema, options });

describe('the field #children', () => {
  const entry = z.union([z.object({ key: z.string() }), z.object({ integer: z.number() })]);

  it('reads a plist, in order and to any depth', () => {
    const nested = z.lazy(() => plist);
    const others = [z.object({ true: z.literal('') }), z.object({ dict: nested }), z.object({ array: nested })];
    const plist = holding(z.union([...entry.options, ...others]));
    const body = '<dict>\n<key>a</key><array><integer>1</integer><dict/></array>\n<key>b</key><true/></dict>';
    binds(plist, body, [of({ key: 'a' }, { array: of({ integer: 1 }, { dict: of() }) }, { key: 'b' }, { true: '' })]);
  });

  it('has the text that is not blank, and any child where the items are maps or anything', () => {
    const body = '<p>a &amp;<![CDATA[ b]]><!--c--> <i n="1">x</i> <i>y</i>z</p>';
    const children = [{ '#text': 'a & b ' }, { i: { '@n': '1', '#text': 'x' } }, { i: 'y' }, { '#text': 'z' }];
    for (const item of [z.unknown(), z.record(z.string(), z.unknown())]) binds(holding(item), body, [of(...children)]);
    binds(holding(z.record(z.string(), z.number())), '<p> 1 <a>2</a></p><p>3</p>', [
      of({ '#text': 1 }, { a: 2 }),
      of({ '#text': 3 }),
    ]);
    binds(holding(z.object({ '#text': z.string() })), '<p> a </p>', [of({ '#text': 'a' })], { trim: true });
  });

  it('stands beside other fields, which may read the same children', () => {
    const schema = z.strictObject({ id: z.number(), key: z.string(), '#children': z.array(entry).optional() });
    binds(schema, '<i id="1"><key>k</key><integer>2</integer></i><i id="2" key="l"/>', [
      { id: 1, key: 'k', ...of({ key: 'k' }, { integer: 2 }) },
      { id: 2, key: 'l' },
    ]);
  });

  it('tells steps of one name apart by their fields', () => {
    const step = (kind, value) => z.object({ step: z.object({ kind: z.literal(kind), value }) });
    const schema = holding(z.union([step('say', z.string()), step('wait', z.number())]));
    binds(schema, '<i><step kind="wait" value="1"/><step kind="say" value="1"/></i>', [
      of({ step: { kind: 'wait', value: 1 } }, { step: { kind: 'say', value: '1' } }),
    ]);
  });

  it('makes a lone element an item, not a wrapper', () => {
    binds(z.object({ dict: z.array(holding(entry)) }), '<i><dict><key>a</key></dict></i>', [
      { dict: [of({ key: 'a' })] },
    ]);
  });

  it('blames the child at fault', () => {
    for (const schema of [holding(entry), jsonSchema(z.toJSONSchema(holding(entry), { io: 'input' }))]) {
      const { diagnostics } = binds(schema, '<i><key/><integer>«model/type»x</integer></i>', []);
      expect(diagnostics[0].path).to.equal('/#children/1/integer');
    }
    binds(holding(entry), '<i><key/>«model/unknown-field»«model/invalid»<real>1</real></i>', []);
  });
});
