import { DuckDBInstance } from '@duckdb/node-api';
import { expect } from 'chai';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { cleanUp, cluster, feed, inRanges, serveHttp } from './support.js';

describe('a run on a queue', () => {
  afterEach(cleanUp);

  it('gives the records, rejects, report and status of a plain read, and leaves nothing in Redis', async () => {
    const c = await cluster();
    const workers = await Promise.all([c.worker(), c.worker('--root . --jobs 2')]);
    const plain = await c.plain('read feed.xml --out plain/ --rejects plain.bad --report-file plain.html');
    expect(await c.submit('read feed.xml --out out/ --rejects bad --report-file out.html').done).to.deep.equal(plain);
    expect(plain.status).to.equal(1);
    expect(c.partsOf('item').length).to.be.above(10);
    for (const type of ['item', 'note']) expect(c.joined(type)).to.equal(c.text(`plain/${type}.ndjson`));
    expect(c.text('bad')).to.equal(c.text('plain.bad'));
    expect(c.text('out.html')).to.equal(c.text('plain.html'));
    expect(await c.redis.keys()).to.deep.equal([]);
    for (const { child, done } of workers) await (child.kill(), done);
    expect(await c.redis.ask((client) => client.dbsize())).to.equal(0);
  });

  it('writes the manifest of version 1', async () => {
    const c = await cluster({ 'feed.xml': feed(400), 'cut.xml': feed(3).slice(0, -20) });
    await c.worker();
    const { status, stderr } = await c.submit('read feed.xml cut.xml --to csv --out out/').done;
    expect([status, stderr.split('\n').at(-2)]).to.deep.equal([
      1,
      'millrace: the parts are not complete; see out/_manifest.json',
    ]);
    const stored = JSON.parse(fs.readFileSync('fixtures/manifests/version-1.json', 'utf8'));
    // Wording may change.
    stored.failures[0].message = /fatal\[input\/truncated\]: (.*)/.exec(stderr)?.[1];
    expect(c.manifest()).to.containSubset(stored);
    expect(c.manifest().parts.map(({ path }) => `out/${path}`)).to.have.members([
      ...c.partsOf('item'),
      ...c.partsOf('note'),
    ]);
  });

  it('reads folders, archives, packed and missing files as a plain run does', async () => {
    const c = await cluster({
      'big.xml.gz': gzipSync(feed(2000)),
      'a.xml': feed(5),
      'b.xml': '<shop><item>',
      'c.txt': '',
    });
    execFileSync('tar', ['czf', 'all.tgz', 'b.xml', 'feed.xml', 'c.txt', 'a.xml'], { cwd: c.path('.') });
    fs.mkdirSync(c.path('in'));
    for (const name of ['a.xml', 'b.xml', 'big.xml.gz', 'c.txt', 'feed.xml'])
      fs.copyFileSync(c.path(name), c.path(`in/${name}`));
    await c.worker('--root . --jobs 2');
    const inputs = 'in missing.xml all.tgz';
    for (const flags of ['', '--report json -v', '--report sarif --no-strict', '--report html', '--max-errors 7']) {
      const args = `check ${inputs} ${flags}`;
      expect(await c.submit(args).done, flags).to.deep.equal(await c.plain(args));
    }
    const { stdout, ...plain } = await c.plain(`read ${inputs} --type item --report short`);
    expect(await c.submit(`read ${inputs} --type item --report short --out out/`).done).to.include(plain);
    expect(c.joined('item')).to.equal(stdout);
    expect(c.manifest().parts.filter(({ source }) => source === 'in/big.xml.gz')).to.have.length(1);
    expect(await c.redis.keys()).to.deep.equal([]);
  });

  it('says ok for a clean check, and sends no rejected record through Redis', async () => {
    const secret = `<shop><item><id>1</id>\n<name>Confidential</name>\n\n\n<price>x</price></item></shop>`;
    const c = await cluster({ 'clean.xml': feed(40), 'bad.xml': secret });
    await c.worker();
    expect(await c.submit('check clean.xml').done).to.deep.equal({ status: 0, stdout: 'ok: 41 records\n', stderr: '' });
    const { entriesInText } = await import('../../src/bullmq/journal.js');
    const journals: string[] = [];
    await c.redis.ask(async (client) => {
      const monitor = await client.monitor();
      monitor.on('monitor', (_, args: string[]) =>
        journals.push(...(/"journal":"(.+?)"/.exec(args.join())?.slice(1) ?? [])),
      );
      await c.submit('check bad.xml').done;
      monitor.disconnect();
    });
    const sent = JSON.stringify(journals.flatMap((journal) => [...entriesInText(journal)]));
    expect(sent).to.contain('model/type').and.not.to.contain('Confidential');
  });

  it('writes parts of CSV and Parquet that together are the plain table', async () => {
    const c = await cluster();
    await c.worker();
    const database = await (await DuckDBInstance.create()).connect();
    const rowsOf = async (files: string) => (await database.runAndReadAll(`from '${c.path(files)}'`)).getRowsJson();
    for (const to of ['csv', 'parquet']) {
      await Promise.all([
        c.plain(`read feed.xml --to ${to} --out plain/`),
        c.submit(`read feed.xml --to ${to} --out ${to}/`).done,
      ]);
      const rows = await rowsOf(`${to}/item/*.${to}`);
      expect(rows).to.deep.equal(await rowsOf(`plain/item.${to}`));
      expect(c.manifest(to).counts).to.include({ records: rows.length + 5, rejected: 30 });
    }
  });

  it('keeps no record from past the error that is one too many', async () => {
    const c = await cluster();
    await c.worker('--root . --jobs 2');
    const { stdout, ...plain } = await c.plain('read feed.xml --type item --max-errors 5 --report json');
    expect(await c.submit('read feed.xml --type item --max-errors 5 --report json --out out/').done).to.include(plain);
    expect(c.joined('item').length).to.be.above(0);
    expect(stdout.startsWith(c.joined('item'))).to.equal(true);
    expect(c.manifest()).to.containSubset({ complete: false, failures: [{ code: 'model/type' }] });
    expect(await c.redis.keys()).to.deep.equal([]);
  });

  it('fetches only the range of each split, and shows no password or query', async () => {
    const [text, lengths] = [feed(), [] as number[]];
    const serve = inRanges(text, lengths);
    const origin = await serveHttp((request, response) =>
      request.url?.endsWith('?signature=hush') && request.headers.authorization
        ? serve(request, response)
        : response.writeHead(403).end(),
    );
    const c = await cluster();
    const worker = await c.worker(`--root . --origin ${origin}`);
    const url = `${origin.replace('//', '//user:hush@')}/feed.xml?signature=hush`;
    const plain = await c.plain(`read ${url} ${url}ed --type item --report short`);
    lengths.length = 0;
    const { status, stderr } = await c.submit(`read ${url} ${url}ed --type item --report short --out out/`).done;
    expect({ status, stderr, stdout: c.joined('item') }).to.deep.equal(plain);
    const size = Buffer.byteLength(text);
    expect(
      lengths.filter((length) => length > 24 * 1024),
      'only the plan takes all',
    ).to.deep.equal([size]);
    worker.child.kill();
    expect(stderr + c.text('out/_manifest.json') + (await worker.done).stderr).not.to.contain('hush');
  });

  it('gives the install command where the peers are missing', async () => {
    const hide = `const Module = require('node:module'), find = Module._resolveFilename;
      Module._resolveFilename = (name, ...rest) => find.call(Module, name === 'bullmq' ? './not-installed' : name, ...rest);`;
    const c = await cluster({ 'hide.cjs': hide });
    const env = { NODE_OPTIONS: '--require ./hide.cjs' };
    expect((await c.run('read feed.xml', { env })).status).to.equal(0);
    const { status, stderr } = await c.run(`check feed.xml --queue ${c.redis.url}`, { env });
    expect([status, stderr.split(': ').at(-1)]).to.deep.equal([2, 'npm install bullmq ioredis\n']);
  });

  it('refuses before any work what it cannot do as a plain run would', async () => {
    const c = await cluster({ 'keyed.json': { version: 1, types: { item: { select: '//item', key: 'id' } } } });
    const refusals = {
      'read feed.xml --out out/ --limit 3': '--limit needs one order',
      'read feed.xml --out out/ --model keyed.json': 'type "item" has a key',
      'read feed.xml --out out/ --to csv': 'all parts of a table need the same columns',
      'read feed.xml --out out.ndjson': '--queue needs --out DIR/',
      'read feed.xml': '--queue needs --out DIR/',
      check: 'workers cannot read standard input',
      'worker --model keyed.json --root .': 'type "item" has a key',
      worker: 'a worker needs --root',
    };
    const before = c.names();
    for (const [args, message] of Object.entries(refusals)) {
      const { status, stderr } = await c.run(`${args} --queue ${c.redis.url}`);
      expect([status, stderr], args).to.satisfy(() => status === 2 && stderr.includes(message), stderr);
    }
    expect(c.names()).to.deep.equal(before);
    expect(await c.redis.keys()).to.deep.equal([]);
  });
});
