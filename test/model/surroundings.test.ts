import { expect } from 'chai';
import { z } from 'zod';
import { defineModel, load, ReadError } from '../../src/index.js';
import { splitsOf, trace } from '../support/checkpoints.js';
import { countingCarefulTrips } from '../support/lanes.js';
import { cut, eventsOf, readEveryWay, reads } from '../support/reading.js';

const many = (count, part, separator = '') => Array.from({ length: count }, (_, index) => part(index)).join(separator);

const line = {
  select: { xml: '/orders/order/lines/line', json: '$.orders[*].lines[*]' },
  outer: { order: { xml: '../../id', json: '../id' } },
  schema: z.object({ order: z.number(), sku: z.string() }),
  label: ['order', 'sku'],
};
const order = { select: { xml: '/orders/order', json: '$.orders[*]' }, schema: z.object({ id: z.number() }) };
const FLAT = { types: { line } };
const NESTED = { types: { order, line: { ...line, within: 'order' } } };
const row = (order, sku) => ({ order, sku });
const orders = (...all) => `<orders>${all.map((text) => `<order>${text}</order>`).join('')}</orders>`;
const lines = (...skus) => `<lines>${skus.map((sku) => `<line sku="${sku}"/>`).join('')}</lines>`;
const item = (select, outer, more) => ({ types: { item: { select, outer, ...more } } });

