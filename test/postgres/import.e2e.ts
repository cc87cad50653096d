import { expect } from 'chai';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { many } from '../support/checkpoints.js';
import { startServer } from './server.js';

const COUNT = 150_000;
const isBad = (id) => id % 10_000 === 1234;
const product = (id) =>
  `<product id="${id}"><name>Cup ${id}</name><price>${isBad(id) ? 'free\0' : 2}</price><tags>china</tags></product>\n`;
const FEED = `<shop>\n${many(COUNT, product)}</shop>\n`;

describe('the example of PostgreSQL', () => {
  let server, database, folder, feed;
  const importers = [];

  before(async () => {
    server = await startServer();
    database = new pg.Client({ ...server.connection, database: 'postgres' });
    await database.connect();
    folder = mkdtempSync(join(tmpdir(), 'millrace-'));
    feed = join(folder, 'feed.xml');
  });

  beforeEach(async () => {
    writeFileSync(feed, FEED);
    await database.query('DROP TABLE IF EXISTS product, reject, import');
  });

  afterEach(() => importers.splice(0).forEach((child) => child.kill('SIGKILL')));

  after(async () => {
    await database?.end();
    await server?.stop();
    if (folder) rmSync(folder, { recursive: true });
  });

  function startImporter() {
    const { host, port, user, password } = server.connection;
    const address = { PGHOST: host, PGPORT: port, PGUSER: user, PGPASSWORD: password, PGDATABASE: 'postgres' };
    // That tsconfig maps 'millrace' to the source.
    const env = { ...address, TSX_TSCONFIG_PATH: 'test/tsconfig.json' };
    const child = spawn(process.execPath, ['--import', 'tsx/esm', 'docs/examples/postgres.ts', feed], { env });
    const importer = { child, stdout: '', stderr: '', ended: once(child, 'close') };
    for (const stream of ['stdout', 'stderr']) child[stream].on('data', (data) => (importer[stream] += data));
    importers.push(child);
    return importer;
  }

  async function runImporter() {
    const importer = startImporter();
    const [status] = await importer.ended;
    return { ...importer, status };
  }

  async function waitUntil(importer, holds) {
    while (!(await holds())) {
      expect(importer.child.exitCode, importer.stderr).to.equal(null);
      await sleep(2);
    }
  }

  const firstCommitOf = (importer) => waitUntil(importer, () => importer.stdout.includes('committed'));

  async function kill({ child, ended }) {
    child.kill('SIGKILL');
    expect(await ended).to.deep.equal([null, 'SIGKILL']);
  }

  const rowsOf = async (text) => (await database.query({ text, rowMode: 'array' })).rows;

  async function expectEachRowOnce() {
    const ids = Array.from({ length: COUNT }, (_, id) => id);
    const stored = await rowsOf('SELECT id::int FROM product ORDER BY 1');
    expect(stored.length).to.equal(COUNT - ids.filter(isBad).length);
    expect(stored.join() === ids.filter((id) => !isBad(id)).join(), 'the ids are those of the feed').to.equal(true);
    const rejects = (await rowsOf('SELECT record FROM reject')).map(([{ line, text }]) => [line, text]);
    expect(rejects).to.have.deep.members(ids.filter(isBad).map((id) => [id + 2, product(id).trimEnd()]));
  }

  it('stores each row once, however often it is killed, and then has nothing left to do', async () => {
    const starts = [];
    for (const delay of [0, 7, 20, 45, 70]) {
      const importer = startImporter();
      await firstCommitOf(importer);
      await sleep(delay);
      await kill(importer);
      starts.push(Number(/from line (\d+)/.exec(importer.stdout)[1]));
    }
    expect(
      starts.every((line, run) => line > (starts[run - 1] ?? 0)),
      `it has started at ${starts}`,
    ).to.equal(true);
    expect((await runImporter()).status).to.equal(0);
    expect(await runImporter()).to.include({ status: 0, stdout: `${feed} is imported\n` });
    await expectEachRowOnce();
    expect(await rowsOf("SELECT * FROM product WHERE id = '7'")).to.deep.equal([['7', 'Cup 7', '2', ['china']]]);
  });

  it('loses nothing if it is killed between a batch and its checkpoint', async () => {
    const importer = startImporter();
    await firstCommitOf(importer);
    await database.query('BEGIN; LOCK import');
    await waitUntil(importer, async () => (await rowsOf('SELECT 1 FROM pg_locks WHERE NOT granted')).length > 0);
    await kill(importer);
    await database.query('COMMIT');
    expect((await runImporter()).status).to.equal(0);
    await expectEachRowOnce();
  });

  it('lets two importers take turns', async () => {
    const both = await Promise.all([runImporter(), runImporter()]);
    expect(both.map(({ status }) => status)).to.deep.equal([0, 0]);
    await expectEachRowOnce();
  });

  it('refuses another feed under the same name, and goes on once a cut-off one is whole', async () => {
    writeFileSync(feed, FEED.slice(0, 3_000_000));
    const cutOff = await runImporter();
    writeFileSync(feed, FEED.replace('Cup 0', 'Mug 0'));
    const changed = await runImporter();
    expect([cutOff.status, changed.status]).to.deep.equal([1, 1]);
    expect(cutOff.stderr).to.contain('input/truncated');
    expect(changed.stderr).to.contain('input/changed');
    writeFileSync(feed, FEED);
    expect((await runImporter()).status).to.equal(0);
    await expectEachRowOnce();
  });
});
