import { expect } from 'chai';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from './redis.js';
import { cleanUp, cluster, feed, inRanges, MODEL, serveHttp, until } from './support.js';

type Cluster = Awaited<ReturnType<typeof cluster>>;

const READ = 'read feed.xml --type item --report short';
const HOLD = { HOLD_AT: '1500' };

/** What the command says of the queue is left out. */
async function expectPlainResult(c: Cluster, run: ReturnType<Cluster['submit']>) {
  const { status, stderr } = await run.done;
  expect({ status, stderr: stderr.replace(/^millrace: .*\n/gm, ''), stdout: c.joined('item') }).to.deep.equal(
    await c.plain(READ),
  );
  expect(c.manifest().complete).to.equal(true);
  expect(await c.redis.keys()).to.deep.equal([]);
}

const inodesOf = (c: Cluster) => new Map(c.partsOf('item').map((path) => [path, fs.statSync(c.path(path)).ino]));

describe('a run on a queue, when things fail', () => {
  afterEach(cleanUp);

  it('loses and doubles nothing when a worker is killed', async () => {
    const c = await cluster();
    const first = await c.worker(undefined, HOLD);
    const run = c.submit(`${READ} --out out/`);
    await until(c.met);
    first.child.kill('SIGKILL');
    await c.worker();
    await expectPlainResult(c, run);
  });

  it('reads a split once that computes for longer than the lock', async () => {
    const c = await cluster();
    await Promise.all([c.worker(undefined, HOLD), c.worker(undefined, HOLD)]);
    const run = c.submit(`${READ} --out out/`);
    await until(c.met);
    await sleep(3000);
    c.release();
    await expectPlainResult(c, run);
    expect(c.met()).to.equal(1);
  });

  it('comes to no harm when a frozen worker wakes after the run', async () => {
    const c = await cluster();
    const frozen = await c.worker(undefined, HOLD);
    const run = c.submit(`${READ} --out out/`);
    await until(c.met);
    frozen.child.kill('SIGSTOP');
    await c.worker();
    await run.done;
    c.release();
    frozen.child.kill('SIGCONT');
    await frozen.says('millrace: job');
    await expectPlainResult(c, run);
  });

  for (const [keeps, settings] of [
    ['nothing', []],
    ['all', ['--appendonly', 'yes', '--appendfsync', 'always']],
  ] as const) {
    it(`outlasts a restart of a Redis that keeps ${keeps}`, async () => {
      const c = await cluster({}, () => [...settings]);
      await c.worker('--root . --jobs 2', HOLD);
      const [run, check] = [c.submit(`${READ} --out out/`), c.submit('check feed.xml --report json')];
      await until(() => c.met() === 2);
      await c.redis.kill();
      await run.says('does not answer; waiting');
      c.release();
      await c.redis.start();
      expect((await check.done).stdout).to.equal((await c.plain('check feed.xml --report json')).stdout);
      await expectPlainResult(c, run);
    });
  }

  it('lets a worker finish its split after SIGTERM', async () => {
    const c = await cluster();
    const first = await c.worker(undefined, HOLD);
    const run = c.submit(`${READ} --out out/`);
    await until(c.met);
    first.child.kill('SIGTERM');
    await first.says('finishing');
    c.release();
    expect((await first.done).status).to.equal(0);
    expect(c.joined('item')).to.contain('"id":1500,').and.not.to.contain('"id":2000,');
    await run.says('no worker for this model');
    await c.worker(undefined, HOLD);
    await expectPlainResult(c, run);
    expect(c.met()).to.equal(1);
  });

  it('lets a worker stop while Redis is away', async () => {
    const c = await cluster();
    const worker = await c.worker();
    await c.redis.kill();
    await worker.says('does not answer');
    worker.child.kill('SIGTERM');
    expect((await worker.done).status).to.equal(0);
  });

  it('lets a worker stop when Redis goes away during its last split', async () => {
    const c = await cluster();
    const worker = await c.worker('--root . --lock-timeout 60', HOLD);
    c.submit(`${READ} --out out/`);
    await until(c.met);
    worker.child.kill('SIGTERM');
    await worker.says('finishing');
    await c.redis.kill();
    await worker.says('does not answer');
    c.release();
    expect((await worker.done).status).to.equal(0);
    expect(c.joined('item')).to.contain('"id":1500,');
  });

  it('is picked up by the same command, which does only what is missing', async () => {
    const c = await cluster();
    const first = await c.worker(undefined, HOLD);
    const killed = c.submit(`${READ} --out out/`);
    await until(c.met);
    for (const { child } of [killed, first]) child.kill('SIGKILL');
    await c.redis.ask((client) => client.flushall());
    const early = inodesOf(c);
    expect([early.size > 3, fs.existsSync(c.path('out/_manifest.json'))]).to.deep.equal([true, false]);

    await c.worker(undefined, { LOG_AT: '100' });
    await expectPlainResult(c, c.submit(`${READ} --out out/`));
    expect([...inodesOf(c)]).to.include.deep.members([...early]);
    expect(c.met(), 'the first split is not read again').to.equal(1);

    fs.rmSync(c.path(c.partsOf('item')[0]));
    const again = c.submit(`${READ} --out out/`);
    await expectPlainResult(c, again);
    expect(c.met()).to.equal(2);
    expect((await again.done).stderr).to.contain(
      `${c.partsOf('item').length - 1} splits had been read by an earlier run`,
    );
  });

  it('picks up a check from Redis', async () => {
    const c = await cluster();
    await c.worker(undefined, { ...HOLD, LOG_AT: '100' });
    const killed = c.submit('check feed.xml');
    await until(() => c.met() === 1);
    killed.child.kill('SIGKILL');
    await killed.done;
    c.release();
    expect((await c.submit('check feed.xml').done).stdout).to.equal((await c.plain('check feed.xml')).stdout);
    expect([c.met(), await c.redis.keys()]).to.deep.equal([2, []]);
  });

  it('refuses a folder that holds another run, and destroys nothing', async () => {
    const c = await cluster();
    await c.worker();
    await c.submit(`${READ} --out out/`).done;
    const before = inodesOf(c);
    const otherFlags = await c.submit(`${READ} --trim --out out/`).done;
    fs.writeFileSync(c.path('feed.xml'), feed(2999));
    const otherInput = await c.submit(`${READ} --out out/`).done;
    expect([otherFlags.status, otherInput.status]).to.deep.equal([2, 2]);
    expect(otherFlags.stderr).to.contain('out/ holds a run with other inputs, another model or other flags; remove it');
    expect(otherInput.stderr).to.contain('out/ holds a run from before feed.xml changed; remove it');
    expect([inodesOf(c), c.manifest().complete, await c.redis.keys()]).to.deep.equal([before, true, []]);
  });

  it('adds an input that could not be opened the first time', async () => {
    const c = await cluster();
    await c.worker(undefined, { LOG_AT: '100' });
    const args = 'read late.xml feed.xml --type item --rejects out/bad.ndjson';
    expect((await c.submit(`${args} --out out/`).done).status).to.equal(2);
    expect(c.manifest().failures).to.containSubset([{ source: 'late.xml', code: 'input/io' }]);
    fs.writeFileSync(c.path('late.xml'), feed(50));
    expect((await c.submit(`${args} --out out/`).done).status).to.equal(1);
    expect([c.met(), c.manifest().complete]).to.deep.equal([1, true]);
    expect(c.joined('item')).to.equal((await c.plain(args)).stdout);
  });

  it('does not try a fault in the data again', async () => {
    const c = await cluster({ 'feed.xml': feed().slice(0, -30) });
    await c.worker(undefined, { LOG_AT: '2998' });
    expect((await c.submit('check feed.xml').done).status).to.equal(1);
    expect(c.met()).to.equal(1);
  });

  it('ends with the range and the cause of a split that keeps failing, and can go on after the cure', async () => {
    const c = await cluster();
    const failing = await c.worker(undefined, { THROW_AT: '1500' });
    const { status, stderr } = await c.submit(`${READ} --out out/`).done;
    const [, from, to] =
      /^millrace: cannot read feed.xml, bytes (\d+) to (\d+), from line \d+: .*the price list is down/m.exec(
        stderr,
      ) ?? [stderr];
    expect(Buffer.from(feed()).indexOf('<id>1500<'), stderr).to.be.within(Number(from), Number(to));
    expect([status, await c.redis.keys()]).to.deep.equal([2, []]);
    expect(c.manifest()).to.containSubset({ complete: false, failures: [{ from: Number(from), until: Number(to) }] });
    failing.child.kill();
    expect((await failing.done).stderr.match(/failed: .*the price list is down/g)).to.have.length(3);
    await c.worker();
    await expectPlainResult(c, c.submit(`${READ} --out out/`));
  });

  it('tries a range again that the server has failed to send', async () => {
    let requests = 0;
    const serve = inRanges(feed());
    const origin = await serveHttp((request, response) =>
      [3, 4, 20, 21].includes(++requests) ? response.writeHead(503).end() : serve(request, response),
    );
    const c = await cluster();
    await c.worker(`--root . --origin ${origin}`);
    expect((await c.submit(`read ${origin}/feed.xml --type item --out out/`).done).status).to.equal(1);
    expect(c.joined('item')).to.equal((await c.plain(READ)).stdout);
    expect(c.partsOf('item').length).to.be.above(10);
  });

  it('says that there is no Redis', async () => {
    const c = await cluster();
    const url = `redis://127.0.0.1:${await freePort()}`;
    for (const result of await Promise.all(
      ['check feed.xml', 'worker --root .'].map((args) => c.run(`${args} --queue ${url}`)),
    )) {
      expect(result).to.include({ status: 2, stderr: `millrace: cannot reach Redis at ${url}: connection refused\n` });
    }
  });

  it('says that there is no worker, where all have another model', async () => {
    const importing = "export { default } from './types.mjs';";
    const c = await cluster({ 'model.mjs': importing, 'types.mjs': MODEL });
    await c.worker();
    fs.appendFileSync(c.path('types.mjs'), '\n// changed');
    const { status, stderr } = await c.submit(`${READ} --out out/ --wait 3`).done;
    expect(stderr).to.match(
      /^millrace: no worker for this model .* waiting up to 3 s\nmillrace: no worker .* start one/,
    );
    expect([status, c.partsOf('item'), await c.redis.keys()]).to.deep.equal([2, [], []]);
  });
});
