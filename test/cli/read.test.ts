import { once } from 'node:events';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { folder, millrace, ONE_BAD_PRICE, parseLines, PRICED } from './command.js';

const codesIn = (text) => parseLines(text).map(({ severity, code }) => `${severity} ${code}`);

describe('millrace read', () => {
  it('writes the records of each file in turn, whatever its format, and nothing else', async () => {
    const here = folder({ 'a.xml.gz': gzipSync('<r><i id="1">é</i></r>'), 'b.json': '[2,null]', 'c.ndjson': '[3]\n' });
    expect(await here.run('read a.xml.gz b.json - c.ndjson', { input: '["in"]' })).to.eql({
      stdout: '{"@id":"1","#text":"é"}\n2\nnull\n"in"\n[3]\n',
      stderr: '',
      status: 0,
    });
  });

  it('prints a long integer with its digits', async () => {
    const record = '{"id":12345678901234567890,"list":[-9007199254740993]}';
    expect((await millrace('read', `[${record},1]`)).stdout).to.equal(`${record}\n1\n`);
  });

  it('prints NaN as null, with a warning', async () => {
    const { stdout, stderr } = await millrace('read --report json', '[{"a":NaN}]');
    expect([stdout, ...codesIn(stderr)]).to.eql(['{"a":null}\n', 'warning json/non-finite-number']);
  });

  it('names the depth where a raised --max-depth lets in more than a table can follow', async () => {
    const deep = `[${'{"a":'.repeat(20_000)}1${'}'.repeat(20_000)}]`;
    const { stderr, status } = await folder({ 'a.json': deep }).run(
      'read a.json --max-depth 30000 --to csv --report json',
    );
    expect([status, ...codesIn(stderr)]).to.eql([1, 'fatal limit/depth']);
  });

  it('frames a rejected record on standard error, and exits 1', async () => {
    const here = folder({ 'shop.xml': ONE_BAD_PRICE, 'item.json': PRICED });
    expect(await here.run('read shop.xml --schema item.json')).to.eql({
      stdout: '{"price":2}\n',
      stderr: `error[model/type]: price must be a number, found "12,50"
   --> shop.xml:3:16   2nd record, /price
      |
    3 |   <item><price>12,50</price></item>
      |                ^^^^^
hint: to read it, set the notation option to { decimal: ',' } (--decimal ,)

1 record read, 1 rejected; 1 error
`,
      status: 1,
    });
  });

  it('keeps records and diagnostics in input order on one stream', async () => {
    const { stdout } = await folder().run('read -r short --name in', { input: '[1,[2,],3]', shell: '"$@" 2>&1' });
    expect(stdout).to.match(/^1\nin:1:6: warning json\/trailing-comma: .*\n\[2\]\n3\n$/);
  });

  const COMMAS = '[[1,],[2,],[3,]]';
  const [WARNING, ERROR, FATAL] = ['warning', 'error', 'fatal'].map((severity) => `${severity} json/trailing-comma`);
  for (const [flags, input, values, codes, status] of [
    ['--select $.a[*]', '{"a":[1,2]}', [1, 2], [], 0],
    ['--format ndjson', '[1]\n[2]\n', [[1], [2]], [], 0],
    ['--encoding latin1', Buffer.from('["é"]', 'latin1'), ['é'], [], 0],
    ['--namespace p=urn:a=b -s //p:i', '<r><i>1</i><i xmlns="urn:a=b">2</i></r>', ['2'], [], 0],
    ['--entity a=1 --entity b=2 --trim --no-fast-lane', '<r><i> &a;&b; </i></r>', ['12'], [], 0],
    ['--quiet', COMMAS, [[1], [2], [3]], [], 0],
    ['--verbose', '[1]', [1], ['verbose input/format'], 0],
    ['--level fatal --strict', COMMAS, [], [], 1],
    ['--limit 1', COMMAS, [[1]], [WARNING], 0],
    ['--strict --rule json/*=off', COMMAS, [[1], [2], [3]], [], 0],
    ['--strict --fail-fast', COMMAS, [], [FATAL], 1],
    ['--strict --max-errors 2', COMMAS, [], [ERROR, FATAL], 1],
    ['--max-depth 2', '[[[1]]]', [], ['fatal limit/depth'], 1],
    [
      '--max-record-size 1KiB',
      JSON.stringify(['a'.repeat(1000), 'b'.repeat(1100)]),
      ['a'.repeat(1000)],
      ['fatal limit/record-size'],
      1,
    ],
  ] as const) {
    it(`honours ${flags}`, async () => {
      const result = await millrace(`read --report json ${flags}`, input);
      expect([parseLines(result.stdout), codesIn(result.stderr), result.status]).to.eql([values, codes, status]);
    });
  }

  it('counts --limit across files, and opens no more of them', async () => {
    const here = folder({ 'a.json': '[1,2]', 'b.json': '[3,4]' });
    expect(await here.run('read -n 3 a.json b.json missing.json')).to.eql({
      stdout: '1\n2\n3\n',
      stderr: '',
      status: 0,
    });
  });

  it('reads on after a file that is cut off', async () => {
    const here = folder({ 'a.json': '[1,', 'b.json': '[2]' });
    const { stdout, stderr, status } = await here.run('read a.json b.json');
    expect([stdout, status]).to.eql(['1\n2\n', 1]);
    expect(stderr)
      .to.match(/^fatal\[input\/truncated\]/)
      .and.match(/\n2 records read, 0 rejected; 1 fatal fault\n$/);
  });

  it('reads on after a missing file, tells of it in one line, and exits 2', async () => {
    const { stdout, stderr, status } = await folder({ 'b.json': '[2]' }).run('read missing.json b.json');
    expect([stdout, status]).to.eql(['2\n', 2]);
    expect(stderr).to.match(/^millrace: missing\.json: .*no such file.*\n$/);
  });

  it('takes a model from a module, and gives no stack when its code throws', async () => {
    const here = folder({
      'model.mjs': `import { defineModel } from 'millrace';
        import { z } from 'zod';
        const twice = (n) => { if (n > 1) throw new Error('too many'); return 2 * n; };
        export default defineModel({ count: { schema: z.number().transform(twice) } });`,
    });
    expect(await here.run('read --model model.mjs -r short', { input: '[1,\n2]' })).to.eql({
      stdout: '2\n',
      stderr: '<stdin>:2:1: fatal model/schema-threw: the schema threw at this count: too many\nmillrace: too many\n',
      status: 2,
    });
  });

  describe('in a pipeline', () => {
    const LINES = '{"text":"0123456789012345678901234567890123456789"}\n'.repeat(1000);

    it('writes a record while its input is still open', async () => {
      const { child, done } = folder().start('read --format ndjson');
      for (const line of ['{"n":1}\n', '{"n":2}\n']) {
        child.stdin.write(line);
        expect(await once(child.stdout, 'data')).to.eql([line]);
      }
      child.stdin.end();
      expect((await done).status).to.equal(0);
    });

    it('ends at --limit while its input is still open', async () => {
      const { child, done } = folder().start('read --format ndjson --limit 1');
      child.stdin.write('{"n":1}\n{"n":2}\n');
      expect(await done).to.eql({ stdout: '{"n":1}\n', stderr: '', status: 0 });
    });

    it('ends quietly when its reader leaves, while its input is still open', async () => {
      const { child, done } = folder().start('read --format ndjson');
      child.stdout.destroy();
      child.stdin.write('{"n":1}\n');
      expect(await done).to.eql({ stdout: '', stderr: '', status: 0 });
    });

    it('takes input no faster than its reader takes output', async () => {
      const { child, done } = folder().start('read --format ndjson');
      let [sent, received, furthestAhead] = [0, 0, 0];
      child.stdout.on('data', (text) => {
        received += text.length;
        child.stdout.pause();
        setTimeout(() => child.stdout.resume(), 3);
      });
      while (sent < 8e6) {
        await new Promise((resolve) => child.stdin.write(LINES, resolve));
        sent += LINES.length;
        furthestAhead = Math.max(furthestAhead, sent - received);
      }
      child.stdin.end();
      expect((await done).stdout).to.have.length(sent);
      expect(furthestAhead).to.be.below(2e6);
    });

    it('goes on with its records when nobody reads its diagnostics', async () => {
      const { child, done } = folder().start('read');
      child.stderr.destroy();
      child.stdin.end(COMMAS);
      expect(await done).to.include({ stdout: '[1]\n[2]\n[3]\n', status: 0 });
    });
  });
});
