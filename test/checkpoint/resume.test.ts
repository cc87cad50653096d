import { expect } from 'chai';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { gzipSync } from 'node:zlib';
import { lastValueFrom, from as observableOf, toArray } from 'rxjs';
import { z } from 'zod';
import { createParser, Dataset, defineModel, events, handle, load, read, splits } from '../../src/index.js';
import { fromFile, parseStream } from '../../src/node/index.js';
import { observe, parse } from '../../src/rxjs/index.js';
import { many, splitsOf, trace } from '../support/checkpoints.js';
import { cut } from '../support/reading.js';
import { endless, failureOf } from '../support/sources.js';

const model = defineModel({ item: {} });
const log = (count) => many(count, (n) => `{"n":${n},"text":"é${'.'.repeat(80)}"}\n`);
const LOG = Buffer.from(log(1000));
const indexesOf = (events) => events.filter(({ kind }) => kind === 'node').map(({ index }) => index);
const range = (from, until) => Array.from({ length: until - from }, (_, index) => from + index);
const codesOf = ({ events }) => events.map(({ code, kind }) => code ?? kind);

async function collect(iterable) {
  const all = [];
  for await (const item of iterable) all.push(item);
  return all;
}

/** The checkpoint after so many records. */
async function checkpointAfter(count, input = LOG, types = model) {
  let found;
  const progress = ({ checkpoint, nodes }, { stop }) => checkpoint && nodes === count && ((found = checkpoint), stop());
  await read(input, types, { progress, rejected() {} }, { checkpointEvery: 1 });
  return found;
}

