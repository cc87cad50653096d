import { Writable } from 'node:stream';
import { expect } from 'chai';
import { Output } from '../../src/cli/output/output.js';

/** It looks at a chunk only when it is done with it, as the system does. */
function slowStream(taken: Buffer[], buffers = new Set()) {
  return new Writable({
    write(chunk, _, done) {
      buffers.add(chunk.buffer);
      setImmediate(() => {
        taken.push(Buffer.from(chunk));
        done();
      });
    },
  });
}

describe('an output', () => {
  const TEXTS = Array.from({ length: 400 }, (_, i) => `${i}${'aé製😀'.repeat(i % 50 === 0 ? 9000 : i)}\n`);

  for (const waits of [true, false]) {
    it(`keeps texts of any size whole and in order, for a writer that ${waits ? 'waits' : 'does not wait'}`, async () => {
      const taken: Buffer[] = [];
      const output = new Output(slowStream(taken), 'out');
      for (const text of TEXTS) {
        const full = output.write(text);
        if (waits) await full;
      }
      await output.finish();
      expect(String(Buffer.concat(taken)) === TEXTS.join('')).to.equal(true);
    });
  }

  it('takes no more memory for more text', async () => {
    const buffers = new Set();
    const output = new Output(slowStream([], buffers), 'out');
    for (let i = 0; i < 20_000; i++) await output.write(`${'x'.repeat(99)}\n`);
    await output.finish();
    expect(buffers.size).to.be.at.most(3);
  });
});
