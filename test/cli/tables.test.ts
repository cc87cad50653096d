import { once } from 'node:events';
import fs from 'node:fs';
import { expect } from 'chai';
import { list, object, query } from '../output/support.js';
import { folder, parseLines } from './command.js';

const NUMBERED = object({ n: { type: 'number' } });
const modelOf = (types: Record<string, object | undefined>) => ({
  version: 1,
  types: Object.fromEntries(Object.entries(types).map(([name, schema], i) => [name, { select: `$.t${i}[*]`, schema }])),
});
const TWO_TYPES = {
  'm.json': modelOf({ a: undefined, b: undefined }),
  'in.json': '{"t0":[{"n":1}],"t1":[{"m":2},{"m":3}]}',
};

describe('millrace read, to a table,', () => {
  it('says so where a flag does not do what it seems to', async () => {
    const cautions = {
      '-o a.xlsx': /^millrace: a\.xlsx gets ndjson; .*\.csv.*\n$/,
      '-o a.csv.gz --to csv --decimal ,': /^millrace: a\.csv\.gz gets plain csv; .*gzip\n$/,
      '--decimal ,': /^millrace: --decimal converts nothing without a schema; .*\n$/,
      '-o a.xlsx -r json': /^$/,
    };
    for (const [flags, caution] of Object.entries(cautions)) {
      const { stderr, status } = await folder({ 'a.json': [{ n: 1 }] }).run(`read a.json ${flags}`);
      expect(stderr).to.match(caution);
      expect(status).to.equal(0);
    }
  });

  it('takes the format from the name of --out, unless --to is given', async () => {
    const here = folder({ 'a.json': '[{"a":1,"b":"=x"}]' });
    const runs = [
      '-o o.TSV',
      '-o o.txt',
      '-o n.csv --to ndjson',
      '-o o.csv --delimiter ; --excel --no-escape-formulas',
    ];
    await Promise.all(runs.map((flags) => here.run(`read a.json ${flags}`)));
    expect(['o.TSV', 'o.txt', 'n.csv', 'o.csv'].map(here.text)).to.eql([
      "a\tb\n1\t'=x\n",
      '{"a":1,"b":"=x"}\n',
      '{"a":1,"b":"=x"}\n',
      '\ufeffa;b\r\n1;=x\r\n',
    ]);
  });

  it('infers the columns from all its inputs, and tells each fault once', async () => {
    const here = folder({
      'a.xml': '<r><i id="007"><v>1.10</v></i><i id="8"><v>-2</v></i></r>',
      'b.ndjson': '{"late":[1]}\nx\n',
    });
    const { stdout, stderr, status } = await here.run('read a.xml b.ndjson --to csv --report short --level warning');
    expect([stdout, status]).to.eql(['id,v,late\n007,1.10,\n8,-2,\n,,[1]\n', 1]);
    expect(stderr).to.match(/^b\.ndjson:2:1: .*\n$/);
  });

  it('infers types for Parquet, and keeps the digits that none of them holds', async () => {
    const item = (n: string, tags: string) => `<i n="${n}"><price>1.5</price><day>2024-03-04</day>${tags}</i>`;
    const here = folder({
      'a.xml': `<r>${item('18446744073709551615', '<t>1</t>')}${item('2', '<t>2</t><t>3</t>')}</r>`,
    });
    expect(await here.run('read a.xml -o o.parquet')).to.include({ stderr: '', status: 0 });
    expect(await query(`FROM '${here.path('o.parquet')}'`)).to.eql([
      ['18446744073709551615', 1.5, new Date('2024-03-04'), [1n]],
      ['2', 1.5, new Date('2024-03-04'), [2n, 3n]],
    ]);
  });

  it('keeps the digits of a JSON number that a double would round, also under --quiet', async () => {
    const here = folder({ 'a.ndjson': '{"a":{"b":-2.50}}\n{"a":{"b":0.12345678901234567890123}}\n' });
    expect((await here.run('read a.ndjson --to csv -q')).stdout).to.equal('a.b\n-2.50\n0.12345678901234567890123\n');
  });

  it('infers from the values of a schema that transforms, and only as far as --limit', async () => {
    const here = folder({
      'm.mjs': `import { defineModel } from 'millrace'; import { z } from 'zod';
        const schema = z.object({ n: z.number() }).transform(({ n }) => ({ at: new Date(n), ['k' + n]: n }));
        export default defineModel({ item: { schema } });`,
      'a.json': '[{"n":0},{"n":1},{"n":2}]',
    });
    const { stdout } = await here.run('read a.json -m m.mjs --to csv --limit 2');
    expect(stdout).to.equal('at,k0,k1\n1970-01-01T00:00:00.000Z,0,\n1970-01-01T00:00:00.001Z,,1\n');
  });

  it('still checks a key that names an attribute, and tells of markup that it leaves out', async () => {
    const here = folder({
      'm.json': { version: 1, types: { i: { key: '@id' } } },
      'a.xml': '<r><i id="1"><p>a <b>c</b></p></i><i id="1"/></r>',
    });
    const { stdout, stderr } = await here.run('read a.xml -m m.json --to csv -r json --level warning');
    expect(stdout).to.equal("'@id,p\n1,a c\n");
    expect(parseLines(stderr).map(({ code }) => code)).to.eql(['output/inexact', 'model/duplicate-key']);
  });

  it('takes a pipe with a schema, and warns of a value with no column', async () => {
    const here = folder({ 's.json': object({ tags: list({}) }) });
    const result = await here.run('read --schema s.json --to csv -r short', { input: '[{"tags":[],"more":1}]' });
    expect(result).to.include({ stdout: 'tags\n[]\n', status: 0 });
    expect(result.stderr).to.match(/1:20: warning.*more has no column/);
  });

  for (const [args, words] of [
    ['--to csv --rejects bad', 'standard input cannot be read twice to infer the columns; give a schema'],
    ['in.json -m m.json -o o.csv', 'keep "a" or "b" with --type, or give each a file with --out DIR/'],
    ['in.json -m m.json --type c -o new/', 'the model has no type "c"'],
    ['in.json --nodes --to csv', '--nodes writes NDJSON'],
    ['in.json --to csv --rejects -', '--rejects and the table would both go to standard output'],
    ['in.json --excel', '--excel needs --to csv'],
    ['in.json --to csv --delimiter ab', 'Give one character'],
  ]) {
    it(`refuses "${args}", and makes no file`, async () => {
      const here = folder(TWO_TYPES);
      const { stdout, stderr, status } = await here.run(`read ${args}`, { input: '[]' });
      expect([stdout, status, here.names()]).to.eql(['', 2, ['in.json', 'm.json']]);
      expect(stderr).to.include(words);
    });
  }
});

