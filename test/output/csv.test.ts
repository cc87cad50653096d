import { expect } from 'chai';
import fc from 'fast-check';
import { z } from 'zod';
import { jsonSchema } from '../../src/json-schema/index.js';
import { csv, type CsvOptions, tsv } from '../../src/output/index.js';
import { list, object, queryBytes, written, writtenValues } from './support.js';

const STRING = { type: 'string' };
const csvWith = (options: CsvOptions) => (sink, model) => csv(sink, model, options);
const headerOf = async (shape: object) => (await writtenValues(csv, shape, [])).text.trimEnd();

describe('the CSV writer', () => {
  it("has the schema's columns in its order, objects dotted and lists as JSON", async () => {
    const schema = z.object({
      id: z.bigint(),
      at: z.date(),
      on: z.boolean(),
      size: z.object({ w: z.number(), unit: z.object({ name: z.string() }) }).nullish(),
      tags: z.array(z.string()),
    });
    const input = `[
      {"tags": ["a", "b\\""], "size": {"unit": {"name": "cm"}, "w": -1.5}, "on": false, "at": "2024-03-04", "id": 9007199254740993},
      {"id": 1, "at": "2024-03-04T10:00+01:00", "on": true, "size": null, "tags": []}]`;
    const { text, faults } = await written(csv, input, schema);
    expect(faults).to.eql([]);
    expect(text.split('\n')).to.eql([
      'id,at,on,size.w,size.unit.name,tags',
      '9007199254740993,2024-03-04T00:00:00.000Z,false,-1.5,cm,"[""a"",""b\\""""]"',
      '1,2024-03-04T09:00:00.000Z,true,,,[]',
      '',
    ]);
  });

  for (const delimiter of [',', ';', '\t', '§', '1']) {
    it(`gives DuckDB back any text, with ${JSON.stringify(delimiter)} between the cells`, async () => {
      const unit = fc.constantFrom('a', '1', ' ', ',', ';', '\t', '"', '\n', '\r', '\\', '§', '©', '製', '😀');
      const text = fc.string({ unit, minLength: 1 });
      const rows = fc.sample(fc.tuple(text, fc.nat(), text), { seed: 1, numRuns: 300 });
      rows.push(['x'.repeat(999), 1, '",'.repeat(50_000)]);
      const { bytes } = await writtenValues(
        csvWith({ delimiter, escapeFormulas: false }),
        object({ a: STRING, b: { type: 'integer' }, c: STRING }),
        rows.map(([a, b, c]) => ({ a, b, c })),
      );
      const columns = `{a: 'VARCHAR', b: 'INTEGER', c: 'VARCHAR'}`;
      const settings = `delim='${delimiter}', new_line='\\n', header=true, auto_detect=false, columns=${columns}`;
      expect(await queryBytes(bytes, 'a.csv', `FROM read_csv(FILE, ${settings})`)).to.eql([rows]);
    });
  }

  it('keeps text from running as a formula, in the header too, and leaves numbers alone', async () => {
    const shape = object({ '=h': STRING, n: { type: 'number' }, d: { type: 'string', format: 'decimal' } });
    const texts = ['=1+1', '+1', '-1', '@a', '\tb', ' =c', '＝d', 'e=1', ' f'];
    const values = [...texts.map((text) => ({ '=h': text })), { n: -5, d: ' -12.50\n' }, { d: '-1+1', '=h': '=a,b' }];
    const escaped = ["'=h,n,d", "'=1+1,,", "'+1,,", "'-1,,", "'@a,,", "'\tb,,", "' =c,,", "'＝d,,", 'e=1,,', ' f,,'];
    const expected = `${[...escaped, ',-5,-12.50', `"'=a,b",,'-1+1`].join('\n')}\n`;
    expect((await writtenValues(csv, shape, values)).text).to.equal(expected);
    const bare = await writtenValues(csvWith({ escapeFormulas: false }), shape, values);
    expect(bare.text).to.equal(expected.replaceAll("'", ''));
  });

  it('adds a byte-order mark and CRLF for Excel, and tabs as tsv', async () => {
    const [shape, values] = [object({ a: STRING, b: STRING }), [{ a: 'x,y', b: '1\n2' }]];
    expect((await writtenValues(csvWith({ excel: true }), shape, values)).text).to.equal(
      '\ufeffa,b\r\n"x,y","1\n2"\r\n',
    );
    expect((await writtenValues(tsv, shape, values)).text).to.equal('a\tb\nx,y\t"1\n2"\n');
  });

  it('has one column for records with no fields, and never an empty line', async () => {
    const { text } = await writtenValues(csv, { type: ['string', 'null'] }, ['a', '', null]);
    expect(text).to.equal('value\na\n""\n""\n');
  });

  it('writes an object that stands for a string as that', async () => {
    const values = ['-1.50', '=a'].map((text) => ({ a: { toJSON: () => text } }));
    expect((await writtenValues(csv, object({ a: {} }), values)).text).to.equal("a\n-1.50\n'=a\n");
  });

  it('takes no inherited member for a field', async () => {
    const shape = object({ constructor: STRING, ['__proto__']: STRING });
    const { text } = await writtenValues(csv, shape, [{}, JSON.parse('{"__proto__":"p"}')]);
    expect(text).to.equal('constructor,__proto__\n,\n,p\n');
  });

  it('warns once of each value with no column, where it is written', async () => {
    const schema = jsonSchema(object({ size: object({ w: {} }) }));
    const { text, faults, diagnostics } = await written(csv, '[{"size":{"w":1,"h":2}},{"x":3,"size":{"h":4}}]', schema);
    expect(text).to.equal('size.w\n1\n""\n');
    expect(faults).to.eql(['warning output/no-column /size/h', 'warning output/no-column /x']);
    expect(diagnostics[0]).to.deep.include({
      message: 'size.h has no column, so it is left out of every row',
      location: { line: 1, column: 21, offset: 20 },
    });
  });

  it('says nothing of an empty list with no column', async () => {
    const { faults } = await written(csv, '[{"a":1,"lines":[]}]', jsonSchema(object({ a: {} })));
    expect(faults).to.eql([]);
  });

  it('tells of all else that it cannot keep', async () => {
    const shape = object({ a: {}, b: STRING, c: object({ d: {} }), e: {} });
    const value = { a: [new Set([1])], b: '\ud800', c: 5, e: new Date(NaN) };
    expect((await writtenValues(csv, shape, [value, value])).faults).to.eql([
      ...['warning output/inexact /a', 'warning output/inexact /b'],
      ...['error output/misfit /c', 'error output/misfit /e', 'error output/misfit /c', 'error output/misfit /e'],
    ]);
  });
});

