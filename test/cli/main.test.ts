import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { CODES } from '../../src/diagnostics/catalogue/index.js';
import { folder, millrace, ONE_BAD_PRICE } from './command.js';

describe('millrace', () => {
  it('tells its version', async () => {
    const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
    expect(await millrace('--version')).to.eql({ stdout: `${version}\n`, stderr: '', status: 0 });
  });

  for (const command of ['', 'read', 'check', 'infer', 'worker', 'explain']) {
    it(`has help with examples for "${command}", within 80 columns`, async () => {
      const { stdout, status } = await millrace(`${command} --help`);
      expect(status).to.equal(0);
      expect(stdout)
        .to.include(`Examples:\n  millrace ${command}`)
        .and.not.match(/^.{81}/m);
    });
  }

  it('shows its help as wrong usage when it is given nothing', async () => {
    const { stdout, stderr, status } = await millrace('');
    expect([stdout, status]).to.eql(['', 2]);
    expect(stderr).to.include('Usage: millrace');
  });

  for (const [args, words] of [
    ['raed', 'Did you mean read?'],
    ['read --selcet a', 'Did you mean --select?'],
    ['read --limit 1.5', 'whole number'],
    ['read --max-record-size 1MB', '256MiB'],
    ['read --rule json/comment=loud', 'The severities are'],
    ['read --rule model/tpye=off', 'model/tpye'],
    ['read --entity brand', 'a name, = and a value'],
    ['read --encoding klingon', 'klingon'],
    ['read --model m.json --select /a', 'cannot be used with'],
    ['read - -', 'only once'],
    ['explain model/tpye', 'did you mean "model/type"?'],
  ]) {
    it(`refuses "${args}" in one line`, async () => {
      const { stdout, stderr, status } = await millrace(args, '[]');
      expect([stdout, status]).to.eql(['', 2]);
      expect(stderr)
        .to.match(/^millrace: .*\n$/)
        .and.include(words);
    });
  }

  it('runs where its compiled code is refused, as under another flag of V8', async () => {
    const shell = 'node=$1; shift; "$node" --no-opt "$@"';
    expect(await folder().run('read', { input: '[1]', shell })).to.eql({ stdout: '1\n', stderr: '', status: 0 });
  });

  it('loads neither Ajv nor the code of infer, explain and tables to read', async () => {
    const here = folder({
      'hooks.mjs': `import { appendFileSync } from 'node:fs';
        export const load = (url, context, next) => (appendFileSync('loaded', url + '\\n'), next(url, context));`,
      'register.mjs': `import { register } from 'node:module'; register('./hooks.mjs', import.meta.url);`,
    });
    await here.run('read', { input: '[1]', env: { NODE_OPTIONS: '--import ./register.mjs' } });
    expect(here.text('loaded')).to.include('dist/cli/main.js');
    expect(here.text('loaded')).not.to.match(
      /\/ajv|hyparquet|on-demand|dist\/(json-schema|explain|print-model|model-file)[-/]/,
    );
  });
});

describe('millrace explain', () => {
  it('lists the codes', async () => {
    const { stdout } = await millrace('explain');
    expect(stdout.match(/^\S+/gm)).to.eql([...CODES, 'output/no-column', 'output/misfit', 'output/inexact']);
    expect(stdout).to.match(/^model\/type +error$/m);
  });

  it("knows the codes of a table's writer", async () => {
    expect((await millrace('explain output/misfit')).stdout).to.match(
      /^output\/misfit \(error by default\)\n\n[^]+\n\nFix: /,
    );
  });

  it('gives the meaning, an example with its frame, and the fix', async () => {
    expect((await millrace('explain json/trailing-comma')).stdout).to.equal(`json/trailing-comma (warning by default)

A comma stands before a closing bracket. It is ignored.

Example:

  [{"id": 1,}]

gives:

  warning[json/trailing-comma]: a comma follows the last item, and is ignored
     --> example:1:10   1st record
        |
      1 | [{"id": 1,}
        |          ^
  hint: remove it

Fix: Remove the comma.
`);
  });
});

describe('millrace infer, as a process', () => {
  it('prints a model that check accepts', async () => {
    const here = folder({ 'shop.xml': ONE_BAD_PRICE });
    expect(await here.run('infer shop.xml --select /shop/item', { shell: '"$@" > model.json' })).to.include({
      stderr: 'millrace: these strings look like numbers (infer and read them with --decimal ,):\n  item/price\n',
      status: 0,
    });
    expect(await here.run('check -m model.json shop.xml')).to.include({ stdout: 'ok: 2 records\n', status: 0 });
  });

  it('tells of a missing file in one line', async () => {
    const { stderr, status } = await millrace('infer missing.xml');
    expect(stderr).to.match(/^millrace: missing\.xml: .*\n$/);
    expect(status).to.equal(2);
  });

  it('finds what is around the selected records of a pipe, with no copy, and learns from all of it', async () => {
    const page = (id, more = '') => `<p id="${id}"><!--${'x'.repeat(2 ** 20)}--><i n="1"${more}/></p>`;
    for (const count of [1, 34]) {
      const input = `<r>${page(1).repeat(count)}${page(2, ' last="x"')}</r>`;
      const { stdout, status } = await folder().run('infer - -s //i', { input, env: { TMPDIR: '/nowhere' } });
      const { outer, schema } = JSON.parse(stdout).types.i;
      expect([outer, Object.keys(schema.properties), status]).to.eql([{ id: '../@id' }, ['n', 'last', 'id'], 0]);
    }
  });

  it('takes standard input and a pipe among its files, and names what it leaves out', async () => {
    const here = folder({ 'a.xml': '<r><title/><i a="1"/><i a="2"/></r>' });
    const launch = {
      input: '<r><i b="1"/></r>',
      shell: 'mkfifo pipe; cat a.xml > pipe & "$@"',
      env: { TMPDIR: here.path('.') },
    };
    const { stdout, stderr, status } = await here.run('infer - pipe', launch);
    expect(JSON.parse(stdout).types.i.schema.properties).to.have.keys('a', 'b');
    expect([stderr, status]).to.eql(['millrace: the model leaves out what lies outside the records:\n  /r/title\n', 0]);
    expect(here.names()).to.eql(['a.xml', 'pipe']);
  });
});
