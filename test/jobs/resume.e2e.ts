/** `npm run test:jobs`: `read --resume`, killed for real. */
import { expect } from 'chai';
import { deepStrictEqual } from 'node:assert';
import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { folder } from '../cli/command.js';
import { feed, filesIn, modelText, takeOutput } from './support.js';

const FEEDS = {
  'a.xml': feed('xml', 600),
  'b.json.gz': gzipSync(feed('json', 600, 600)),
  'c.ndjson': feed('ndjson', 600, 1200),
};
const READ = `read ${Object.keys(FEEDS).join(' ')} -m model.mjs`;
const RESUME = '--resume --split-size 2KiB';
const NOTICE = /^millrace: resuming at (.*)\n/;

function withFeeds(more = {}) {
  const place = folder({ ...FEEDS, 'model.mjs': modelText(), ...more });
  takeOutput(place);
  return place;
}

/** It is slow enough to have saved a checkpoint by then. */
const killedAt = (n: number) => ({ env: { PAUSE: '2', KILL_AT: String(n) } });

describe('read --resume', () => {
  for (const [flags, jobs, model] of [
    ['--out out/a.csv --excel --rejects out/bad --report-file out/report.html', '', ''],
    ['--out out/tables/ --nodes --rejects out/bad --report-file out/report.sarif', '--jobs 2', ''],
    ['--out out/a.ndjson --limit 1700 -r short', '', ''],
    ['--out out/a.ndjson --max-errors 7 --rejects out/bad', '--jobs 2', ''],
    ['--out out/a.tsv a.xml', '', "key: 'n'"],
  ]) {
    it(`ends as an undisturbed run does, after kills: ${flags} ${jobs} ${model}`, async () => {
      const place = withFeeds({ 'model.mjs': modelText(model) });
      const args = `${READ} ${flags}`;
      const plain = { ...(await place.run(args)), files: takeOutput(place) };
      for (const n of [400, 1000, 1590])
        expect((await place.run(`${args} ${RESUME} ${jobs}`, killedAt(n))).status).to.equal('SIGKILL');
      const last = await place.run(`${args} ${RESUME} ${jobs}`);
      expect(last.stderr).to.match(NOTICE);
      deepStrictEqual({ ...last, stderr: last.stderr.replace(NOTICE, ''), files: takeOutput(place) }, plain);
    });
  }

  it('starts where there is nothing to resume', async () => {
    const place = withFeeds();
    const plain = { ...(await place.run(`${READ} -o out/a.csv`)), files: takeOutput(place) };
    deepStrictEqual({ ...(await place.run(`${READ} -o out/a.csv --resume`)), files: takeOutput(place) }, plain);
  });

  it('ends a run that was killed while its files took their names', async () => {
    const killer = `const fs = require('fs'), { renameSync } = fs;
      fs.renameSync = (from, to) => (renameSync(from, to), to.endsWith('a.csv') && process.kill(process.pid, 9));`;
    const place = withFeeds({ 'killer.cjs': killer });
    const args = `${READ} -o out/a.csv`;
    const plain = { ...(await place.run(args)), files: takeOutput(place) };
    await place.run(`${args} --resume`, { env: { NODE_OPTIONS: '-r ./killer.cjs' } });
    const last = await place.run(`${args} --resume`);
    const stderr = `millrace: resuming at the very end\n${plain.stderr}`;
    deepStrictEqual({ ...last, files: takeOutput(place) }, { ...plain, stderr });
  });

  it('refuses a changed flag, model, input or output with the remedy, and goes on when that is undone', async () => {
    const place = withFeeds();
    const args = `${READ} -o out/a.csv --rejects out/bad`;
    const plain = (await place.run(args), takeOutput(place));
    fs.utimesSync(place.path('c.ndjson'), 1, 1);
    await place.run(`${args} ${RESUME}`, killedAt(500));
    const refuses = async (flags: string, reason: string) => {
      const before = filesIn(place.path('out'));
      const remedy = 'undo that to go on, or remove out/a.csv.checkpoint to start again';
      const stderr = `millrace: cannot resume out/a.csv: ${reason}\n  ${remedy}\n`;
      expect(await place.run(`${args} ${RESUME} ${flags}`)).to.include({ status: 2, stderr });
      deepStrictEqual(filesIn(place.path('out')), before);
    };
    await refuses('--max-errors 99', '--max-errors is not the same as before');
    await refuses('a.xml', 'the inputs are not the same as before');
    for (const [name, from, to, reason] of [
      ['model.mjs', 'z.number()', 'z.int()', 'the model has changed'],
      ['c.ndjson', '"n":1500', '"n":1501', 'c.ndjson has changed'],
      ['out/a.csv.partial', /\d/g, '0', 'out/a.csv.partial is missing, or has changed'],
      ['out/a.csv.checkpoint', '"nodes":', '"nodes":1', 'its checkpoint has been altered'],
    ] as const) {
      const text = fs.readFileSync(place.path(name));
      fs.writeFileSync(place.path(name), text.toString().replace(from, to));
      await refuses('', reason);
      fs.writeFileSync(place.path(name), text);
      fs.utimesSync(place.path(name), 1, 1);
    }
    expect((await place.run(`${args} --resume --jobs 2`)).stderr).to.match(NOTICE);
    deepStrictEqual(takeOutput(place), plain);
  });

  it('refuses other text in a pipe', async () => {
    const place = withFeeds();
    const [args, input] = [`read -m model.mjs -o out/a.csv ${RESUME}`, FEEDS['a.xml']];
    await place.run(args, { ...killedAt(500), input });
    const { status, stderr } = await place.run(args, { input: input.replaceAll('ab', 'ba') });
    expect([status, stderr.includes('cannot resume out/a.csv: <stdin> has changed')]).to.deep.equal([2, true]);
    expect((await place.run(`${args} --jobs 2`, { input })).stderr).to.match(NOTICE);
    expect(takeOutput(place)).to.have.keys('a.csv');
  });

  it('refuses a second run while the first is alive', async () => {
    const place = withFeeds();
    const args = `${READ} -o out/a.csv ${RESUME}`;
    const first = place.start(args, { env: { PAUSE: '100' } });
    while (!fs.existsSync(place.path('out/a.csv.checkpoint'))) await sleep(50);
    const second = await place.run(args);
    first.child.kill('SIGINT');
    expect(second.stderr).to.equal('millrace: another run is still writing out/a.csv; wait for it, or stop it first\n');
    expect([second.status, (await first.done).status]).to.deep.equal([2, 'SIGINT']);
    expect((await place.run(args)).stderr).to.match(NOTICE);
  });

  it('goes on after the disk has taken no more', async () => {
    const place = withFeeds();
    const args = `${READ} -o out/a.ndjson`;
    const plain = (await place.run(args), takeOutput(place));
    const full = await place.run(`${args} ${RESUME}`, {
      env: { PAUSE: '2' },
      shell: 'trap "" XFSZ; ulimit -f 99; "$@"',
    });
    expect([full.status, full.stderr.includes('cannot write out/a.ndjson')]).to.deep.equal([2, true]);
    expect((await place.run(`${args} ${RESUME}`)).stderr).to.match(NOTICE);
    deepStrictEqual(takeOutput(place), plain);
  });

  it('goes on after a server has failed', async () => {
    let isCut = false;
    const server = createServer((_, response) => {
      if (isCut) response.write(FEEDS['a.xml'].slice(0, 60_000), () => setTimeout(() => response.destroy(), 3000));
      else response.end(FEEDS['a.xml']);
    });
    await once(server.listen(0, '127.0.0.1').unref(), 'listening');
    const place = withFeeds();
    const args = `read http://127.0.0.1:${(server.address() as AddressInfo).port}/a.xml -m model.mjs -o out/a.csv`;
    const plain = { ...(await place.run(args)), files: takeOutput(place) };
    isCut = true;
    expect((await place.run(`${args} ${RESUME}`, { env: { PAUSE: '2' } })).stderr).to.contain('command to go on');
    isCut = false;
    const last = await place.run(`${args} ${RESUME}`);
    server.close();
    expect(last.stderr).to.match(NOTICE);
    deepStrictEqual({ ...last, stderr: last.stderr.replace(NOTICE, ''), files: takeOutput(place) }, plain);
  });

  for (const [args, words] of [
    ['a.xml', 'give --out a file'],
    ['a.xml -o out/a.parquet', 'cannot go on with a Parquet file'],
    ['a.xml -o out/a.csv --rejects -', 'give --rejects a file'],
    ['. -o out/a.csv', 'cannot keep its files in the input .'],
    ['x.partial -o x', '--resume would overwrite the input'],
  ]) {
    it(`refuses read ${args}`, async () => {
      const place = withFeeds({ 'x.partial': '[1]' });
      const before = filesIn(place.path('.'));
      const { status, stderr } = await place.run(`read ${args} --resume`);
      expect(stderr).to.contain(words);
      deepStrictEqual([status, filesIn(place.path('.'))], [2, before]);
    });
  }
});
