/** The slow cases are in the suite `npm run test:jobs`. */
import { expect } from 'chai';
import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { lock } from '../../src/cli/resume/lock.js';
import { folder } from '../cli/command.js';
import { feed, filesIn, onBoth } from './support.js';

const STORED = new URL('../../fixtures/resume/version-1', import.meta.url).pathname;

describe('--jobs', () => {
  it('gives the records, rejects, report and status of one job, in the same order', async () => {
    const place = folder({ 'a.xml': feed('xml', 400), 'b.json.gz': gzipSync(feed('json', 400)) });
    const args = 'read a.xml b.json.gz --nodes --verbose -r short --rejects out/bad';
    const { stdout, status } = await onBoth(place, args, { shell: '"$@" 2>&1' });
    expect(status).to.equal(1);
    expect(stdout.split('\n')).to.have.length.above(800);
  });
});

describe('--resume', () => {
  it('goes on from the files of version 1', async () => {
    const place = folder();
    fs.cpSync(STORED, place.path('.'), { recursive: true });
    const [args, input] = ['read --schema schema.json -r short', fs.readFileSync(place.path('input.ndjson'))];
    const whole = await place.run(`${args} --to csv --rejects bad`, { input });
    const resumed = await place.run(`${args} --out out.csv --rejects rejects.ndjson --resume`, { input });
    expect(resumed.stderr).to.equal(`millrace: resuming at <stdin>:5:1, after 3 records\n${whole.stderr}`);
    expect(resumed.status).to.equal(1);
    const files = filesIn(place.path('.'));
    expect(files).to.have.keys('bad', 'input.ndjson', 'out.csv', 'rejects.ndjson', 'schema.json');
    expect(files).to.include({ 'out.csv': whole.stdout, 'rejects.ndjson': files.bad });
  });

  for (const platform of [process.platform, 'freebsd'] as const) {
    it(`has a lock that one holds at a time, on ${platform}`, async () => {
      const path = folder().path('out.checkpoint');
      const unlock = await lock(path, platform);
      expect(await lock(path, platform)).to.equal(undefined);
      unlock();
      const again = await lock(path, platform);
      expect(again).to.be.a('function');
      again();
    });
  }
});
