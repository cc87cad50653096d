import { expect } from 'chai';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { folder, millrace, ONE_BAD_PRICE, parseLines, PRICED } from './command.js';

const FILES = { 'feed.xml': ONE_BAD_PRICE, 's.json': PRICED };
const FEED = 'feed.xml --schema s.json';
const FRAME = /^error\[model\/type\]/;

describe('--report html', () => {
  it('writes one page for all the files, with those that are clean or missing', async () => {
    const here = folder({ ...FILES, 'good.json': [{ price: 1 }] });
    const { stdout, status } = await here.run(`check gone.json good.json ${FEED} -r html`);
    expect(stdout.match(/<!doctype html>/g)).to.have.length(1);
    for (const part of ['1 of 3 records was rejected', 'File could not be read', 'No faults in</b> <bdi>good.json']) {
      expect(stdout).to.contain(part);
    }
    expect(status).to.equal(2);
  });

  it('is not among the code that the command loads at its start', () => {
    const command = readFileSync(folder().path('../dist/cli/command.js'), 'utf8');
    expect(command).to.contain('on-demand/html.js').and.not.to.contain('Records rejected');
  });
});

describe('--report-file', () => {
  it('takes the style from the name, beside the usual report and the records', async () => {
    const here = folder(FILES);
    const [check, read] = await Promise.all([
      here.run(`check ${FEED} --report-file a.HTML`),
      here.run(`read ${FEED} --report-file b.csv`),
      here.run(`check ${FEED} --report-file c.txt`, { env: { FORCE_COLOR: '1' } }),
    ]);
    expect([check.status, read.status, read.stdout]).to.eql([1, 1, '{"price":2}\n']);
    for (const text of [check.stdout, read.stderr, here.text('c.txt')]) expect(text).to.match(FRAME);
    expect(here.text('a.HTML')).to.match(/^<!doctype html>[^]*1 of 2 records was rejected/);
    expect(here.text('b.csv')).to.match(/^file,line,.*\nfeed\.xml,3,16,,price,"12,50",model\/type,.*\n$/);
  });

  it('takes the style from --report first, and is written also when --out is not', async () => {
    const here = folder({ 'a.json': '[1,' });
    const { stderr } = await here.run('read a.json -o out.ndjson -r json --report-file r.html');
    expect(parseLines(here.text('r.html')).map(({ code }) => code)).to.eql(['input/truncated']);
    expect(stderr).to.contain('fatal[input/truncated]').and.to.contain('out.ndjson was not written');
    expect(here.names()).to.eql(['a.json', 'r.html']);
  });

  it('is alone where it names the stream of the usual report', async () => {
    const { stdout } = await millrace('check -r csv --report-file -', '[1]');
    expect(stdout).to.equal('file,line,column,label,field,value,code,message\n');
  });

  it('is written to its end when nobody reads the usual report', async () => {
    const here = folder();
    const { child, done } = here.start('check -f ndjson --report-file r.csv');
    child.stdout.destroy();
    child.stdin.end(`oops\n${'1\n'.repeat(50_000)}oops\n${'1\n'.repeat(50_000)}oops\n`);
    expect(await done).to.include({ status: 1 });
    expect(here.text('r.csv').match(/^<stdin>,\d+/gm)).to.eql(['<stdin>,1', '<stdin>,50002', '<stdin>,100003']);
  });

  it('overwrites no input, schema or other output', async () => {
    const here = folder(FILES);
    symlinkSync('feed.xml', here.path('link.html'));
    const refusals = [
      ['check --report-file link.html', '--report-file would overwrite the input link.html'],
      ['read --report-file ./s.json', '--report-file would overwrite the input ./s.json'],
      ['read -o x --report-file ./x', '--out and --report-file are the same file, x'],
      ['read --rejects y --report-file y', '--rejects and --report-file are the same file, y'],
      ['check --report-file z', '--report-file and standard output are the same file, z', '"$@" > z'],
    ];
    const results = await Promise.all(refusals.map(([args, , shell]) => here.run(`${args} ${FEED}`, { shell })));
    expect(results).to.eql(refusals.map(([, why]) => ({ stdout: '', stderr: `millrace: ${why}\n`, status: 2 })));
    expect(here.names()).to.eql(['feed.xml', 'link.html', 's.json', 'z']);
    expect(here.text('feed.xml')).to.equal(ONE_BAD_PRICE);
  });

  it('fails the command if it cannot be written', async function () {
    if (!existsSync('/dev/full')) this.skip();
    const { stdout, stderr, status } = await millrace('check -r html --report-file /dev/full', '[1]');
    expect([stdout, stderr, status]).to.eql(['', 'millrace: cannot write /dev/full: no space left on device\n', 2]);
  });
});
