import { expect } from 'chai';
import { z } from 'zod';
import { eventsOf, modelOf, reads, sorted } from '../../support/reading.js';

const strings = z.array(z.string());
const XSI = 'xmlns:s="http://www.w3.org/2001/XMLSchema-instance"';

/** Reads the children of a root by an object schema. */
const binds = (shape, body, values, options) =>
  reads(`<r ${XSI}>${body}</r>`, values, { schema: shape.parse ? shape : z.object(shape), options });

describe('XML fields', () => {
  it('come from an attribute or a child, and both can be had', () => {
    binds({ a: z.string(), b: z.string() }, '<i a="1"><b>2</b></i>', [{ a: '1', b: '2' }]);
    binds({ '@id': z.string(), id: z.string() }, '<i id="1"><id>2</id></i>', [{ '@id': '1', id: '2' }]);
    binds({ id: z.string() }, '<i id="1">«model/repeated-field»<id>2</id></i>', []);
  });

  it('keep strings as written, unless trim is set', () => {
    binds({ a: z.string(), b: z.string() }, '<i a=" 007 "><b/></i>', [{ a: ' 007 ', b: '' }]);
    binds({ a: z.string() }, '<i a=" 007 "/>', [{ a: '007' }], { trim: true });
  });

  it('take decimal numbers only', () => {
    binds(z.number(), '<i>+1.50</i><i> -.5e1 </i><i>007</i>', [1.5, -5, 7]);
    for (const text of ['0x10', '1,5', 'NaN', 'Infinity', '1e999', '1 000'])
      binds(z.number(), `<i>\n «model/type»${text}</i>`, []);
    binds(z.number(), '«model/type»<i/><i><![CDATA[«model/type»x]]></i>«model/type»<i><b>1</b><b>2</b></i>', []);
  });

  it('take booleans in any case, enums trimmed, and long integers exactly', () => {
    const shape = { a: z.boolean(), b: z.boolean(), c: z.enum(['x']), d: z.bigint(), e: z.literal([1, 2]) };
    binds(shape, '<i a="TRUE" b="0" c=" x " d="-9007199254740993" e="2"/>', [
      { a: true, b: false, c: 'x', d: -9007199254740993n, e: 2 },
    ]);
    binds(z.number(), '<i>«model/precision-loss»9007199254740993</i>', [9007199254740992]);
  });

  it('are absent where empty, and null where nil', () => {
    binds(
      { a: z.boolean().optional(), b: z.date().nullable(), c: z.enum(['x']).default('x') },
      '<i a="" b=" " c=""/>',
      [{ b: null, c: 'x' }],
    );
    binds({ a: z.number() }, '<i><a>1</a></i>«model/missing-field»<i><a/></i>', [{ a: 1 }]);
    binds(
      { a: z.object({ b: z.string() }).nullable(), l: strings.nullable() },
      '<i><a s:nil="1"/><l s:nil="true"/></i>',
      [{ a: null, l: null }],
    );
    binds({ a: z.string() }, '<i>«model/type»<a s:nil="true"/></i>', []);
  });

  it('give the text and the markup of mixed content', () => {
    const shape = { '#text': z.string(), n: z.number() };
    binds(shape, '<i>a <b>b<c>c</c></b><n>1</n> d</i>', [{ '#text': 'a bc d', n: 1 }]);
    binds({ '#xml': z.string() }, '<i>a<!--c--><b x="1"/>&lt;</i><i/>', [
      { '#xml': 'a<!--c--><b x="1"/>&lt;' },
      { '#xml': '' },
    ]);
  });

  it('refuse text where an object is meant', () => {
    binds({ a: z.object({ b: z.string().optional() }) }, '<i><a>«model/type»text</a></i><i><a/></i>', [{ a: {} }]);
  });

  it('mention what they drop, once', () => {
    const body =
      '<i «model/unknown-field»x="1" s:type="t"><a «model/unknown-field»unit="g">1</a>«model/unknown-field»<y/></i><i x="2"><a>2</a></i>';
    const { diagnostics } = binds({ a: z.number() }, body, [{ a: 1 }, { a: 2 }]);
    expect(diagnostics.map(({ path }) => path)).to.deep.equal(['/x', '/a/@unit', '/y']);
  });

  it('leave an unknown name for a strict schema to refuse, at that name', () => {
    binds(z.strictObject({ a: z.string() }), '<i a="1" «model/invalid»b="2">«model/invalid»<c/></i>', []);
  });
});