describe('checkpoints', () => {
  let from, until;
  before(async () => ([from, until] = [await checkpointAfter(700), await checkpointAfter(800)]));

  it('come at the first end of a record past each distance, and tell their place', async () => {
    const { checkpoints } = await trace('[11,\n22,\n33,\n44,\n55]', model, { checkpointEvery: 7 });
    expect(checkpoints.map(({ checkpoint, before }) => [before, checkpoint.location])).to.deep.equal([
      [2, { line: 2, column: 3, offset: 7 }],
      [4, { line: 4, column: 3, offset: 15 }],
    ]);
  });

  it('are not taken after a line that may still be being written', async () => {
    const { checkpoints } = await trace('1\n2\n3', model, { format: 'ndjson', checkpointEvery: 1 });
    const rest = await trace('1\n2\n34\n', model, { from: checkpoints.at(-1).checkpoint });
    expect(rest.events.map(({ value }) => value)).to.deep.equal([34]);
  });

  describe('as from and until', () => {
    const chunks = () => cut(LOG, [5000]);
    const CALLS = {
      events: (options) => collect(events(LOG, model, options)),
      observe: (options) => lastValueFrom(observe(LOG, model, options).pipe(toArray())),
      parse: (options) => lastValueFrom(observableOf(chunks()).pipe(parse(model, options), toArray())),
      parseStream: (options) => pipeline(Readable.from(chunks()), parseStream(model, options), collect),
      createParser(options) {
        const all = [];
        const note = (event) => all.push(event);
        const parser = createParser(model, { node: note, progress: note, end: note }, options);
        for (const chunk of chunks()) parser.write(chunk);
        parser.end();
        return all;
      },
    };

    for (const [name, call] of Object.entries(CALLS)) {
      it(`bound ${name}, which takes more of them and ends cleanly`, async () => {
        const all = await call({ from, until, checkpointEvery: 3000 });
        expect(indexesOf(all)).to.deep.equal(range(700, 800));
        expect(all.filter(({ checkpoint }) => checkpoint)).to.have.length(3);
        expect(all.at(-1)).to.include({ kind: 'end', ok: true, nodes: 100, stopped: false });
      });
    }

    it('bound load', async () => {
      const { nodes } = await load(LOG, model, { from, until });
      expect(nodes.item.map(({ n }) => n)).to.deep.equal(range(700, 800));
    });

    it('bound a dataset, which holds nothing from before, and knows its keys', async () => {
      const dataset = new Dataset(defineModel({ item: { key: 'id', references: { to: 'item' } } }));
      const input = '[{"id":1,"to":8},{"id":2,"to":1},{"id":3,"to":9},{"id":1}]';
      await dataset.load(input, { from: await checkpointAfter(1, input) });
      expect([1, 2].map((id) => dataset.get('item', id)?.index)).to.deep.equal([undefined, 1]);
      expect(dataset.diagnostics.map(({ code, value }) => [code, value])).to.deep.equal([
        ['model/duplicate-key', 1],
        ['model/dangling-reference', 9],
      ]);
    });

    it('may be the same', async () => {
      expect((await trace(LOG, model, { from, until: from })).summary).to.include({ ok: true, nodes: 0 });
    });

    it('close a source that goes on', async () => {
      const source = endless();
      const { events } = await trace(source, model, { until: await checkpointAfter(25, endless()) });
      expect([indexesOf(events), source.closed]).to.deep.equal([range(0, 25), true]);
    });
  });

  describe('in a source that can seek', () => {
    let folder;
    before(() => writeFileSync(join((folder = mkdtempSync(join(tmpdir(), 'millrace-'))), 'log.ndjson'), LOG));
    after(() => rmSync(folder, { recursive: true }));

    const SOURCES = {
      file: () => fromFile(join(folder, 'log.ndjson')),
      Blob: () => new Blob([LOG]),
      buffer: () => LOG,
      string: () => LOG.toString(),
    };

    for (const [name, open] of Object.entries(SOURCES)) {
      it(`spare the start of a ${name}, which progress counts and the summary does not`, async () => {
        const all = await collect(events(open(), model, { from }));
        expect(indexesOf(all)).to.deep.equal(range(700, 1000));
        expect(all.findLast(({ kind }) => kind === 'progress')).to.include({
          bytes: LOG.length,
          totalBytes: LOG.length,
        });
        expect(all.at(-1).bytes).to.be.below(LOG.length * 0.35);
      });
    }

    it('give input/io for a file that is gone', async () => {
      expect(codesOf(await trace(fromFile(join(folder, 'gone')), model, { from }))).to.deep.equal(['input/io']);
    });
  });

  describe('in other input', () => {
    const keyed = defineModel({ item: { key: 'n' } });
    const OTHERS = {
      'another head': [log(1000).replace('"n":0', '"m":0'), 'it starts differently'],
      'another record before the place': [log(1000).replace('"n":690', '"m":690'), 'it differs before this place'],
      'a record more': [log(1000).replace('{"n":300', '{}\n{"n":300'), 'it differs before this place'],
      'fewer records': [log(600), 'this place'],
      'another format': [`<r>${log(1000)}</r>`, 'it starts differently'],
      'no text': ['%PDF-1.7\n', 'this place'],
      nothing: ['', 'this place'],
    };

    for (const [name, [text, problem]] of Object.entries(OTHERS)) {
      it(`are fatal before any record: ${name}`, async () => {
        const bytes = Buffer.from(text);
        const reads = [bytes, [bytes], gzipSync(bytes)].flatMap((source) => [
          [source, model],
          [source, keyed],
        ]);
        for (const [source, types] of reads) {
          const { events, summary } = await trace(source, types, { from });
          expect([events.map(({ code }) => code), summary]).to.deep.equal([['input/changed'], undefined]);
          expect(events[0].message).to.contain(problem);
        }
        expect(codesOf(await trace(bytes, model, { until: from }))).to.deep.equal(['input/changed']);
      });
    }

    it('are fatal at until, where the source cannot be looked at before', async () => {
      const cutOff = await trace([`[${many(3000, () => '1,')}`], model, {
        until: await checkpointAfter(3500, `[${many(4000, () => '1,')}1]`),
      });
      const merged = await trace([log(1000).replace('"}\n{"n":300,"text":"', '.'.repeat(20))], model, { until });
      for (const result of [cutOff, merged]) expect(codesOf(result).at(-1)).to.equal('input/changed');
    });

    it('hold if it has only grown, or been packed', async () => {
      for (const source of [log(1100), gzipSync(log(1100))])
        expect(indexesOf((await trace(source, model, { from })).events)).to.deep.equal(range(700, 1100));
    });
  });

  it('leave errors before from out of the summary and maxErrors, and keys as handlers have repaired them', async () => {
    const schema = z.object({ id: z.number() }).refine(() => Promise.resolve(true));
    const keyed = defineModel({ item: { schema, key: 'id' } });
    const input = '[{"id":"one"},{"id":[]},{"id":[]},{"id":2},{"id":1},{"id":3}]';
    const handlers = [handle('model/type', ({ value }) => (value === 'one' ? { replace: 1 } : undefined))];
    const rest = await trace(input, keyed, { from: await checkpointAfter(4, input), handlers, maxErrors: 2 });
    expect(codesOf(rest)).to.deep.equal(['model/duplicate-key', 'rejected', 'node']);
    expect(rest.summary).to.deep.include({ nodes: 1, rejected: 1 });
  });
});