describe('an outer field', () => {
  it('is converted as an own field is, also to an object or a list', () => {
    const schema = z.object({ day: z.date(), by: z.object({ n: z.number() }), tags: z.array(z.string()) });
    const outer = { day: '../day', by: '../by', tags: '../tags' };
    const value = { day: new Date('2024-01-31'), by: { n: 1 }, tags: ['a', 'b'] };
    const xml = '<r day="2024-01-31"><by n="1"/><i/><i/><tags><tag>a</tag><tag>b</tag></tags></r>';
    const { values } = reads(xml, [value, value], item('/r/i', outer, { schema }));
    expect(values[0].by).not.to.equal(values[1].by);
    reads('{"day":"2024-01-31","i":[{}],"by":{"n":1},"tags":["a","b"]}', [value], item('$.i[*]', outer, { schema }));
  });

  it('is blamed where it was written, for each record', () => {
    const { diagnostics } = readEveryWay(orders(`<id> x</id>${lines('a', 'b')}`), FLAT);
    expect(diagnostics.map(({ code, path, location }) => [code, path, location.column])).to.deep.equal(
      Array(2).fill(['model/type', '/order', 21]),
    );
    reads('{"orders":[{"lines":[{"sku":"a"}],\n"id":«model/type»"x"}]}', [], FLAT);
  });

  it('has its path named where that leads to no value', () => {
    const hints = (text) => readEveryWay(text, FLAT).diagnostics.map(({ hint }) => hint.split(';')[0]);
    expect(hints(orders(lines('a')))).to.deep.equal(['../../id leads to no value from here']);
    expect(hints('{"orders":[{"lines":[{}]}]}')).to.have.members([
      '../id leads to no value from here',
      'add it, or make it optional in the schema',
    ]);
  });

  it('is mentioned once if it is optional and no record gets it', () => {
    const told = (text, setup) => readEveryWay(text, setup).diagnostics.map(({ code, hint }) => [code, hint]);
    const xml = '<r><o><h><iban>1</iban></h><i/><i/></o><o><i/></o></r>';
    const unmatched = [['model/unmatched-outer', 'check the path: the input has /r/o/h/iban']];
    const schema = z.object({ iban: z.array(z.string()).optional() });
    expect(told(xml, item('//i', { iban: '../iban' }))).to.eql(unmatched);
    expect(told(xml, item('//i', { iban: '../h/ibam' }, { schema }))).to.eql(unmatched);
    expect(told(xml, item('//i', { cur: '../cur' }))).to.eql([['model/unmatched-outer', undefined]]);
    expect(told(xml, item('//i', { iban: '../h/iban', name: 'name()' }))).to.eql([]);
    expect(told('{"id": 1, "o": {"i": [{}]}}', item('$.o.i[*]', { id: '../id' }))).to.eql([
      ['model/unmatched-outer', 'check the path: the input has $.id'],
    ]);
  });

  it("says that it takes the place of the record's own member", () => {
    const schema = z.object({ id: z.string() });
    for (const text of ['<r id="1"><i id="2"/></r>', '{"id": "1", "i": [{"id": "2"}]}']) {
      const { diagnostics } = readEveryWay(text, item({ xml: '/r/i', json: '$.i[*]' }, { id: '../id' }, { schema }));
      expect(diagnostics.map(({ message }) => message)).to.eql([
        "id is an outer field, so the record's own is left out",
      ]);
    }
  });

  it("is never another holder's, nor an earlier one than a broken one", () => {
    reads(
      orders(`<id>1</id>${lines('a')}`, '<lines>«model/missing-field»<line sku="b"/></lines>'),
      [row(1, 'a')],
      FLAT,
    );
    const heading = item('/r/i', { g: '../g' });
    const text = '<r><g>A</g><i n="1"/><g>«xml/undefined-entity»&b;</g><i n="2"/></r>';
    reads(text, [{ '@n': '1', g: 'A' }, { '@n': '2' }], heading);
  });

  it('is never read from the record itself, which is said', () => {
    reads('{"id":1,"i":[«model/unknown-field»{"id":2,"n":3}]}', [{ id: 1, n: 3 }], item('$.i[*]', { id: '../id' }));
    reads('«model/unmatched-outer»<r>«model/unknown-field»<i><id>2</id></i></r>', [{}], item('/r/i', { id: '../id' }));
  });

  it('may lie in a record of another type', () => {
    const types = { head: { select: '/r/head' }, item: { select: '/r/i', outer: { day: '/r/head/day' } } };
    reads('<r><head><day>1</day></head><i a="2"/></r>', [{ day: '1' }, { '@a': '2', day: '1' }], { types });
  });

  it('has the records that lie in it, and is broken if one of them is', () => {
    const types = {
      tag: { select: { xml: '/r/t/a', json: '$.t[*]' } },
      row: { select: { xml: '/r/i', json: '$.i[*]' }, outer: { t: '../t' } },
    };
    reads('{"t":[1,2],"i":[{}]}', [1, 2, { t: [1, 2] }], { types });
    reads('<r><t><a>1</a><a>2</a></t><i n="3"/></r>', ['1', '2', { '@n': '3', t: { a: ['1', '2'] } }], { types });
    reads('<r><t><a>«xml/undefined-entity»&x;</a></t><i n="3"/></r>', [{ '@n': '3' }], { types });
  });

  it('follows namespaces as a field does', () => {
    const text = '<r xmlns:g="u"><id>1</id><g:id>2</g:id><i/></r>';
    const setup = { ...item('/r/i', { own: '../id', other: '../x:id' }), options: { namespaces: { x: 'u' } } };
    reads(text, [{ '#text': '', own: '1', other: '2' }], setup);
  });

  it("gives a map's values their key, as its type if that is no string", () => {
    const schema = z.object({ year: z.number(), value: z.number() });
    reads('{"2023":1,«model/type»"x":2}', [{ year: 2023, value: 1 }], item('$.*', { year: 'name()' }, { schema }));
  });

  it('reads a key as any number that keeps its digits', () => {
    const setup = item('$.*', { n: 'name()' }, { schema: z.object({ n: z.number(), value: z.null() }) });
    const keyed = (n) => ({ n, value: null });
    reads('{"1.50":null,«model/type»"12345678901234567890":null}', [keyed(1.5)], setup);
    reads('{"1,5":null}', [keyed(1.5)], { ...setup, options: { notation: { decimal: ',' } } });
  });

  describe('of a union', () => {
    const schema = z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('a'), id: z.number(), value: z.date() }),
      z.object({ kind: z.literal('b'), id: z.string(), value: z.string() }),
    ]);
    const day = '2024-01-31';
    const [a, b] = [
      { kind: 'a', id: 7, value: new Date(day) },
      { kind: 'b', id: '007', value: day },
    ];

    it('may choose the branch', () => {
      const xml = (kind, value) => `<o><i><value>${value}</value></i><id>007</id><kind>${kind}</kind></o>`;
      const text = `<r>${xml('b', day)}${xml('a', day)}${xml('a', '«model/type»x')}</r>`;
      reads(text, [b, a], item('//i', { kind: '../kind', id: '../id' }, { schema }));
      const json = `{"b":{"value":"${day}","id":"007"},"a":{"value":"${day}","id":7}}`;
      reads(json, [b, a], item('$.*', { kind: 'name()' }, { schema }));
      const bare = `[{"kind":"b","id":"007","i":["${day}"]},{"i":["${day}"],"kind":"a","id":7}]`;
      reads(bare, [b, a], item('$[*].i[*]', { kind: '../kind', id: '../id' }, { schema }));
    });

    it("is converted as each record's branch has it", () => {
      const text = `<r id="007">${many(3, (index) => `<i kind="${'aba'[index]}" value="${day}"/>`)}</r>`;
      reads(text, [a, b, a], item('/r/i', { id: '../id' }, { schema }));
    });
  });

  it('waits in order with all that follows, and no longer than the limit', () => {
    const setup = item('$.i[*]', { tag: '../tag' });
    const { events } = readEveryWay('{"i":[1,{"a" 2},3],"tag":"t"}', setup);
    expect(events.map(({ kind }) => kind)).to.deep.equal(['node', 'diagnostic', 'rejected', 'node', 'end']);
    const values = [...Array(20).fill({ value: 1 }), { value: 2, tag: 't' }];
    const late = `{"i":[${Array(20).fill(1)}],"tag":«model/late-value»"t","j":[2]}`;
    reads(late, values, { ...item('$.*[*]', { tag: '../tag' }), options: { limits: { recordSize: 30 } } });
  });

  it('does not wait for an attribute of its holder', () => {
    const events = eventsOf(['<r><i/>', '</r>'], defineModel({ item: { select: '/r/i', outer: { a: '../@a' } } }));
    expect(events[0].value).to.deep.equal({ '#text': '' });
  });

  it('lets what waits go on when the input is cut off, or its source fails', async () => {
    const { types } = item('$.i[*]', { tag: '../tag' });
    reads('{"i":«input/truncated»[1,', [{ value: 1 }], { types });
    function* failing() {
      yield '{"i":[1,2,';
      throw new Error('gone');
    }
    const { events } = await trace(failing(), defineModel(types), { format: 'json' });
    expect(events.map(({ kind, code }) => code ?? kind)).to.deep.equal(['node', 'node', 'input/io']);
  });

  it('is refused past the size limit, at no other cost', () => {
    const setup = { ...item('/r/i', { big: '../big' }), options: { limits: { recordSize: 40 } } };
    reads(`<r>«limit/record-size»<big>${'<a/>'.repeat(20)}</big><i a="1"/></r>`, [{ '@a': '1' }], setup);
  });

  it('is refused from the first byte past the limit, wherever a window starts', () => {
    const formats = [
      ['/r/i', (pad, text) => `<r>${pad}<big>${text}</big><i/></r>`, '<big></big>'],
      ['$.i[*]', (pad, text) => `{${pad}"big":["${text}"],"i":[{}]}`, '[""]'],
    ];
    for (const [select, write, markup] of formats) {
      const setup = { ...item(select, { big: '../big' }), options: { limits: { recordSize: 40 } } };
      for (const size of [40, 41, 42]) {
        for (const pad of ['', ' '.repeat(30), ' '.repeat(38)]) {
          const { codes } = readEveryWay(write(pad, 'x'.repeat(size - markup.length).replace('xxxx', '<a/>')), setup);
          expect(codes.includes('limit/record-size')).to.equal(size > 40);
        }
      }
    }
  });

  it('is blamed at a tag that breaks off, if it is its name', () => {
    const types = { item: { select: '//b', outer: { n: '../name()' }, schema: z.object({ n: z.number() }) } };
    const { codes, diagnostics } = readEveryWay('<r><a<b/></a></r>', { types });
    const { excerpt, highlight } = diagnostics[1];
    expect([codes, excerpt.slice(highlight.start, highlight.end)]).to.deep.equal([['xml/syntax', 'model/type'], '<a']);
  });

  it('takes no value from a stray quote', () => {
    const { values } = readEveryWay('{id":{a":[{"b":{}}]}}', {
      ...item('$..b', { id: '../id' }),
      options: { format: 'json' },
    });
    expect(values).to.deep.equal([{}]);
  });

  it('leaves room for checkpoints where every record waits', async () => {
    const text = `{"orders":[${many(9, (id) => `{"lines":[{"sku":"a"}],"id":${id}}`, ',')}]}`;
    expect(await splitsOf(text, defineModel(FLAT.types), { size: 1 })).to.have.length(10);
  });
});

