import { once } from 'node:events';
import fs from 'node:fs';
import { expect } from 'chai';
import { folder, ONE_BAD_PRICE, parseLines, PRICED } from './command.js';

const LARGE = JSON.stringify(Array(50_000).fill('record'));

describe('millrace read --out and --rejects', () => {
  it('part good records from rejected ones, which can be mended and read again', async () => {
    const here = folder({ 'shop.xml': ONE_BAD_PRICE, 'item.json': PRICED });
    const result = await here.run('read shop.xml --schema item.json --out good --rejects bad');
    expect(result).to.include({ stdout: '', status: 1 });
    expect(here.text('good')).to.equal('{"price":2}\n');

    const [{ text, diagnostics, ...fields }] = parseLines(here.text('bad'));
    const location = { line: 3, column: 3, offset: 41 };
    const ancestors = [{ name: 'shop', attributes: {} }];
    expect(fields).to.eql({ kind: 'rejected', type: 'record', index: 1, ancestors, source: 'shop.xml', location });
    expect(diagnostics.map(({ code }) => code)).to.eql(['model/type']);
    const again = await here.run('read --schema item.json --select /item', { input: text.replace(',', '.') });
    expect(again).to.eql({ stdout: '{"price":12.5}\n', stderr: '', status: 0 });
  });

  it('replace the file behind a link, and keep its mode', async () => {
    const here = folder({ real: 'old' });
    fs.chmodSync(here.path('real'), 0o660);
    fs.symlinkSync('real', here.path('link'));
    await here.run('read --out link', { input: '[1]' });
    expect([here.text('real'), fs.statSync(here.path('real')).mode & 0o777]).to.eql(['1\n', 0o660]);
    expect(here.names()).to.eql(['link', 'real']);
  });

  it("keep the file's owner", async function () {
    if (process.getuid?.() !== 0) this.skip();
    const here = folder({ out: 'old' });
    fs.chownSync(here.path('out'), 1234, 5678);
    await here.run('read --out out', { input: '[1]' });
    expect(fs.statSync(here.path('out'))).to.include({ uid: 1234, gid: 5678, size: 2 });
  });

  it('follow dangling links, each from the folder that it is in', async () => {
    const here = folder();
    fs.mkdirSync(here.path('a/b'), { recursive: true });
    fs.symlinkSync('a/b', here.path('short'));
    fs.symlinkSync('short/../next', here.path('link'));
    fs.symlinkSync('real', here.path('a/next'));
    await here.run('read --out link', { input: '[1]' });
    expect([here.text('a/real'), fs.lstatSync(here.path('link')).isSymbolicLink()]).to.eql(['1\n', true]);
  });

  for (const [name, fd] of [
    ['/dev/fd/5', 5],
    ['/proc/self/fd/5', 5],
    ['/dev/fd/1', 1],
    ['/dev//stdout', 1],
    ['/dev/stderr', 2],
  ] as const) {
    it(`write through the descriptor behind a link to ${name}`, async function () {
      if (!fs.existsSync('/proc/self/fd')) this.skip();
      const here = folder();
      fs.symlinkSync(name, here.path('link'));
      const shell = `{ echo before >&${fd}; "$@"; echo after >&${fd}; } ${fd}> log`;
      await here.run('read --out link', { input: '[1]', shell });
      expect([here.text('log'), here.names()]).to.eql(['before\n1\nafter\n', ['link', 'log']]);
    });
  }

  it('write to a descriptor that is a socket, which cannot be opened by name', async () => {
    const { stdout } = await folder().run('read --out /dev/fd/5', { input: LARGE, shell: '"$@" 5>&1 > other' });
    expect(stdout).to.equal('"record"\n'.repeat(50_000));
  });

  it('take - for standard output', async () => {
    const here = folder();
    const { stdout } = await here.run('read --out out --rejects -', { input: '[1,x]' });
    expect([parseLines(stdout)[0].text, here.names()]).to.eql(['x', ['out']]);
  });

  it('write all records though nobody reads the rejects', async () => {
    const here = folder({ 'a.ndjson': `x\n${'"record"\n'.repeat(200_000)}` });
    const { child, done } = here.start('read a.ndjson --out out --rejects -');
    child.stdout.destroy();
    expect((await done).status).to.equal(1);
    expect(here.text('out')).to.have.length(9 * 200_000);
  });

  it('write into a named pipe as it is', async () => {
    const here = folder({ 'a.json': '[1]' });
    const result = await here.run('read a.json --out pipe', { shell: 'mkfifo pipe; cat pipe & "$@"; wait' });
    expect(result.stdout).to.equal('1\n');
    expect(fs.statSync(here.path('pipe')).isFIFO()).to.equal(true);
  });

  describe('leave the old file, and no other,', () => {
    const expectUntouched = (here) => expect([here.names(), here.text('out')]).to.eql([['out'], 'old']);

    it('after a fatal fault', async () => {
      const here = folder({ out: 'old' });
      const { stderr, status } = await here.run('read --out out', { input: LARGE.slice(0, -1) });
      expect(status).to.equal(1);
      expect(stderr).to.match(/millrace: out was not written\n$/);
      expectUntouched(here);
    });

    it('when there is no room', async () => {
      const here = folder({ out: 'old' });
      const result = await here.run('read --out out', { input: LARGE, shell: 'ulimit -f 8; exec "$@"' });
      expect(result).to.include({ stderr: 'millrace: cannot write out: file too large\n', status: 2 });
      expectUntouched(here);
    });

    for (const signal of ['SIGINT', 'SIGTERM'] as const) {
      it(`on ${signal}`, async () => {
        const here = folder({ out: 'old' });
        const { child, done } = here.start('read --format ndjson --out out');
        child.stdin.write('1\n[2,]\n');
        await once(child.stderr, 'data');
        child.kill(signal);
        expect((await done).status).to.equal(signal);
        expectUntouched(here);
      });
    }

    it('on wrong usage', async () => {
      const here = folder({ out: 'old' });
      expect((await here.run('read --rejects out --rule xml/nothing=off', { input: '[]' })).status).to.equal(2);
      expectUntouched(here);
    });
  });

  it('tell in one line of a folder that is not there', async () => {
    expect(await folder().run('read --out no/out', { input: '[1]' })).to.include({
      stderr: 'millrace: cannot write no/out: no such file or directory\n',
      status: 2,
    });
  });

  it('have standard output, where that is a file with no room, fail the same way', async () => {
    const input = JSON.stringify(Array(2000).fill('record'));
    expect(await folder().run('read', { input, shell: 'ulimit -f 8; exec "$@" > out' })).to.include({
      stderr: 'millrace: cannot write standard output: file too large\n',
      status: 2,
    });
  });

  for (const [args, words, shell] of [
    ['a.json --out ./a.json', '--out would overwrite the input ./a.json'],
    ['a.json --rejects link', '--rejects would overwrite the input link'],
    ['--out a.json', '--out would overwrite the input a.json', '"$@" < a.json'],
    ['a.json --schema any.json --out any.json', '--out would overwrite the input any.json'],
    ['a.json --out new --rejects ./new', '--out and --rejects are the same file, new'],
    ['a.json', 'the input a.json is also standard output', '"$@" >> link'],
    ['-', 'standard input is also standard output', '"$@" < a.json >> a.json'],
    ['a.json --out /dev/fd/5', '--out would overwrite the input /dev/fd/5', '"$@" 5>> a.json'],
    ['a.json --rejects any.json', '--rejects and standard output are the same file, any.json', '"$@" >> any.json'],
    ['a.json --out /dev/fd/99', 'cannot write /dev/fd/99: bad file descriptor'],
  ]) {
    it(`refuse ${shell?.replace('"$@"', args) ?? args}`, async () => {
      const here = folder({ 'a.json': '[1]', 'any.json': {} });
      fs.symlinkSync('a.json', here.path('link'));
      expect(await here.run(`read ${args}`, { shell })).to.include({ stderr: `millrace: ${words}\n`, status: 2 });
      expect([here.text('a.json'), here.names()]).to.eql(['[1]', ['a.json', 'any.json', 'link']]);
    });
  }
});
