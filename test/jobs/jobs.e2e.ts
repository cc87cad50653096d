/** `npm run test:jobs`: `--jobs` against one job. */
import { parquetReadObjects } from 'hyparquet';
import { expect } from 'chai';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { folder } from '../cli/command.js';
import { feed, modelText, onBoth } from './support.js';

const FEEDS = { 'a.xml': feed('xml', 900), 'b.json': feed('json', 900), 'c.ndjson': feed('ndjson', 900) };
const ALL = `${Object.keys(FEEDS).join(' ')} -m model.mjs`;
const withFeeds = (more = {}) => folder({ ...FEEDS, 'model.mjs': modelText(), ...more });
const TOGETHER = { shell: '"$@" 2>&1' };

describe('--jobs gives what one job does', () => {
  for (const args of [
    `read ${ALL} --out out/a.csv --rejects out/bad --report-file out/report.html`,
    `read ${ALL} --nodes -r json --limit 1234`,
    `read ${ALL} --max-errors 7 --rejects out/bad --rule model/unknown-field=warning -q`,
    `read ${ALL} --fail-fast --out out/a.ndjson`,
    'read b.json --to tsv --strict',
    `check ${ALL} missing.xml -r sarif`,
  ]) {
    it(args, async () => void expect((await onBoth(withFeeds(), args, TOGETHER)).status).to.be.oneOf([1, 2]));
  }

  for (const flags of ['', '--limit 700', '--max-errors 9']) {
    it(`as Parquet ${flags}`, async () => {
      const place = withFeeds();
      const rowsOf = async (jobs: number) => {
        const args = `read a.xml -m model.mjs --to parquet ${flags} --jobs ${jobs} --split-size 9KiB`;
        const { stderr } = await place.run(args, { shell: '"$@" > table' });
        return {
          stderr,
          rows: await parquetReadObjects({ file: new Uint8Array(fs.readFileSync(place.path('table'))).buffer }),
        };
      };
      const one = await rowsOf(1);
      expect(one.rows).to.have.length.above(400);
      expect(await rowsOf(2)).to.deep.equal(one);
    });
  }

  it('for input that is packed, cut off, in another encoding or not there', async () => {
    const [packed, text] = [gzipSync(FEEDS['a.xml']), Buffer.from(FEEDS['c.ndjson'])];
    const files = {
      'cut.xml.gz': packed.subarray(0, packed.length - 900),
      'twice.xml.gz': gzipSync(packed),
      'cut.json': FEEDS['b.json'].slice(0, 50_000),
      'wide.json': Buffer.from(`\ufeff${FEEDS['b.json']}`, 'utf16le'),
      'marked.xml': `\ufeff${FEEDS['a.xml']}`,
      'stray.ndjson': text.fill(0xff, 40_000, 40_001),
      'empty.xml': '',
    };
    const place = withFeeds(files);
    execFileSync('tar', ['czf', 'all.tgz', ...Object.keys(FEEDS)], { cwd: place.path('.') });
    const args = `read ${Object.keys(files).join(' ')} all.tgz none.xml -m model.mjs -v -r json --nodes`;
    expect((await onBoth(place, args, TOGETHER)).status).to.equal(2);
  });

  it('for a pipe, with a split for each record', async () => {
    const { stdout } = await onBoth(
      withFeeds(),
      'read -m model.mjs',
      { input: gzipSync(feed('xml', 150)) },
      '2 --split-size 1',
    );
    expect(stdout.split('\n')).to.have.length.above(140);
  });

  it('for many small files', async () => {
    const place = withFeeds();
    fs.mkdirSync(place.path('in'));
    fs.writeFileSync(place.path('in/notes.txt'), '');
    for (let i = 0; i < 300; i++) fs.writeFileSync(place.path(`in/${i}.xml`), feed('xml', i % 4, 3 * i));
    expect((await onBoth(place, 'read in -m model.mjs --to csv -r short', TOGETHER)).stdout).to.contain('in/4.xml');
  });

  it('where the main thread is one of the jobs', async () => {
    const place = withFeeds({ 'long.json': feed('json', 70_000) });
    const { files } = await onBoth(place, 'read long.json -m model.mjs -o out/a.csv', {}, 'auto --split-size 1MiB');
    expect(files['a.csv']).to.contain('\n69999,');
  });

  it('around a stretch that is too long for a split', async () => {
    const text = FEEDS['a.xml'].replace(
      '\n<item><n><![CDATA[300',
      `${`<skip>${'x'.repeat(999)}</skip>`.repeat(30_000)}$&`,
    );
    const { stdout } = await onBoth(withFeeds({ 'long.xml': text }), 'read long.xml -m model.mjs --nodes');
    expect(stdout).to.contain('"index":899');
  });

  it('where a split has more faults than a thread may hold', async () => {
    const place = folder({ 'a.ndjson': '{"n":}\n'.repeat(140_000) });
    expect((await onBoth(place, 'check a.ndjson', {}, '2 --split-size 400KiB')).stdout).to.contain('140,000 rejected');
  });

  it('in one full pipe for records and diagnostics', async () => {
    const place = withFeeds({ 'long.json': feed('json', 9000) });
    const [args, slow] = ['read long.json --nodes -r json', { shell: '"$@" 2>&1 | (sleep 1; cat)' }];
    const { stdout } = await place.run(args, { shell: '"$@" > all 2>&1; cat all' });
    expect((await onBoth(place, args, slow)).stdout === stdout, 'it is as in a file').to.equal(true);
  });

  it('where a schema throws', async () => {
    const { status, stderr } = await onBoth(withFeeds(), `read ${ALL}`, { env: { THROW_AT: '500' } });
    expect([status, stderr.split('\n').at(-2)]).to.deep.equal([2, 'millrace: no such thing']);
  });
});

describe('--jobs', () => {
  const JOBS = '--jobs 2 --split-size 6KiB';

  it('ends with an error, and no file, when a thread dies', async () => {
    const { run, names } = withFeeds();
    const { status, stderr } = await run(`read ${ALL} ${JOBS} -q -o ok.csv`, { env: { EXIT_AT: '500' } });
    expect(stderr).to.contain('millrace: a worker thread has failed');
    expect([status, names().filter((name) => name.includes('ok.csv'))]).to.deep.equal([2, []]);
  });

  it('reads a model with keys on one job, and says so', async () => {
    const { run } = withFeeds({ 'model.mjs': modelText("key: 'n'") });
    const [one, two] = [await run(`read ${ALL}`), await run(`read ${ALL} ${JOBS}`)];
    const notice = 'millrace: reading on one job, as the model has keys, which are checked in input order\n';
    expect(two).to.deep.equal({ ...one, stderr: notice + one.stderr });
  });

  it('stops at the limit while its input stays open', async () => {
    const { child, done } = withFeeds().start(`read -m model.mjs --limit 3 ${JOBS}`);
    child.stdin.write(FEEDS['c.ndjson'].slice(0, 30_000));
    expect((await done).stdout.split('\n')).to.have.length(4);
  });

  it('takes no more input while its output is not read, and ends when that is closed', async () => {
    const { child, done } = folder().start(`read -f ndjson ${JOBS}`);
    child.stdout.pause();
    child.stdin.end(`{"text":"${'x'.repeat(100)}"}\n`.repeat(200_000));
    await new Promise((resolve) => child.stdout.once('readable', () => setTimeout(resolve, 2000)));
    expect(child.stdin.writableFinished).to.equal(false);
    child.stdout.destroy();
    expect(await done).to.include({ status: 0, stderr: '' });
  });
});