describe('the columns of a schema', () => {
  it('are those of all the variants of a union', async () => {
    const variants = [object({ kind: STRING, at: object({ x: {} }) }), object({ n: {}, at: object({ y: {} }) })];
    expect(await headerOf({ anyOf: variants })).to.equal('kind,at.x,at.y,n');
  });

  it('leave whole a map, a recursion, and an object that may be something else', async () => {
    const shape = object({
      map: { additionalProperties: STRING },
      next: { $ref: '#' },
      or: { anyOf: [object({ a: {} }), STRING] },
    });
    expect(await headerOf(shape)).to.equal('map,next,or');
  });

  it('never share a name', async () => {
    expect(await headerOf(object({ 'a.b': {}, a: object({ b: {} }), 'a.b_2': list({}) }))).to.equal('a.b,a.b_3,a.b_2');
  });

  it('stay few where definitions unfold to millions', async () => {
    const level = (n: number) =>
      object(Object.fromEntries([...'abcdefghij'].map((key) => [key, { $ref: `#/$defs/${n}` }])));
    const $defs = Object.fromEntries(Array.from({ length: 9 }, (_, n) => [n, n < 8 ? level(n + 1) : STRING]));
    expect((await headerOf({ ...level(0), $defs })).split(',')).to.have.length(1000);
  });

  it('are those that it gives, not those that it takes', async () => {
    const schema = z
      .object({ a: z.string() })
      .transform(({ a }) => ({ length: a.length }))
      .pipe(z.object({ length: z.number() }));
    expect((await written(csv, '[{"a":"xyz"}]', schema)).text).to.equal('length\n3\n');
  });
});