describe('a type within another', () => {
  it('is named as the cause where its parent asks for a list of them', () => {
    const schema = z.object({ lines: z.array(z.unknown()).min(1) });
    const types = { order: { select: '$[*]', schema }, line: { select: '$[*].lines[*]', within: 'order' } };
    const { diagnostics } = reads('[{"lines": «model/invalid»[1]}]', [1], { types });
    expect(diagnostics[0].hint).to.contain('without the records within it');
  });

  it('has a line of NDJSON that ends after a child blamed once', () => {
    const types = { order: { select: '$' }, line: { select: '$.lines[*]', within: 'order' } };
    for (const end of ['', ',', ', {"n": 2}']) {
      const text = `{"lines": [{"n": 1}${end}\n{"lines": []}\n`;
      const { codes, rejected } = readEveryWay(text, { types, options: { format: 'ndjson' } });
      expect([codes, rejected.map(({ type }) => type)]).to.eql([['json/syntax'], ['order']]);
    }
  });

  it('costs only itself when it is broken', () => {
    const values = [row(1, 'b'), { id: 1 }];
    const inOrder = (broken) => orders(`<id>1</id><lines>${broken}<line sku="b"/></lines>`);
    reads(inOrder('«xml/unclosed-element»<line sku="a">'), values, NESTED);
    reads(inOrder('<line sku="a"/>«xml/unexpected-end-tag»</line>'), [row(1, 'a'), ...values], NESTED);
    reads('{"orders":[{"id":1,"lines":[{"sku" «json/syntax»"a"},{"sku":"b"}]}]}', values, NESTED);
    reads('{"orders":[{"id":1,"lines":[{"sku":"b"}«json/syntax»{"sku":"b"}]}]}', [row(1, 'b'), ...values], NESTED);
  });

  it("outlives a fault in its parent's own fields", () => {
    const xml = orders(`<id>1</id><lines>\n<line sku="a"/>\n<line sku="b"/>\n</lines><n>«xml/undefined-entity»&x;</n>`);
    const [parent] = reads(xml, [row(1, 'a'), row(1, 'b')], NESTED).rejected;
    expect(parent.text).to.equal('<order><id>1</id><lines>\n\n</lines><n>&x;</n></order>');
    const json = '{"orders":[{"id":1,"lines":[{"sku":"a"}, {"sku":"b"}],"n" «json/syntax»2}]}';
    expect(reads(json, [row(1, 'a'), row(1, 'b')], NESTED).rejected[0].text).to.equal('{"id":1,"lines":[],"n" 2}');
  });

  it('goes on after a parent that is cut off', () => {
    const xml = `<orders><order><id>1</id>«xml/unclosed-element»<lines><line sku="a"/><order><id>2</id>${lines('b')}</order></orders>`;
    const values = [row(1, 'a'), row(2, 'b'), { id: 2 }];
    reads(xml, values, NESTED);
    const json = '{"orders":[«json/syntax»{"id":1,"lines":[{"sku":"a"}],{"id":2,"lines":[{"sku":"b"}]}]}';
    expect(readEveryWay(json.replace(/«.*»/, ''), NESTED).values).to.deep.equal(values);
  });

  it("counts for none of its parent's size", () => {
    const setup = { ...NESTED, options: { limits: { recordSize: 80 } } };
    const values = [...Array(300).fill(row(1, 'a')), { id: 1 }];
    reads(orders(`<id>1</id><lines>${'\n  <!-- next --><line sku="a"/>'.repeat(300)}</lines>`), values, setup);
    reads(`<orders>«limit/record-size»<order>${'<n/>'.repeat(30)}</order></orders>`, [], setup);
  });

  it('has no fault reported in its parent that shows only past the size limit', () => {
    const setup = { ...NESTED, options: { limits: { recordSize: 80 } } };
    reads(`<orders>«limit/record-size»<order><open>${'<n/>'.repeat(18)}</order></orders>`, [], setup);
  });

  it('has its parent refused for its size first, where the input is cut off just past the limit', () => {
    const setup = { ...NESTED, options: { limits: { recordSize: 80 } } };
    const parent = (size) => `{"id":1,"more":{"n":2,${' '.repeat(size - 29)}"m":[1 `;
    expect(readEveryWay(`{"orders":[${parent(80)}`, setup).codes).to.deep.equal(['input/truncated']);
    expect(readEveryWay(`{"orders":[${parent(81)}`, setup).codes).to.deep.equal(['limit/record-size']);
  });

  it('lets a broken parent end where it does, if a key in it has a stray quote', () => {
    const types = {
      parent: { select: '$..b' },
      child: { select: '$..a[*]', within: 'parent', outer: { n: 'name()' } },
    };
    const bytes = Buffer.from('{"c":[{"b":[{"a":"x","id"é&"}],"a":2}],"b":[{}]}');
    for (let size = 1; size <= bytes.length; size++) {
      const events = eventsOf(cut(bytes, [size, 1]), defineModel(types), { format: 'json' });
      expect(events.find(({ kind }) => kind === 'rejected').text).to.equal('[{"a":"x","id"é&"}]');
    }
  });

  it('has the same parents in both lanes after a guess at the size limit', () => {
    const text =
      '<r><a><b><b>é&amp;</b><b id="2"><a><b id="2">x</b><id id="2"/><id id="1">é&amp;</id></a></b><a/></b></a></r>';
    const types = { parent: { select: '//b' }, child: { select: '/r/*/*', within: 'parent' } };
    const { codes } = readEveryWay(text, { types, options: { limits: { recordSize: 80 } } });
    expect(codes).to.include('xml/unclosed-element');
  });

  it('is cut out of a line that a filter takes, and hides nothing in one that it does not', () => {
    const types = {
      order: { select: "$[?@.kind=='order']" },
      line: { select: '$.lines[*]', within: 'order' },
      payment: { select: '$.paid[*]' },
    };
    const text = '{"lines":[1],"kind":"order"}\n{"paid":[2],"kind":"other"}\n';
    reads(text, [1, { lines: [], kind: 'order' }, 2], { types });
  });

  it('stays on the fast lane, with its parents and outer values', () => {
    const model = defineModel(NESTED.types);
    for (const text of [
      orders(...Array(2000).fill(`${lines('a', 'b')}<id>1</id>`)),
      JSON.stringify({ orders: Array(2000).fill({ lines: [{ sku: 'a' }, { sku: 'b' }], id: 1 }) }),
    ]) {
      const { result, trips } = countingCarefulTrips(() => eventsOf(cut(Buffer.from(text), [16_384]), model));
      expect(result.at(-1)).to.include({ nodes: 6000, ok: true });
      expect(trips).to.be.at.most(4);
    }
  });

  it('is named as the cause where it is missing', () => {
    const hintFor = (edit) => {
      const types = { page: { select: '/r/page' }, edit: { select: edit } };
      return readEveryWay('<r><page><edit/></page></r>', { types }).diagnostics[0].hint;
    };
    expect(hintFor('/r/page/edit')).to.contain('add within: "page"');
    expect(hintFor('/r/edit')).not.to.contain('within');
  });
});

