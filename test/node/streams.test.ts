import { expect } from 'chai';
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { Readable, Transform, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { load, read, ReadError } from '../../src/index.js';
import { fromFile, parseStream } from '../../src/node/index.js';
import { cut, modelOf } from '../support/reading.js';
import { endless, failureOf, settle } from '../support/sources.js';

const model = modelOf();
const SHOP = 'fixtures/shop.xml';

describe('fromFile', () => {
  it('knows its name and size, and can be read again', async () => {
    const file = fromFile(SHOP);
    expect(file).to.include({ name: SHOP, size: statSync(SHOP).size });
    const first = await load(file, model);
    expect(first.nodes.item).to.have.length(3);
    expect(await load(file, model)).to.deep.equal(first);
    expect(await load(fromFile(pathToFileURL(SHOP)), model)).to.deep.equal(first);
  });

  it('gives input/io for a file that is missing, or a folder', async () => {
    for (const [path, code] of [
      ['fixtures/none.xml', 'ENOENT'],
      ['fixtures', 'EISDIR'],
    ]) {
      const { diagnostic, cause } = await failureOf(load(fromFile(path), model));
      expect([diagnostic.code, diagnostic.source, cause.code]).to.deep.equal(['input/io', path, code]);
      expect(diagnostic.message).not.to.contain(code);
    }
  });

  it('leaves no file open, however the read ends', async function () {
    if (!existsSync('/proc/self/fd')) this.skip();
    const before = readdirSync('/proc/self/fd').length;
    await read(fromFile(SHOP), model, { node: (_, { stop }) => stop() });
    await failureOf(read(fromFile(SHOP), model, { node: () => expect.fail() }));
    await failureOf(load(fromFile(SHOP), model, { format: 'json', failFast: true }));
    expect(readdirSync('/proc/self/fd').length).to.be.at.most(before);
  });
});

describe('parseStream', () => {
  function slowSink(seen) {
    const write = (event, _, done) =>
      setImmediate(done, null, event.kind === 'progress' || seen.push(event.value ?? event.code ?? event.kind));
    return new Writable({ objectMode: true, write });
  }

  it('is a Transform that gives events in a pipeline, also from gzip', async () => {
    const [seen, stream] = [[], parseStream(model)];
    const values = Array.from({ length: 1000 }, (_, i) => i);
    await pipeline(Readable.from(cut(gzipSync(JSON.stringify(values)), [100])), stream, slowSink(seen));
    expect(stream).to.be.instanceOf(Transform);
    expect(seen).to.deep.equal([...values, 'end']);
  });

  it('lets out all events before a fatal fault, and then fails', async () => {
    for (const input of ['[1,2,3,', `[1,2,3,${'['.repeat(2000)}`]) {
      const seen = [];
      expect(await failureOf(pipeline([input], parseStream(model), slowSink(seen)))).to.be.instanceOf(ReadError);
      expect(seen.slice(0, 3)).to.deep.equal([1, 2, 3]);
      expect(seen[3]).to.be.oneOf(['input/truncated', 'limit/depth']);
    }
  });

  it('holds its source back while nothing reads it, and closes it when destroyed', async () => {
    const [source, stream] = [endless(), parseStream(model)];
    const piping = failureOf(pipeline(source, stream, new Writable({ objectMode: true, write: () => undefined })));
    let pulled;
    while (pulled !== source.pulled) await settle((pulled = source.pulled));
    expect(pulled).to.be.within(20, 5000);
    stream.destroy();
    await piping;
    await settle();
    expect(source.closed).to.equal(true);
  });

  it('fails a pipeline that it ends', async () => {
    expect(await failureOf(pipeline(['<r><a/><a'], parseStream(model)))).to.be.instanceOf(ReadError);
  });

  it('keeps the events and the fault for a late reader, while nobody listens for errors', async () => {
    const [seen, stream] = [[], Readable.from(['[1,2,']).pipe(parseStream(model))];
    await setTimeout(600);
    expect(await failureOf(pipeline(stream, slowSink(seen)))).to.be.instanceOf(ReadError);
    expect(seen).to.deep.equal([1, 2, 'input/truncated']);
  });

  it('fails a process in which nothing ever reads it, however many events come first', () => {
    const script = `import { Readable } from 'node:stream';
      import { defineModel } from './src/index.ts';
      import { parseStream } from './src/node/index.ts';
      Readable.from(['[', ...Array(5000).fill('1,')]).pipe(parseStream(defineModel({ item: {} })));`;
    const flags = ['--import', 'tsx/esm', '--input-type', 'module'];
    const { status, stderr } = spawnSync(process.execPath, flags, { input: script, encoding: 'utf8' });
    expect(stderr).to.contain('input/truncated');
    expect(status).to.equal(1);
  });
});
