import { expect } from 'chai';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { tarOf, zipOf } from '../support/archives.js';
import { servers } from '../support/places.js';
import { folder, parseLines } from './command.js';

const FILES = { 'a.json': '[{"n":1}]', 'd/b.json': '[{"n":2}, oops]', 'read me.txt': 'hello' };

function withFolder() {
  const made = folder({ 'x.zip': zipOf(FILES) });
  mkdirSync(made.path('in'));
  writeFileSync(made.path('in/c.json'), '[{"n":3}]');
  return made;
}

describe('the inputs of the command', () => {
  const serve = servers();

  it('are archives, folders, URLs and a packed standard input', async () => {
    const url = await serve((_, response) => response.end('[{"n":4}]'));
    const input = gzipSync(tarOf({ 'e.json': '[{"n":5}]' }));
    const { stdout, stderr, status } = await withFolder().run(`read x.zip in ${url} - -r short`, { input });
    expect([parseLines(stdout).map(({ n }) => n), status]).to.deep.equal([[1, 2, 3, 4, 5], 1]);
    expect(stderr).to.contain('x.zip/d/b.json:1:11').and.to.contain('"read me.txt"');
  });

  it('are the same for infer, which reads them more than once', async () => {
    const url = await serve((_, response) => response.end('[{"u":4}]'));
    const input = zipOf({ 'e.xml': '<r><all><i><e>1</e></i><i><e>2</e></i></all></r>', 'f.txt': '' });
    const { stdout, stderr, status } = await withFolder().run(`infer in - ${url}`, { input });
    expect(status).to.equal(0);
    for (const field of ['"n"', '"e"', '"u"']) expect(stdout).to.contain(field);
    expect(stderr).to.contain('"f.txt"');
  });

  it('teach infer what they can, if one entry has a fatal fault', async () => {
    const { run } = folder({ 'x.zip': zipOf({ 'a.json': '', 'b.json': '[{"n":1}]' }) });
    const { stdout, stderr, status } = await run('infer x.zip');
    expect([status, stderr.match(/fatal\[input\/empty]/g)?.length]).to.deep.equal([1, 1]);
    expect(stdout).to.contain('"n"');
  });

  it('give status 2 for a server that stalls, and no report shows the secrets', async () => {
    const origin = await serve(() => undefined);
    const url = `${origin.replace('//', '//me:secret@')}/a?key=secret`;
    const { stdout, stderr, status } = await folder().run(`check ${url} -r json --stall-timeout 0.1`);
    expect(status).to.equal(2);
    expect(stdout).to.contain(`${origin}/a`).and.to.contain('nothing for 0.1 s');
    expect(stdout + stderr).not.to.contain('secret');
  });

  it('need no other module of ours if they are plain files', async () => {
    const { run, path } = folder({ 'a.json': '[1]' });
    const alone = `cp ../package.json . && mkdir dist && cp -r ../dist/cli dist && exec "$1" dist/cli/main.js read a.json -`;
    expect(await run('', { shell: alone, input: '[2]' })).to.deep.equal({ stdout: '1\n2\n', stderr: '', status: 0 });
    expect(readFileSync(path('dist/cli/command.js'), 'utf8')).not.to.match(/if-range|yauzl|apt install/);
  });

  it('are not overwritten where they lie in a folder, and do not include what is being written there', async () => {
    const { run, text } = withFolder();
    const first = await run('read x.zip in -q --out in/good.ndjson --rejects in/bad.ndjson');
    expect([first.status, parseLines(text('in/good.ndjson'))]).to.deep.equal([1, [{ n: 1 }, { n: 2 }, { n: 3 }]]);
    expect((await run('read in --out in/c.json')).stderr).to.contain('would overwrite the input in/c.json');
  });
});
