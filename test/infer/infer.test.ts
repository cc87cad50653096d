import { expect } from 'chai';
import fc from 'fast-check';
import { gzipSync } from 'node:zlib';
import ts from 'typescript';
import { ReadError } from '../../src/index.js';
import { documents } from './documents.js';
import { inferring, project, times } from './support.js';

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const [string, integer] = [{ type: 'string' }, { type: 'integer' }];

describe('infer', () => {
  const { write, run, print, leftOut, readWith, inferred } = inferring();

  it('prints a model file, or the same in TypeScript', async () => {
    const { text, zod } = await inferred(
      '<shop><item id="007"><tag>a</tag><tag>b</tag><price>2.5</price></item><item id="8"/></shop>',
    );
    expect(text).to.equal(`{
  "version": 1,
  "types": {
    "item": {
      "select": { "xml": "/shop/item" },
      "schema": {
        "type": "object",
        "properties": {
          "id": { "type": "string" },
          "tag": { "type": "array", "items": { "type": "string" }, "xml": { "wrapped": false } },
          "price": { "type": "number" }
        },
        "required": ["id", "tag"]
      }
    }
  }
}
`);
    expect(zod).to.equal(`import { defineModel } from 'millrace';
import { z } from 'zod';

export default defineModel({
  item: {
    select: { xml: '/shop/item' },
    schema: z.object({
      id: z.string(),
      tag: z.array(z.string()).meta({ xml: { wrapped: false } }),
      price: z.number().optional(),
    }),
  },
});
`);
  });

  describe('finds the records', () => {
    const cases = {
      'below a header': ['<rss><c><title/><item/><item/></c></rss>', { item: '/rss/c/item' }],
      'of several types': ['<r><a><x/><x/></a><b><x/><x/></b></r>', { x: '/r/a/x', x2: '/r/b/x' }],
      'with prefixes': ['<s:r xmlns:s="u"><s:i/><s:i/></s:r>', { i: '/s:r/s:i' }],
      'in large sections': [`<r>${`<s>${'<i/>'.repeat(1000)}</s>`.repeat(2)}</r>`, { i: '/r/s/i' }],
      'whose names are data': [`<r>${times(300, (i) => `<k${i}/>`).join('')}</r>`, { record: '/r/*' }],
      'where there is one': ['<r><i><a/></i></r>', { i: '/r/i' }],
      'where nothing repeats': ['<r><a/><b/></r>', { r: '/r' }],
      'that occur once beside others': ['<f><t/><l/><l/><e><t/></e></f>', { l: '/f/l', e: '/f/e' }],
      'that occur once, with parts that repeat': [
        '<f><l/><l/><e><t/><d><x/></d><d/></e></f>',
        { l: '/f/l', e: '/f/e' },
      ],
      'that occur once, with values that repeat': ['<f><t/><e><t/><l/><l/></e></f>', { e: '/f/e' }],
      'that occur once, in a wrapper': [
        '<f><l/><l/><entries><entry><t/></entry></entries></f>',
        { l: '/f/l', entry: '/f/entries/entry' },
      ],
      'in a holder beside others': [
        `<f><l/><l/><c><t/>${'<i><n/></i>'.repeat(10)}</c></f>`,
        { l: '/f/l', i: '/f/c/i' },
      ],
      'in a lone text with markup that repeats': ['<r><p><t>a <b>b</b> c <b>d</b></t></p></r>', { p: '/r/p' }],
      'in the top array': ['[1, 2]', { record: undefined }],
      'in arrays of objects': ['{"tags": ["a"], "d": {"it\'s": [{"a": 1}]}}', { "it's": "$.d['it\\'s'][*]" }],
      'in a map by id': ['{"m": {"1": {"a": 1}, "2": {"a": 1}, "3": {"a": 1}}}', { m: '$.m.*' }],
      'in a map by name': [`{${times(12, (i) => `"k${i}": {"a": 1}`)}}`, { record: '$.*' }],
      'in a lone object': ['{"a": [1, 2]}', { record: '$' }],
      'in lines': ['{"a": [{"b": 1}]}\n{"a": []}\n', { record: undefined }],
    };
    for (const [where, [input, expected]] of Object.entries(cases)) {
      it(where, async () => {
        const selectors = Object.entries((await inferred(input)).types).map(([name, { select }]) => [
          name,
          select?.xml ?? select,
        ]);
        expect(Object.fromEntries(selectors)).to.eql(expected);
      });
    }

    it('that are given', async () => {
      const { types } = await inferred('<r><a><b k="x"/></a><a/></r>', { select: "//b[@k='x']" });
      expect(types).to.eql({
        b: { select: "//b[@k='x']", schema: { type: 'object', properties: { k: string }, required: ['k'] } },
      });
    });
  });

  describe('learns from XML text', () => {
    const format = (name) => ({ type: 'string', format: name });
    const cases = [
      [['0', ' -12 '], integer],
      [['1', '2.50', '1.5e3'], { type: 'number' }],
      [['1', '9007199254740993'], { type: 'integer', format: 'bigint' }],
      [['true', 'FALSE'], { type: 'boolean' }],
      [['2024-03-04'], format('date')],
      [['2024-03-04T05:06:07.123456Z'], format('date-time')],
      [['2024-03-04T05:06:07', '2024-03-04T05:06:07+01:00'], format('iso-date-time')],
      [['Mon, 04 Mar 2024 05:06:07 GMT', '2024-03-04', ''], format('js-date')],
      ...['007', '+4930', '4e00', '0x10', '1,5', 'true', '0.12345678901234567891'].map((text) => [['2', text], string]),
      ...['2023-02-30', '03/04/2024', '2024-03-04-01', '2024-03-04 05:06:07.1234'].map((text) => [[text], string]),
      ...['2024-03-04+01:00', '2024-03-04Z', '4 Mar 2024 00:30 +0100', '2024-03-04 05:06 EST'].map((text) => [
        [text],
        string,
      ]),
      [['2024-03-04', '2024-03-04T00:30:00+01:00'], string],
      [['0.5', '9007199254740993'], string],
    ];
    for (const [texts, expected] of cases) {
      it(`${JSON.stringify(texts)} as ${expected.format ?? expected.type}`, async () => {
        const input = `<r>${texts.map((text) => `<i a="${text}"><e>${text}</e></i>`).join('')}</r>`;
        expect((await inferred(input, { select: '//i' })).schema.properties).to.eql({ a: expected, e: expected });
      });
    }
  });

  it('makes an empty number optional, but keeps an empty item as a string', async () => {
    const { values } = await inferred('<r><i><n>1</n><l>1</l><l/></i><i><n/><l/></i></r>');
    expect(values).to.eql([{ n: 1, l: ['1', ''] }, { l: [''] }]);
  });

  it('unwraps a list, and keeps an attribute apart from a child of its name', async () => {
    const input = `<r ${XSI}><i id="1"><id>a</id><ts><t>1</t><t xsi:nil="true"/></ts></i><i id="2"><ts> </ts></i></r>`;
    expect((await inferred(input)).values).to.eql([
      { '@id': 1, id: 'a', ts: [1, null] },
      { '@id': 2, ts: [] },
    ]);
  });

  it('gives an element one shape, with or without attributes', async () => {
    const { values } = await inferred('<r><i><w>5</w></i><i><w unit="g">6</w></i></r>');
    expect(values).to.eql([{ w: { '#text': 5 } }, { w: { '#text': 6, unit: 'g' } }]);
  });

  it('reads mixed content as a string, beside its attributes', async () => {
    const input =
      '<r><p><t>H<sub>2</sub>O</t><u i="1">a <i>b</i> <i>c</i></u></p><p><t>Plain</t><u><i>d</i></u></p></r>';
    expect((await inferred(input)).values).to.eql([
      { t: 'H2O', u: { '@i': 1, '#text': 'a b c' } },
      { t: 'Plain', u: { '#text': 'd' } },
    ]);
    expect(await leftOut(input)).to.eql([['p/t', 'p/u']]);
  });

  it('keeps the fields of records of which a few have stray text', async () => {
    const input = `<r>${'<i><a>1</a><b>2</b></i>'.repeat(2)}<i><a>3</a>;<b>4</b></i></r>`;
    expect((await inferred(input)).values[2]).to.eql({ a: 3, '#text': ';', b: 4 });
    expect(await leftOut(input)).to.eql([['i']]);
  });

  it('has fields for the attributes of a nil element', async () => {
    const { schema } = await inferred(`<r ${XSI}><i><f>1</f></i><i><f why="unknown" xsi:nil="true"/></i></r>`);
    expect(schema.properties.f.properties).to.eql({ '#text': { type: ['integer', 'null'] }, why: string });
  });

  it('reads by a notation, and takes JSON strings for numbers only where all of them are', async () => {
    const notation = { decimal: ',', true: ['ja', ''] };
    const typesIn = async (input) =>
      Object.values(JSON.parse(await print(input, { notation })).types)[0].schema.properties;
    const [number, boolean] = [{ type: 'number' }, { type: 'boolean' }];
    const json = '[{"p":"1,5","id":"12","note":"1,5","on":"ja"},{"p":"2","id":"13","note":"none","on":""}]';
    expect(await typesIn(json)).to.eql({ p: number, id: string, note: string, on: boolean });
    const xml = '<i p="1,5" q="1.5"><minor/></i>';
    expect(await typesIn(`<r>${xml}${xml}</r>`)).to.eql({ p: number, q: string, minor: boolean });
  });

  it('suggests a notation only for a column that is all of its look', async () => {
    const { hints } = await run(['[{"a":"1,5","b":"1,5","c":"1,234"},{"a":"2","b":"n/a","c":"2,000"}]']);
    expect(hints.map(({ heading, paths }) => `${paths} ${heading.replace(/.*? with (.*)\):/, '$1')}`)).to.eql([
      'record/a --decimal ,',
      'record/c --decimal , or with --thousands ,',
    ]);
  });

  describe('names what it leaves out', () => {
    it('of XML', async () => {
      const input = `<r v="1" ${XSI} xsi:type="t">Monday<title/><l n="a"><i/><i/></l></r>`;
      expect(await leftOut(input)).to.eql([['/r/@v', '/r/l/@n', '/r/title'], ['/r']]);
      expect(await leftOut('<r><i/><i/></r>')).to.eql([]);
    });

    it('of JSON', async () => {
      const input = '{"v":1,"head":{"a":1},"m":{"1":{"a":1},"2":{"a":1},"3":{"a":1}}}';
      expect(await leftOut(input)).to.eql([['$.v', '$.head']]);
    });

    it('of the digits of a number', async () => {
      expect(await leftOut('[{"a":[1200000000.00000001]},{"a":[1.5]}]')).to.eql([['record/a/*']]);
    });

    it('past 20 types', async () => {
      const input = `<r>${times(22, (i) => `<t${i}/>`.repeat(i === 21 ? 3 : 2)).join('')}</r>`;
      expect(await leftOut(input)).to.eql([['/r/t19', '/r/t20']]);
    });
  });

  it('gives selectors that serve JSON and NDJSON alike', async () => {
    const alike = ['[{"a":1},{"a":1}]', '{"a":1}\n{"a":1}\n', '{"a":1}\n'];
    for (const sample of alike.slice(0, 2)) {
      const text = await print(sample);
      for (const input of alike) expect((await readWith(input, text, 'json')).record[0]).to.eql({ a: 1 });
    }
    const page = '{"items":[{"a":1}]}\n';
    expect(await readWith(page + page, await print(page), 'json')).to.eql({ items: [{ a: 1 }, { a: 1 }] });
  });

  it('learns one model from several files', async () => {
    const cases = [
      [['<r><i a="1"/><i a="2"/></r>', '<r><i a="1.5" b="x"/></r>', '<r><i a="3"/></r>'], 'i'],
      [['<o><a>1</a></o>', '<o><a>1.5</a><b>x</b></o>'], 'o'],
      [['[{"a":1}]', '{"a":1.5,"b":"x"}\n{"a":2}\n', '{"a":3}'], 'record'],
    ] as const;
    for (const [inputs, name] of cases) {
      const { text } = await run(inputs, {}, ({ message }) => expect.fail(message));
      const schema = { type: 'object', properties: { a: { type: 'number' }, b: string }, required: ['a'] };
      expect(JSON.parse(text).types)
        .to.have.keys(name)
        .and.deep.nested.include({ [`${name}.schema`]: schema });
      for (const input of inputs) await readWith(input, text, 'json');
    }
  });

  it('learns from XML and JSON at once', async () => {
    const inputs = ['<r><i>1</i><i>2</i></r>', '[true]'];
    const { text } = await run(inputs);
    expect((await readWith(inputs[0], text, 'json')).i).to.eql([1, 2]);
    expect((await readWith(inputs[1], text, 'json')).record).to.eql([true]);
  });

  it('keeps the types of JSON, and leaves open what it has not seen', async () => {
    const { schema } = await inferred('[{"s":"1","n":1,"u":1,"x":null,"l":[]},{"s":"2","n":null,"u":"a","l":[]}]');
    expect(schema.properties).to.eql({
      s: string,
      n: { type: ['integer', 'null'] },
      u: { anyOf: [string, integer] },
      x: {},
      l: { type: 'array', items: {} },
    });
    expect(schema.required).to.eql(['s', 'n', 'u', 'l']);
  });

  it('learns recursion, and so reads deeper than it has seen', async () => {
    const { text } = await inferred('<r><n id="1"><n id="2"/><n id="3"/></n><n id="4"/></r>');
    const { n } = await readWith('<r><n id="1"><n id="2"><n id="3"/></n></n></r>', text, 'json');
    expect(n).to.eql([{ id: 1, n: [{ id: 2, n: [{ id: 3, n: [] }] }] }]);
    const { schema } = await inferred('[{"id":1,"kids":[{"id":2,"kids":[]}]}]');
    expect(schema.$defs.record.properties.kids.items).to.eql({ $ref: '#/$defs/record' });
  });

  describe('stays small', () => {
    it('where keys are data', async () => {
      for (const count of [40, 3000]) {
        const json = await inferred(JSON.stringify(times(count, (i) => ({ by: { [`k${i}`]: i } }))));
        const xml = await inferred(`<r>${times(count, (i) => `<i><by><k${i}>${i}</k${i}></by></i>`).join('')}</r>`);
        for (const { schema } of [json, xml]) {
          expect(schema.properties.by).to.eql({ type: 'object', additionalProperties: integer });
        }
      }
    });

    it('where paths are data, though no object is wide', async () => {
      const pathOf = (i) => [...i.toString(3)].reduce((value, digit, depth) => ({ [`k${depth}_${digit}`]: value }), 1);
      const { text } = await inferred(JSON.stringify(times(12_000, (i) => pathOf(i + 3 ** 9))));
      expect(text.length).to.be.below(20_000);
    });

    it('where attribute names are data, or the input is very deep', async () => {
      const wide = await inferred(`<r>${times(1200, (i) => `<i a${i}="1"/>`).join('')}</r>`);
      const deep = await inferred(`[${'['.repeat(900)}${']'.repeat(900)}]`);
      expect(wide.schema).to.eql({});
      expect(deep.text.length).to.be.below(5000);
    });
  });

  describe('with faulty input', () => {
    it('reports each fault once, and learns from the other records', async () => {
      const codes = [];
      const text = await print('<r><i a="1"/><i a="x" a="y"/><i a="2"/></r>', {}, ({ code }) => codes.push(code));
      expect(codes).to.eql(['xml/duplicate-attribute']);
      expect(JSON.parse(text).types.i.schema.properties).to.eql({ a: integer });
    });

    it('prints nothing for a file that is cut off', async () => {
      const codes = [];
      const error = await print('[{"a": 1}, {"a"', {}, ({ code }) => codes.push(code)).catch((error) => error);
      expect(error).to.be.instanceOf(ReadError);
      expect(codes).to.eql(['input/truncated']);
    });

    it('prints nothing where the selector matches nothing', async () => {
      const messageOf = (input, select) => print(input, { select }).catch(({ message }) => message);
      expect(await messageOf('<r><a/></r>', '//b')).to.match(/has no record to learn from$/);
      expect(await messageOf('<r><a/></r>', '$.a')).to.match(/^--select must be XPath/);
      expect(await messageOf('[{"a": 1}]', '//a')).to.match(/^--select must be JSONPath/);
    });
  });

  it('takes gzip, and an encoding', async () => {
    const text = await print(gzipSync(Buffer.from('[{"é": 1}]', 'latin1')), { encoding: 'latin1' });
    expect(JSON.parse(text).types.record.schema.required).to.eql(['é']);
  });

  it('reads a key named __proto__ with the model file', async () => {
    const input = '{"__proto__": [{"__proto__": {"a": 1}}, {}]}';
    expect(JSON.stringify(await readWith(input, await print(input), 'json'))).to.equal(input.replaceAll(' ', ''));
  });

  for (const [format, document] of Object.entries(documents)) {
    it(`gives a model that reads its own file, for any ${format}`, async () => {
      const property = fc.asyncProperty(document, async (input) => void (await inferred(input)));
      await fc.assert(property, { seed: 5, numRuns: Number(process.env.RUNS ?? 40) });
    });
  }

  it('prints TypeScript that compiles, whatever names the input holds', async () => {
    const names = [
      '__proto__',
      'constructor',
      'class',
      'z',
      "'; throw 1; '",
      '*/',
      '${a}`',
      '\\',
      '\n\u2028',
      '\ud800',
      '',
    ];
    const tree = (name) => ({ [name]: [{ id: 1, [name]: [{ id: 2, [name]: null }] }, { id: 3 }] });
    const inputs = [
      JSON.stringify([Object.fromEntries(names.map((name) => [name, 1])), {}]),
      ...names.map((name) => JSON.stringify(tree(name))),
      JSON.stringify(
        [Object.fromEntries(names.map((name) => [name, 1])), {}].map((it) => ({
          ...it,
          rows: times(1000, (id) => ({ id })),
        })),
      ),
      '<r><n id="1"><ns><n id="2"><m k="1"><m k="2"/></m></n><n id="3"/></ns></n><n id="4"/></r>',
      '[{"id":1,"k":[1,[{"id":2,"k":["a",{"id":3,"k":null}]}],{"id":4,"k":{"id":5,"k":2}}]}]',
      ...Object.values(documents).flatMap((it) => fc.sample(it, { seed: 6, numRuns: Number(process.env.RUNS ?? 8) })),
    ];
    const modules = [];
    for (const input of inputs) modules.push(write(await print(input, { as: 'zod' }), '.mts'));
    const program = ts.createProgram(modules, {
      strict: true,
      skipLibCheck: true,
      noUnusedLocals: true,
      module: ts.ModuleKind.NodeNext,
      types: [],
      paths: { millrace: [project('src/index.ts')] },
    });
    const errors = modules.flatMap((file) => ts.getPreEmitDiagnostics(program, program.getSourceFile(file)));
    const [first] = errors.map(
      ({ messageText, file }) => `${ts.flattenDiagnosticMessageText(messageText, ' ')}\n${file?.text}`,
    );
    expect(errors.length, first).to.equal(0);
  });
});
