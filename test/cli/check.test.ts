import { expect } from 'chai';
import { folder, millrace, parseLines } from './command.js';

const COMMA = '[[1,],2]';

describe('millrace check', () => {
  it('writes no records, and says that all is well unless it is quiet', async () => {
    expect(await millrace('check', '[1,2]')).to.eql({ stdout: 'ok: 2 records\n', stderr: '', status: 0 });
    expect(await millrace('check --quiet', '[1,2]')).to.eql({ stdout: '', stderr: '', status: 0 });
  });

  it('does not pass on a --select that is for another format', async () => {
    const { stdout, status } = await millrace('check -r short --select //line', '{"lines":[]}');
    expect([stdout, status]).to.eql([
      '<stdin>:1:1: error model/unused-selector: //line is not for JSON, so record is read from $[*]\n',
      1,
    ]);
    expect((await millrace('read -r short --select //line', '[1]')).stderr).to.contain('warning model/unused-selector');
  });

  it('is strict unless told otherwise, and reports on standard output', async () => {
    const line = (severity) =>
      `<stdin>:1:4: ${severity} json/trailing-comma: a comma follows the last item, and is ignored\n`;
    expect(await millrace('check -r short', COMMA)).to.eql({ stdout: line('error'), stderr: '', status: 1 });
    expect(await millrace('check -r short --no-strict', COMMA)).to.eql({
      stdout: line('warning'),
      stderr: '',
      status: 0,
    });
  });

  it('annotates for GitHub', async () => {
    const { stdout } = await folder({ 'a.json': COMMA }).run('check a.json --report github');
    expect(stdout).to.match(/^::error file=a\.json,line=1,col=4,.*\n$/);
  });

  it('colours a pipe under FORCE_COLOR', async () => {
    const { stdout } = await folder().run('check', { input: COMMA, env: { FORCE_COLOR: '1' } });
    expect(stdout).to.include('\x1b[1;31merror[json/trailing-comma]');
  });

  it('makes one SARIF log of files that are cut off, missing and faulty', async () => {
    const here = folder({ 'a.json': '[1,', 'c.json': COMMA });
    const { stdout, stderr, status } = await here.run('check -r sarif a.json b.json c.json');
    const codes = JSON.parse(stdout).runs[0].results.map(({ ruleId }) => ruleId);
    expect([codes, status]).to.eql([['input/truncated', 'input/io', 'json/trailing-comma'], 2]);
    expect(stderr).to.match(/^millrace: b\.json: .*\n$/);
  });

  it('still gives its verdict when nobody reads the report', async () => {
    const { child, done } = folder().start('check --verbose');
    child.stdout.destroy();
    child.stdin.end(`[${'1,'.repeat(200_000)}[2,]]`);
    expect(await done).to.include({ stderr: '', status: 1 });
  });

  it('tells of a mistake in a schema file at its line', async () => {
    const { stderr, status } = await folder({ 's.json': '{\n  "type": "nmber"\n}' }).run('check --schema s.json');
    expect(stderr).to.match(/^s\.json:2:\d+: /);
    expect(status).to.equal(2);
  });

  describe('references across files', () => {
    const FILES = {
      'model.json': {
        version: 1,
        types: {
          category: { select: '/shop/category', key: '@id' },
          product: { select: '$.products[*]', references: { category: 'category' } },
        },
      },
      'categories.xml': '<shop><category id="tea"/></shop>',
      'good.json': '{"products":[{"category":"tea"}]}',
      'bad.json': '{"products":[\n{"category":"jam"}]}',
    };

    it('hold in any order and format', async () => {
      const result = await folder(FILES).run('check --model model.json good.json categories.xml');
      expect(result).to.eql({ stdout: 'ok: 2 records\n', stderr: '', status: 0 });
    });

    it('are reported in their own file when they dangle', async () => {
      const { stdout, status } = await folder(FILES).run(
        'check -r json -m model.json bad.json categories.xml good.json',
      );
      const found = parseLines(stdout).map(({ code, source, location }) => [code, source, location.line]);
      expect([found, status]).to.eql([[['model/dangling-reference', 'bad.json', 2]], 1]);
    });
  });
});