describe('splits', () => {
  it('gives one split with no ends for a small input, and for one that cannot be read', async () => {
    for (const source of ['[1,2]', '', 'a,b\n1,2\n', fromFile('no/such/file')])
      expect(await splitsOf(source, model, { size: 100 })).to.deep.equal([{}]);
  });

  it('runs no schema and no handler, and is not ended by errors', async () => {
    const fail = () => expect.fail('it was called');
    const strict = defineModel({ item: { schema: z.any().refine(fail), key: 'id' } });
    const options = { size: 1, failFast: true, handlers: [{ accepts: fail, handle: fail }] };
    expect(await splitsOf('[{"id":1},{"id" 1},{"id":1},{', strict, options)).to.have.length(4);
  });

  it('leaves the fatal fault and model/no-records to the last', async () => {
    const two = defineModel({ item: { select: '/r/i' }, absent: { select: '/r/no' } });
    for (const [input, code] of [
      ['<r><i/><i/><i', 'input/truncated'],
      ['<r><i/><i/></r>', 'model/no-records'],
    ]) {
      const parts = await Promise.all(
        (await splitsOf(input, two, { size: 1 })).map((split) => trace(input, two, split)),
      );
      expect(parts.map(codesOf)).to.deep.equal([['node'], ['node'], [code]]);
    }
  });

  it('cuts a split into smaller ones', async () => {
    const [, middle] = await splitsOf(LOG, model, { size: 30_000 });
    const parts = await splitsOf(LOG, model, { ...middle, size: 1 });
    expect([parts[0].from, parts.at(-1).until]).to.deep.equal([middle.from, middle.until]);
    expect(parts).to.have.length((await load(LOG, model, middle)).summary.nodes);
  });

  it('skims no further than the loop has come, and closes the source when that is left or aborted', async () => {
    const [left, aborted, controller] = [endless(), endless(), new AbortController()];
    for await (const { from } of splits(left, model, { size: 50 })) if (from) break;
    expect(left.closed).to.equal(true);
    expect(left.pulled).to.be.below(10);
    const iterator = splits(aborted, model, { size: 50, signal: controller.signal })[Symbol.asyncIterator]();
    await iterator.next();
    controller.abort('enough');
    expect(await failureOf(iterator.next())).to.equal('enough');
  });

  it('refuses a mistake at once', () => {
    expect(() => splits('[]', model)).to.throw(TypeError, 'option size must be a whole number from 1, found undefined');
    expect(() => splits('[]', model, { size: 1, formt: 'xml' })).to.throw(TypeError, 'did you mean "format"?');
  });
});
