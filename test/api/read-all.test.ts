import { expect } from 'chai';
import { broadcast, defineModel, read, readAll, ReadError } from '../../src/index.js';
import { fromFile } from '../../src/node/index.js';
import { outcomeOf } from '../support/places.js';
import { modelOf } from '../support/reading.js';
import { failureOf } from '../support/sources.js';

const model = modelOf();
const linked = defineModel({ item: { key: 'id', references: { next: 'item' } } });

describe('readAll', () => {
  it('checks keys across its sources, and ends once with their totals', async () => {
    class Listener {
      readonly seen = [];
      diagnostic({ code, source, severity }) {
        if (severity === 'error') this.seen.push(`${source} ${code}`);
      }
      end(summary) {
        this.seen.push(summary);
      }
    }
    const listener = new Listener();
    const texts = ['[{"id":1,"next":2},{"id":3,"next":9}]', '[{"id":2},{"id":1}]'];
    const summary = await readAll([texts[0], new File([texts[1]], 'b.json')], linked, listener);
    expect(listener.seen).to.deep.equal(['b.json model/duplicate-key', 'input-1 model/dangling-reference', summary]);
    expect(summary).to.include({ ok: false, nodes: 3, rejected: 1, bytes: texts.join('').length, stopped: false });
    expect(summary.counts.error).to.equal(2);
  });

  it('goes on after a fatal fault, and is then not ok', async () => {
    const { values, faults, summary } = await outcomeOf(['[1,', '[2]'], { name: 'part' });
    expect([values, faults, summary.ok]).to.deep.equal([[1, 2], ['part-1 input/truncated'], false]);
  });

  it('throws a fatal fault that nobody was told of, once all is read', async () => {
    const error = await failureOf(readAll(['[1,', '[2]'], model, { end: () => expect.fail() }));
    expect(error).to.be.instanceOf(ReadError);
    expect([error.diagnostic.code, error.summary.nodes]).to.deep.equal(['input/truncated', 2]);
  });

  it('ends at the first error under failFast', async () => {
    const error = await failureOf(readAll(['[1]', '[x]', '[2]'], model, { diagnostic: () => 0 }, { failFast: true }));
    expect([error.diagnostic.source, error.summary.nodes]).to.deep.equal(['input-2', 1]);
  });

  it('stops for good, closes its list, and checks no references then', async () => {
    let isClosed = false;
    function* sources() {
      try {
        for (;;) yield '[{"id":1,"next":2}]';
      } finally {
        isClosed = true;
      }
    }
    const summary = await readAll(sources(), linked, { node: (_, { stop }) => stop() });
    expect([summary.nodes, summary.ok, summary.stopped, isClosed]).to.deep.equal([1, true, true, true]);
  });

  it('is aborted while it waits for a source', async () => {
    const never = { [Symbol.asyncIterator]: () => ({ next: () => new Promise<never>(() => undefined) }) };
    const controller = new AbortController();
    setImmediate(() => controller.abort('enough'));
    expect(await failureOf(readAll(never, model, {}, { signal: controller.signal }))).to.equal('enough');
  });

  it('does not take the error of a callback for a fault of the source', async () => {
    const visitor = { node: () => read('', model, {}, { name: 'inner' }), diagnostic: () => undefined };
    expect((await failureOf(readAll(['[1]', '[2]'], model, visitor))).diagnostic.source).to.equal('inner');
  });

  it("keeps the failure of a broadcast's listener until all is read", async () => {
    const values = [];
    const visitor = broadcast({ node: () => expect.fail() }, { node: ({ value }) => values.push(value) });
    expect(await failureOf(readAll(['[1]', '[2]'], model, visitor))).to.be.instanceOf(AggregateError);
    expect(values).to.deep.equal([1, 2]);
  });

  it('refuses one source in place of a list, and a list of other things', async () => {
    for (const given of ['[1]', fromFile('fixtures/shop.xml'), new Blob(['[1]']).stream(), 1, [1]]) {
      expect(await failureOf(readAll(given as never, model, {}))).to.be.instanceOf(TypeError);
    }
  });
});