describe('a label', () => {
  const labelsOf = (text, setup) => {
    const { diagnostics, rejected } = readEveryWay(text, setup);
    expect(diagnostics[0].record.label).to.equal(rejected[0].label);
    return rejected.map(({ label }) => label);
  };
  const schema = z.object({ n: z.number(), s: z.string(), ok: z.boolean() });

  it('has the values as they were written', () => {
    const setup = { types: { item: { schema, label: ['n', 's'] } } };
    expect(labelsOf('<r><i n="007"><s> A&amp;B </s></i></r>', setup)).to.deep.equal(['007 A&B']);
    expect(labelsOf('[{"s":"\\u00e9","n":1.50}]', setup)).to.deep.equal(['1.50 é']);
  });

  it('has as much as could be read', () => {
    const xml = orders(
      '<id>1</id><lines><line sku="a"><n></line><line><sku>b</line><line sku="c"><line sku="d"/></lines>',
    );
    expect(labelsOf(xml, FLAT)).to.deep.equal(['1 a', '1', '1 c']);
    const json = '{"orders":[{"id":1,"lines":[{"sku":"a","n":[1 2]},{"n" 1,"sku":"b"}]}]}';
    expect(labelsOf(json, FLAT)).to.deep.equal(['1 a', '1']);
  });

  it('is the key, where the type names none', () => {
    expect(labelsOf('[{"s":"a"}]', { types: { item: { schema, key: 's' } } })).to.deep.equal(['a']);
    expect(labelsOf('[{"s":"a"}]', { schema })).to.deep.equal([undefined]);
  });
});

