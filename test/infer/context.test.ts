import { expect } from 'chai';
import fc from 'fast-check';
import { survey } from '../../src/infer/read-outline.js';
import { xmlRecords } from '../../src/infer/xml-records.js';
import { documents } from './documents.js';
import { inferring, times } from './support.js';

describe('infer, around the records', () => {
  const { run, print, leftOut, inferred } = inferring();
  const typesOf = async (input, flags?) => JSON.parse(await print(input, flags)).types;
  const rows = (count) => times(count, (n) => ({ n }));

  describe('keeps names that are data', () => {
    it("a map's keys, as strings", async () => {
      const { text, values } = await inferred('{"m": {"007": {"a": 1}, "2": {"a": 2}, "3": {"a": 3}}}');
      expect(JSON.parse(text)).to.deep.nested.include({ version: 2, 'types.m.outer': { key: 'name()' } });
      expect(values[0]).to.eql({ key: '007', a: 1 });
    });

    it('beside values that are no objects', async () => {
      const json = await inferred('{"1": [{"a": 1}], "2": null, "3": {"b": 1}}');
      expect(json.values).to.eql([
        { key: '1', value: [{ a: 1 }] },
        { key: '2', value: null },
        { key: '3', b: 1 },
      ]);
      const xml = await inferred(`<r>${times(300, (i) => `<k${i}>${i}</k${i}>`).join('')}</r>`);
      expect(xml.values.at(-1)).to.eql({ name: 'k299', '#text': 299 });
    });

    it('of maps in maps, where those are large', async () => {
      const day = Object.fromEntries(times(3000, (i) => [i, { n: i }]));
      const { values } = await inferred(JSON.stringify({ '2024-01-01': day, '2024-01-02': day, '2024-01-03': day }));
      expect(values.at(-1)).to.eql({ key: '2024-01-03', key2: '2999', n: 2999 });
    });

    it('under a name that no record has, also where its keys are data', async () => {
      const counts = (i) => ({ [`w${i}`]: 1, ...(i === 50 && { key: 2 }) });
      const { values } = await inferred(JSON.stringify({ docs: Object.fromEntries(times(60, (i) => [i, counts(i)])) }));
      expect(values[50]).to.eql({ docs_key: '50', w50: 1, key: 2 });
    });
  });

  describe('goes a level in', () => {
    it('and takes attributes and children, from before and after, and several levels out', async () => {
      const lines = `<lines>${'<line id="9"><sku>a</sku></line>'.repeat(1000)}</lines>`;
      const order = (id, note) =>
        `<order no="00${id}"><id>${id}</id>${note}<to vip="true"><name>N</name></to>${lines}<sum>1.5</sum></order>`;
      const input = `<r><shop id="s">${order(1, '')}${order(2, '<note>x</note>')}</shop><shop id="t">${order(3, '')}</shop></r>`;
      const { types, values, schema } = await inferred(input);
      const same = { id: 9, sku: 'a', to: { vip: true, name: 'N' }, sum: 1.5 };
      expect(types).to.have.keys('line');
      expect([values[1000], values[2000]]).to.eql([
        { ...same, shop_id: 's', no: '002', order_id: 2, note: 'x' },
        { ...same, shop_id: 't', no: '003', order_id: 3 },
      ]);
      expect(schema.required).to.have.members(['id', 'sku', 'shop_id', 'no', 'order_id', 'to', 'sum']);
      expect(await leftOut(input)).to.eql([]);
    });

    it('in JSON and NDJSON, whatever the keys are called', async () => {
      const codes = ['01', '02'].map((code) => ({
        rates: rows(1000),
        code,
        n: 'own',
        "it's a/b": [1],
        'name()': null,
      }));
      for (const input of [JSON.stringify({ codes }), codes.map((it) => JSON.stringify(it)).join('\n')]) {
        const qualifier = input.includes('\n') ? 'outer' : 'codes';
        const expected = { n: 999, code: '02', [`${qualifier}_n`]: 'own', "it's a/b": [1], 'name()': null };
        expect((await inferred(input)).values.at(-1)).to.eql(expected);
      }
    });

    it('where a few large sections hold most of the rows, and names those that hold none', async () => {
      const tables = times(30, (i) => `<table name="t${i}">${'<row n="1"/>'.repeat(i === 7 ? 2000 : i)}</table>`);
      const input = `<db>${tables.join('')}</db>`;
      expect((await typesOf(input)).row.outer).to.eql({ name: { xml: '../@name' } });
      expect(await leftOut(input)).to.eql([['/db/table']]);
    });

    it('where one record would be past the size limit', async () => {
      const page = '<page><title>T</title><edit/><edit/></page>';
      const { tree } = await survey(`<wiki>${page}${page}</wiki>`);
      const pages = tree.children.get('wiki').children.get('page');
      const selectors = () => xmlRecords(tree).map(({ selector }) => selector);
      expect([pages.largest, selectors()]).to.eql([page.length, ['/wiki/page']]);
      Object.assign(pages, { largest: 64 * 2 ** 20 + 1 });
      expect(selectors()).to.eql(['/wiki/page/edit']);
    });

    it('but not for a rare long list, or for coordinates', async () => {
      const items = times(2000, (i) => `<i><name>a name</name>${'<p/>'.repeat(i === 0 ? 1000 : 0)}</i>`);
      expect(await typesOf(`<r>${items.join('')}</r>`)).to.have.keys('i');
      const shape = { id: 1, points: times(2000, () => [1, 2]), vector: times(2000, () => 1) };
      expect(JSON.parse(await print(JSON.stringify({ shapes: [shape, shape] })))).to.deep.nested.include({
        version: 1,
        'types.shapes.select': '$.shapes[*]',
      });
    });
  });

  it('takes the values out of a part that is no value itself, for each kind of row', async () => {
    const statement = (iban) =>
      `<s><acct><iban>${iban}</iban><line>a</line><line>b</line></acct><bal>1</bal><bal>2</bal>${'<e n="1"/>'.repeat(1000)}</s>`;
    const { e, bal } = await typesOf(`<r>${statement('A')}${statement('B')}</r>`);
    expect([e.outer, bal.outer]).to.eql(times(2, () => ({ iban: { xml: '../acct/iban' } })));
  });

  it('gives the records of --select what is around them too', async () => {
    const input = '<r v="1"><o><id>1</id><l><n id="1"><n id="2"/></n></l></o><o><l><n id="3"/></l><id>2</id></o></r>';
    const { types, values } = await inferred(input, { select: '//n' });
    expect(types.n.outer).to.eql({ o_id: '../../id' });
    expect(values).to.eql([
      { id: 1, n: { id: 2 }, o_id: 1 },
      { id: 3, o_id: 2 },
    ]);
    expect(await leftOut(input, { select: '//n' })).to.eql([['/r/@v']]);
  });

  it('leaves out, and names, what the rows of a long section would wait for in vain', async () => {
    const table = (count, more) => ({ rows: times(count, () => ({ n: 'x'.repeat(2 ** 20) })), sum: 1, ...more });
    const { text, omissions } = await run([JSON.stringify([table(9, { a: 1 }), table(1, { b: 1 })])], {
      select: '$[*].rows[*]',
    });
    expect(JSON.parse(text).types.rows.outer).to.eql({ sum: '../sum', a: '../a' });
    expect(omissions.list().map(({ paths }) => paths)).to.eql([['$[*].b']]);
  });

  it('names a child that no path can tell from an attribute', async () => {
    const input = `<r>${'<o id="1"><i/><id>a</id></o>'.repeat(2)}</r>`;
    expect((await inferred(input, { select: '//i' })).values[0]).to.eql({ '#text': '', id: 1 });
    expect(await leftOut(input, { select: '//i' })).to.eql([['/r/o/id']]);
  });

  it('takes what differs from file to file', async () => {
    const outerOf = async (file) => {
      const { text, omissions } = await run([1, 2].map(file));
      return [JSON.parse(text).types.i.outer, omissions.list().flatMap(({ paths }) => paths)];
    };
    expect(await outerOf((n) => `<o id="${n}" v="1"><day>${n}</day><i/><i/></o>`)).to.eql([
      { id: { xml: '../@id' }, day: { xml: '../day' } },
      ['/o/@v'],
    ]);
    expect(await outerOf((id) => JSON.stringify({ v: 1, i: rows(2), id }))).to.eql([{ id: '../id' }, ['$.v']]);
  });

  it('reads a value that is an attribute here and an element with parts there', async () => {
    for (const text of ['', 'x']) {
      const input = `<r><o><h a="${text}"/><i/></o><o><h><a n="1"/><m/><m/></h><i/></o></r>`;
      const { values } = await inferred(input, { select: '//i' });
      expect(values.map(({ a }) => a)).to.eql([text, { '@n': '1' }]);
    }
  });

  it('still reads scalars where no value around them is kept', async () => {
    const { values } = await inferred('[{"tags": ["a"]}, {"id": 1}]', { select: '$[*].tags[*]' });
    expect(values).to.eql([{ value: 'a', key: 'tags' }]);
  });

  it('gives a nil record its outer fields', async () => {
    const input = `<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
      <o id="1"><i><n>1</n></i></o><o id="2"><i xsi:nil="true"><n>x</n></i></o></r>`;
    expect((await inferred(input, { select: '//i' })).values[1]).to.include({ id: 2, '#text': null });
  });

  it('learns that a value around the records may be nil', async () => {
    const input = `<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
      <o><n>1</n><i a="1"/></o><o><n xsi:nil="true"/><i a="2"/></o></r>`;
    expect((await inferred(input, { select: '//i' })).values.map(({ n }) => n)).to.eql([1, null]);
  });

  const selectors = {
    XML: ['/r/*/*', '//b', '/r/a/b/*', '//constructor', '/r/*/*/a'],
    JSON: ['$.*.*', '$..b', '$[*].a[*]', '$.*.*.*', '$..constructor'],
    NDJSON: ['$.*', '$..b', '$.a.*'],
  };
  for (const [format, document] of Object.entries(documents)) {
    it(`gives a model that reads its own file, for any ${format} and records deep in it`, async () => {
      const property = fc.asyncProperty(document, fc.constantFrom(...selectors[format]), async (input, select) => {
        await inferred(input, { select }).catch((error) => {
          fc.pre(!/has no record to learn from$/.test(error.message));
          throw error;
        });
      });
      await fc.assert(property, { seed: 7, numRuns: 15 * Number(process.env.FUZZ_FACTOR ?? 1) });
    });
  }
});