describe('XML lists', () => {
  const points = z.array(z.object({ x: z.number() }));

  it('are arrays from none, one or many', () => {
    binds({ t: strings, o: strings.optional() }, '<i/><i t="a"/><i><t>a</t><o>c</o><t>b</t></i>', [
      { t: [] },
      { t: ['a'] },
      { t: ['a', 'b'], o: ['c'] },
    ]);
  });

  it('tell a wrapper from a lone item', () => {
    const one = [{ p: [{ x: 1 }] }];
    for (const body of ['<p x="1"/>', '<p><x>1</x></p>', '«model/guessed-wrapper»<p n="1"><any x="1"/></p>'])
      binds({ p: points }, `<i>${body}</i>`, one);
  });

  it('follow the annotation where there is one', () => {
    binds({ t: strings.meta({ xml: { wrapped: false } }) }, '<i><t/></i><i><t><b>x</b></t></i>', [
      { t: [''] },
      { t: ['x'] },
    ]);
    binds({ p: points.meta({ xml: { wrapped: true } }) }, '<i><p><x x="1"/></p></i>', [{ p: [{ x: 1 }] }]);
    binds(
      { tags: z.array(z.string().meta({ xml: { name: 'tag' } })) },
      '<i><tag/></i><i><tags><tag>a</tag></tags></i>',
      [{ tags: [''] }, { tags: ['a'] }],
    );
  });

  it('nest, and may be tuples or whole records', () => {
    binds(
      { m: z.array(z.array(z.number())) },
      '<i>«model/guessed-wrapper»<m><row><c>1</c><c>2</c></row><row/></m></i>',
      [{ m: [[1, 2], []] }],
    );
    binds(z.tuple([z.string(), z.number()]), '<i><a>1</a><b>1</b></i>', [['1', 1]]);
  });

  it('blame an item through its wrapper and a renamed field', () => {
    const shape = { 'a/b': points.meta({ xml: { name: 'list', wrapped: true } }) };
    const { diagnostics } = binds(
      shape,
      '<i><list><p x="1"/><p x="«model/type»?"/>«model/missing-field»<p/></list></i>',
      [],
    );
    expect(diagnostics.map(({ path }) => path)).to.deep.equal(['/a~1b/1/x', '/a~1b/2/x']);
  });
});

describe('a recursive XML record', () => {
  it('may be as deep as the default limit, and is refused past what the stack holds', () => {
    const tree = z.object({
      get c() {
        return z.array(tree);
      },
    });
    const input = `<r>${'<c>'.repeat(999)}${'</c>'.repeat(999)}</r>`;
    const { codes, nodes } = sorted(eventsOf([input], modelOf({ schema: tree })));
    expect([codes, nodes.length]).to.deep.equal([['model/guessed-wrapper'], 1]);
    const deeper = `<r>${'<c>'.repeat(50_000)}${'</c>'.repeat(50_000)}</r>`;
    const { diagnostics } = sorted(eventsOf([deeper], modelOf({ schema: tree }), { limits: { depth: 60_000 } }));
    expect(diagnostics[0].message).to.contain('call stack');
  });
});

describe('XML maps and unions', () => {
  it('fill a map from attributes and children', () => {
    binds(z.record(z.string(), z.number()), '<i a="1"><b>2</b></i><i><b>2</b>«model/repeated-field»<b>3</b></i>', [
      { a: 1, b: 2 },
    ]);
    binds(z.looseObject({ n: z.number() }), '<i n="1"><x>2</x><x>3</x></i>', [{ n: 1, x: ['2', '3'] }]);
  });

  it('tell a lone map from a wrapper of maps', () => {
    const shape = { m: z.array(z.record(z.string(), z.number())) };
    binds(shape, '<i><m><a>1</a></m></i><i>«model/guessed-wrapper»<m><e a="1"/><e b="2"/></m></i>', [
      { m: [{ a: 1 }] },
      { m: [{ a: 1 }, { b: 2 }] },
    ]);
  });

  it('take the first scalar that fits, but drop no digits', () => {
    binds(z.union([z.number(), z.string()]), '<i>1.50</i><i>007</i><i>x</i>', [1.5, '007', 'x']);
    binds(z.union([z.literal('n/a'), z.number(), z.bigint()]), '<i>n/a</i><i>9007199254740993</i>', [
      'n/a',
      9007199254740993n,
    ]);
  });

  it('take the object that fits, or the text', () => {
    const union = z.union([z.string(), z.object({ a: z.number() }), z.object({ b: z.number(), a: z.string() })]);
    binds(union, '<i>x</i><i a="1"/><i a="1" b="2"/>', ['x', { a: 1 }, { a: '1', b: 2 }]);
    binds({ v: z.union([z.string(), strings]) }, '<i><v>a</v></i><i><v>a</v><v>b</v></i>', [
      { v: 'a' },
      { v: ['a', 'b'] },
    ]);
  });

  it('blame the branch that was meant', () => {
    const union = z.discriminatedUnion('k', [
      z.object({ k: z.literal('a'), v: z.string() }),
      z.object({ k: z.literal('b'), v: z.number() }),
    ]);
    binds(union, '<i k="b" v="«model/type»x"/><i k="«model/invalid»c" v="1"/>', []);
  });
});

describe('XML namespaces', () => {
  it('need no ceremony where everything has a prefix', () => {
    const input =
      '<s:Envelope xmlns:s="soap"><s:Body><m:Item xmlns:m="shop" m:id="1"><m:name>x</m:name>«model/unknown-field»<s:name/></m:Item></s:Body></s:Envelope>';
    reads(input, [{ id: 1, name: 'x' }], {
      select: '/Envelope/Body/Item',
      schema: z.object({ id: z.number(), name: z.string() }),
    });
  });

  it('match by URI where the options or an annotation give one, and else by prefix', () => {
    const shape = {
      'g:a': z.string(),
      b: z.string().meta({ xml: { namespace: 'urn:g' } }),
      'xml:lang': z.string(),
      a: z.string(),
    };
    const body = '<i xml:lang="en" xmlns:x="urn:g"><a xmlns="urn:g">1</a><x:b>2</x:b><a>3</a></i>';
    binds(shape, body, [{ 'g:a': '1', b: '2', 'xml:lang': 'en', a: '3' }], { namespaces: { g: 'urn:g' } });
  });
});