describe('a mistake in outer, within or label', () => {
  const schema = z.object({ price: z.number() });
  for (const [types, message] of [
    [{ order, line: { ...line, within: 'ordr' } }, /within names "ordr".*did you mean "order"/],
    [{ a: { select: '//a', within: 'b' }, b: { select: '//b', within: 'a' } }, /circle: a in b in a/],
    [{ a: { schema, outer: { prize: '../p' } } }, /no field "prize".*did you mean "price"/],
    [{ a: { schema, label: ['price', 'sku'] } }, /no field "sku"/],
    [{ a: { label: [] } }, /label must be/],
    [{ a: { outer: { id: 'id' } } }, /outer field "id": .*expected \.\.\//],
    [{ a: { outer: { id: '../*' } } }, /outer field "id": .*column 4/],
    [{ a: { outer: { id: '/r/@a/b' } } }, /an attribute must be the last step/],
    [{ a: { outer: { id: '$..id' } } }, /expected only keys/],
    [{ a: { outer: { id: { ndjson: '../id' } } } }, /\{ xml\?, json\? \}/],
  ]) {
    it(`is a TypeError: ${message.source}`, () => {
      expect(() => defineModel(types)).to.throw(TypeError, message);
    });
  }

  it('makes a checkpoint of another model unusable', async () => {
    const text = orders(`<id>1</id>${lines('a', 'b')}`);
    const [{ until: from }] = await splitsOf(text, defineModel(FLAT.types), { size: 1 });
    const other = defineModel({ line: { ...line, outer: { order: '../../@id' } } });
    const error = await load(text, other, { from }).catch((thrown) => thrown);
    expect(error).to.be.instanceOf(TypeError).and.not.instanceOf(ReadError);
  });
});