describe('millrace read --type and --nodes', () => {
  it('keep one type, which alone counts for --limit, and write whole nodes', async () => {
    const { stdout } = await folder(TWO_TYPES).run('read in.json -m m.json --type b --nodes --limit 1');
    const found = parseLines(stdout).map(({ type, value, ancestors }) => [type, value, ancestors.at(-1).name]);
    expect(found).to.eql([['b', { m: 2 }, 't1']]);
  });
});

describe('millrace read --out DIR/', () => {
  const MANY = modelOf(Object.fromEntries([...'abcdefghijkl'].map((name) => [name, undefined])));

  it('writes a file for each type, inside the folder, also for one with no record', async () => {
    const here = folder({ ...TWO_TYPES, 'm.json': modelOf({ '../a': NUMBERED, b: undefined, none: NUMBERED }) });
    await here.run('read in.json -m m.json --to csv -o new/out/');
    const files = fs.readdirSync(here.path('new/out')).map((name) => [name, here.text(`new/out/${name}`)]);
    expect(files.sort()).to.eql([
      ['%2E.%2Fa.csv', 'n\n1\n'],
      ['b.csv', 'm\n2\n3\n'],
      ['none.csv', 'n\n'],
    ]);
  });

  it('replaces no file if one has no room', async () => {
    const here = folder({ ...TWO_TYPES, 'a.ndjson': 'old', 'in.json': { t0: [1], t1: ['x'.repeat(9000)] } });
    const result = await here.run('read in.json -m m.json -o .', { shell: 'ulimit -f 8; exec "$@"' });
    expect(result).to.include({ stderr: 'millrace: cannot write ./b.ndjson: file too large\n', status: 2 });
    expect([here.text('a.ndjson'), here.names()]).to.eql(['old', ['a.ndjson', 'in.json', 'm.json']]);
  });

  it('leaves no new folder after a fatal fault, or an interrupt', async () => {
    const here = folder({ 'm.json': MANY });
    const cut = await here.run('read -m m.json -o new/out/', { input: '{"t0":[1,' });
    expect(cut.stderr)
      .to.match(/new\/out\/ was not written\n$/)
      .and.not.include('Warning');
    const { child, done } = here.start('read -m m.json -f ndjson -o other/out/');
    child.stdin.write('{"t0":[2,]}\n');
    await once(child.stderr, 'data');
    child.kill('SIGINT');
    expect([(await done).status, here.names()]).to.eql(['SIGINT', ['m.json']]);
  });

  it('refuses to overwrite an input', async () => {
    const { stderr } = await folder({ 'record.ndjson': '1\n' }).run('read record.ndjson -o ./');
    expect(stderr).to.equal('millrace: --out would overwrite the input ./record.ndjson\n');
  });
});
