import { expect } from 'chai';
import { z } from 'zod';
import { startWorker, submit, type WorkerOptions } from '../../src/bullmq/index.js';
import { defineModel, type Diagnostic, read, ReadError } from '../../src/index.js';
import { fromFile } from '../../src/node/index.js';
import { cleanUp, cluster, feed, later } from './support.js';

const model = defineModel({ item: { select: '/shop/item', schema: z.object({ id: z.int(), price: z.number() }) } });

const failureOf = (promise: Promise<unknown>) =>
  promise.then(
    () => expect.fail('it did not fail'),
    (error: unknown) => error,
  );

async function setUp(visit: Parameters<typeof startWorker<typeof model>>[1], own: Partial<WorkerOptions> = {}) {
  const c = await cluster({ 'cut.xml': feed(3).slice(0, -20), 'small.xml': feed(30) });
  const options = { queue: c.redis.url, name: 'import' };
  for (let count = 0; count < 2; count++)
    later((await startWorker(model, visit, { ...options, roots: [c.path('.')], ...own })).close);
  return { c, options: { ...options, splitSize: 16384 } };
}

describe('millrace/bullmq', () => {
  afterEach(cleanUp);

  it('runs a visitor on each split, again after it throws, and gives the diagnostics and summary of a plain read', async () => {
    const stored = new Map<string, number[]>();
    const seen: string[] = [];
    let throws = 1;
    const { c, options } = await setUp((split) => {
      const ids: number[] = [];
      seen.push(split.id);
      return {
        node({ value }) {
          if (value.id === 1500 && throws-- > 0) throw new Error('the database is away');
          ids.push(value.id);
        },
        end: () => stored.set(split.id, ids),
      };
    });
    const [ids, plainHeard, heard]: [number[], Diagnostic[], Diagnostic[]] = [[], [], []];
    const visitor = { node: ({ value }) => ids.push(value.id), diagnostic: (one) => plainHeard.push(one) };
    const plain = await read(fromFile(c.path('feed.xml')), model, visitor);
    let last;
    const diagnostic = (one: Diagnostic) => heard.push(one);
    expect(
      await submit(c.path('feed.xml'), model, { ...options, diagnostic, progress: (now) => (last = now) }),
    ).to.deep.equal(plain);
    expect(heard).to.deep.equal(plainHeard);
    expect([...stored.values()].flat().sort((a, b) => a - b)).to.deep.equal(ids);
    expect(seen).to.have.length(stored.size + 1);
    expect(last).to.include({ bytes: plain.bytes, totalBytes: plain.bytes });
    expect(await c.redis.keys()).to.deep.equal([]);
  });

  it('keeps its lock while a visitor computes for longer', async () => {
    let visits = 0;
    const compute = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
    const { c, options } = await setUp(() => (visits++, { node: compute }), { lock: 1000 });
    expect((await submit([c.path('small.xml')], model, options)).nodes).to.equal(30);
    expect(visits).to.equal(1);
  });

  it('throws a fatal fault that nobody hears, and a split that keeps failing', async () => {
    const { c, options } = await setUp(({ source }) =>
      source.endsWith('small.xml') ? Promise.reject(new Error('no room')) : {},
    );
    const unheard = await failureOf(submit(c.path('cut.xml'), model, options));
    expect(unheard).to.be.instanceOf(ReadError).and.to.have.nested.property('diagnostic.code', 'input/truncated');
    expect(String(await failureOf(submit(c.path('small.xml'), model, options)))).to.match(
      /small.xml, bytes 0 to \d+: no room$/,
    );
  });

  it('gives a worker no work of another name, and refuses what cannot be sent', async () => {
    const { c, options } = await setUp(() => ({}));
    const refusal = async (own: object) =>
      String(await failureOf(submit(c.path('small.xml'), model, { ...options, ...own })));
    expect(await refusal({ name: 'export', wait: 300 })).to.contain('no worker');
    expect(await refusal({ read: { handlers: [] } })).to.contain('option handlers cannot be sent');
    expect(await refusal({ splitSize: 0 })).to.contain('option splitSize must be');
  });
});
