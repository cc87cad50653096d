import { expect } from 'chai';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadModel, loadSchema, ModelFileError } from '../../src/model-file/index.js';
import { defineModel, load } from '../../src/index.js';

const urlOf = (path) => new URL(`../../${path}`, import.meta.url).href;
const VERSION_1 = fileURLToPath(urlOf('fixtures/model-files/version-1.json'));
const VERSION_2 = fileURLToPath(urlOf('fixtures/model-files/version-2.json'));
const IMPORT = `import { defineModel } from ${JSON.stringify(urlOf('src/index.ts'))};\n`;

describe('model files', () => {
  let folder;
  before(() => (folder = mkdtempSync(join(tmpdir(), 'millrace-'))));
  after(() => rmSync(folder, { recursive: true }));

  function write(name, text) {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  }

  async function linesOf(promise) {
    const error = await promise.catch((error) => error);
    expect(error).to.be.instanceOf(ModelFileError);
    return error.message.replaceAll(folder + sep, '').split('\n');
  }

  const mistakes = (text, name = 'm.json') => linesOf(loadModel(write(name, text)));

  describe('version 1', () => {
    const product = { id: 9223372036854775807n, added: new Date('2024-03-04'), stock: 0, categories: ['tea'] };

    it('reads XML', async () => {
      const xml = `<shop><category id="tea"/><note>hi</note>
        <product no="9223372036854775807" added="4 Mar 2024"><categories><c>tea</c></categories></product></shop>`;
      const { nodes, diagnostics } = await load(xml, await loadModel(VERSION_1));
      expect(nodes).to.eql({ category: [{ id: 'tea' }], product: [product], note: ['hi'] });
      expect(diagnostics).to.eql([]);
    });

    it('reads JSON, and checks bounds, keys and references', async () => {
      const json = `{"categories": [{"id": "tea"}, {"id": "tea"}], "products": [
        {"id": 9223372036854775807, "added": "2024-03-04", "categories": ["tea"]},
        {"id": 9223372036854775808},
        {"id": 1, "until": null, "categories": ["coffee"]}]}`;
      const { nodes, diagnostics } = await load(json, await loadModel(VERSION_1), { level: 'error' });
      expect(nodes.product).to.eql([product, { id: 1n, until: null, stock: 0, categories: ['coffee'] }]);
      expect(diagnostics.map(({ code }) => code)).to.eql([
        'model/duplicate-key',
        'model/invalid',
        'model/dangling-reference',
      ]);
    });
  });

  describe('version 2', () => {
    const inputs = {
      XML: `<orders><header><batch>B</batch></header>
        <order><lines><line sku="a" price="1.5"/><line sku="b" price="x"/></lines><id>7</id></order>
        <rates><EUR>1</EUR></rates></orders>`,
      JSON: `{"header": {"batch": "B"}, "rates": {"EUR": "1"},
        "orders": [{"lines": [{"sku": "a", "price": 1.5}, {"sku": "b", "price": "x"}], "id": 7}]}`,
    };
    for (const [format, input] of Object.entries(inputs)) {
      it(`reads ${format} with outer fields, nested types and labels`, async () => {
        const { nodes, diagnostics } = await load(input, await loadModel(VERSION_2), { level: 'error' });
        expect(nodes).to.eql({
          order: [format === 'XML' ? { id: 7 } : { lines: [], id: 7 }],
          line: [{ order: 7, batch: 'B', sku: 'a', price: 1.5 }],
          rate: [{ [format === 'XML' ? '#text' : 'value']: '1', currency: 'EUR' }],
        });
        expect(diagnostics.map(({ code, record }) => [code, record.label])).to.eql([['model/type', '7 b']]);
      });
    }

    it('is asked for in a file of version 1 that uses its settings', async () => {
      const text = `{"version": 1, "types": {"a": {"select": "/r/a"}, "b": {"select": "/r/a/b",
"outer": {"id": "../id"},
"within": "a",
"label": "id"}}}`;
      expect(await mistakes(text)).to.eql([
        'm.json:2:10: outer needs "version": 2, and this file says 1',
        'm.json:3:11: within needs "version": 2, and this file says 1',
        'm.json:4:10: label needs "version": 2, and this file says 1',
      ]);
    });

    it('has each mistake in them named at its line and column', async () => {
      const text = `{"version": 2, "types": {
"a": {"select": "$.a", "within": "b", "schema": {"properties": {"id": {}, "p": {}, "q": {}, "r": {}, "s": {}}},
"label": ["id", "idd"],
"outer": {
"id": "id",
"p": {"xml": "../@a/b", "json": 1, "ndjson": "../a"},
"q": {},
"r": 5,
"s": "../['a b']",
"ss": "../s"}},
"b": {"select": "$.b", "within": "aa", "label": "x", "schema": {"properties": {"id": {}}}},
"c": {"select": "$.c", "within": 1, "label": ["x", 2]}
}}`;
      expect((await mistakes(text)).map((line) => line.replace(/; what can be streamed: .*/, ''))).to.eql([
        'm.json:3:17: the schema has no field "idd"; did you mean "id"?',
        'm.json:5:7: outer field "id": selector "id", column 1: expected ../, $ or name(), as the value lies outside the record',
        'm.json:6:14: outer field "p": selector "../@a/b", column 6: an attribute must be the last step',
        'm.json:6:33: json must be a string, found 1',
        'm.json:6:46: unknown key "ndjson"; did you mean "json"?',
        'm.json:7:6: outer field "q": a path must be a string, or { xml?, json? } of strings',
        'm.json:8:6: the path of "r" must be a string or an object, found 5',
        'm.json:10:7: the schema has no field "ss"; did you mean "s"?',
        'm.json:11:34: within names "aa", which is not in the model; did you mean "a"?',
        'm.json:11:49: the schema has no field "x"',
        'm.json:12:34: within must be a string, found 1',
        'm.json:12:46: label must be the name of a field, or a list of such names',
      ]);
    });
  });

  it('names every mistake at its line and column, in order', async () => {
    const text = `{
"version": 1,
"types": {
"a": {
"schema": {"properties": {"a/b": {"minimum": "1"}, "c": {"pattern": "("}}},
"select": {"xml": "/a[1]", "csv": "1"},
"kee": "id",
"references": {"x": "b", "y": "aa", "z": 1}
},
"b": {"key": 5},
"c": []
}}`;
    const lines = await mistakes(text);
    expect(lines.map((line) => line.replace(/; what can be streamed: .*/, ''))).to.eql([
      'm.json:5:46: minimum must be a number',
      'm.json:5:69: "(" is not a regular expression',
      `m.json:6:19: selector "/a[1]", column 4: expected an attribute test such as @k='v'`,
      'm.json:6:35: unknown key "csv"; the keys here are xml, json, ndjson',
      'm.json:7:8: unknown key "kee"; did you mean "key"?',
      'm.json:8:31: y refers to "aa", which is not in the model; did you mean "a"?',
      'm.json:8:42: z refers to 1, which is not the name of a type',
      'm.json:10:6: select is needed in a model of several types',
      'm.json:10:14: key must be a string, found 5',
      'm.json:11:6: type "c" must be an object, found a list',
    ]);
  });

  const refusals = {
    '{"version": 3, "kinds": 1}': '1:13: version 3 needs a later millrace; this one reads up to version 2',
    '{"types": {"a": {"label": "id"}}}': '1:1: version is missing; add "version": 2',
    '{"version": 2, "types": {"a": {"outer": ["../id"]}}}': '1:41: outer must map fields to paths',
    '{"version": 2, "types": {"a": {"within": "a"}}}': '1:42: within leads in a circle: a in a',
    '{"version": 2, "types": {"a": {"label": []}}}': '1:41: label must be the name of a field, or a list of such names',
    '{"version": "1"}': '1:13: version must be a whole number from 1, found "1"',
    '{"types": {}}': '1:1: version is missing; add "version": 1',
    '{"type": "object"}': '1:1: version is missing; give a plain JSON Schema with --schema',
    '[1]': '1:1: a model file must be an object, found a list',
    '{"version": 1, "types": {}}': '1:25: types must be an object with at least one type',
    '{"version": 1, "types": {"a": {"references": {"p": "a"}}}}': '1:52: p refers to "a", which has no key',
    '{"version": 1, "types": {"a": {"key": "idd", "schema": {"properties": {"id": {}}}}}}':
      '1:39: the schema has no field "idd"; did you mean "id"?',
    '{"version": 1, "types": {"a": {"references": {"p": "a"}, "key": "id", "schema": {"properties": {"id": {}}}}}}':
      '1:52: the schema has no field "p"',
    '{"version": 1, "types": {"a": {"schema": null}}}': '1:42: a schema must be an object or a boolean',
  };
  for (const [text, line] of Object.entries(refusals)) {
    it(`refuses ${text}`, async () => {
      expect(await mistakes(text)).to.eql([`m.json:${line}`]);
    });
  }

  it('refuses what is not strict JSON, or is cut off or empty', async () => {
    for (const text of ['{"version": 1, "types": {"a": {},\n"a": {}}}', '{"version": 1,\n"types": x}', '\n{"a']) {
      expect(await mistakes(text)).to.satisfy((lines) => lines.length === 1 && lines[0].startsWith('m.json:2:'));
    }
    expect((await mistakes(''))[0]).to.match(/^m\.json:1:1: /);
  });

  it('keeps a mistake on one line, whatever the names are', async () => {
    expect(await mistakes('{"version": 1, "types": {"a": {"references": {"x\\ny": "zzz"}}}}')).to.have.length(1);
  });

  it('takes __proto__ for the name of a type', async () => {
    const model = await loadModel(write('p.json', '{"version": 1, "types": {"__proto__": {}}}'));
    expect(Object.entries((await load('[1]', model)).nodes)).to.eql([['__proto__', [1]]]);
  });

  it('says that a file cannot be read', async () => {
    for (const name of ['none.json', 'none.mjs']) {
      expect(await linesOf(loadModel(join(folder, name)))).to.eql([
        `${name}: cannot be read: no such file or directory`,
      ]);
    }
  });

  it('loads Ajv only for a schema', () => {
    const script = `
      import { createRequire } from 'node:module';
      const { loadModel } = await import(${JSON.stringify(urlOf('src/model-file/index.ts'))});
      for (const file of process.argv.slice(1)) {
        await loadModel(file);
        console.log(Object.keys(createRequire(import.meta.url).cache).some((path) => path.includes('ajv')));
      }`;
    const files = [write('plain.json', '{"version": 1, "types": {"a": {}}}'), VERSION_1];
    const { stdout } = spawnSync(process.execPath, ['--import=tsx', '--input-type=module', '-e', script, ...files]);
    expect(String(stdout)).to.equal('false\ntrue\n');
  });

  describe('a module', () => {
    it('gives its default export', async () => {
      const model = await loadModel(write('a #1.mjs', `${IMPORT}export default defineModel({ n: {} });`));
      expect((await load('[1]', model)).nodes).to.eql({ n: [1] });
    });

    it('must export a model', async () => {
      expect(await mistakes('export default { a: {} };', 'b.mjs')).to.eql([
        'b.mjs: the default export must be a model: export default defineModel(…)',
      ]);
    });

    it('is blamed at the line that throws', async () => {
      const [line] = await mistakes(`${IMPORT}\nexport default defineModel({ a: { select: 'x' } });`, 'c.mjs');
      expect(line).to.match(/^c\.mjs:3:16: type "a": selector "x"/);
    });

    it('is blamed at a syntax error', async () => {
      const [line] = await mistakes('const a = 1;\nconst b = );', 'd.mjs');
      expect(line).to.match(/^d\.mjs:2:\d+: /);
    });
  });

  describe('a schema file', () => {
    it('gives a schema', async () => {
      const schema = await loadSchema(write('s.json', '{"type": "integer"}'));
      expect((await load('<r><i>4</i></r>', defineModel({ n: { schema } }))).nodes.n).to.eql([4]);
    });

    it('has its mistakes named at their lines', async () => {
      expect(await linesOf(loadSchema(write('t.json', '{"items": {\n  "$ref": "#/nothing"}}')))).to.eql([
        't.json:2:11: $ref "#/nothing" names no single schema in this one',
      ]);
    });
  });
});
