import { PassThrough } from 'node:stream';
import { expect } from 'chai';
import { short } from '../../src/report/index.js';
import { PRICE } from './support.js';

describe("a reporter's sink", () => {
  it('costs no promise while it has room', () => {
    expect(short(new PassThrough()).diagnostic(PRICE)).not.to.be.a('promise');
  });

  it('holds the reader back with a promise of its own', () => {
    const promise = Promise.resolve();
    expect(short({ write: () => promise }).diagnostic(PRICE)).to.equal(promise);
  });

  for (const release of ['resume', 'destroy']) {
    it(`holds the reader back while it is a full stream, until ${release}()`, async () => {
      const stream = new PassThrough({ highWaterMark: 1 });
      const { diagnostic } = short(stream);
      const waiting = diagnostic(PRICE);
      expect(diagnostic(PRICE)).to.equal(waiting);
      expect(await Promise.race([waiting, new Promise((resolve) => setImmediate(resolve, 'held'))])).to.equal('held');
      stream[release]();
      await waiting;
      expect(stream.listenerCount('drain')).to.equal(0);
    });
  }
});
