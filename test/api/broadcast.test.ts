import { expect } from 'chai';
import { broadcast, createParser, read } from '../../src/index.js';
import { modelOf } from '../support/reading.js';
import { failureOf } from '../support/sources.js';

const model = modelOf();

function picky(seen: unknown[] = []) {
  return { node: ({ value }) => (value === 'bad' ? expect.fail('bad record') : seen.push(value)) };
}

describe('a broadcast that reads share', () => {
  for (const [how, wrap] of [
    ['as it is', (visitor) => visitor],
    ['spread', (visitor) => ({ ...visitor })],
    ['inside another', (visitor) => broadcast(visitor, {})],
  ] as const) {
    it(`fails only the one at fault, ${how}`, () => {
      const seen = [];
      const visitor = wrap(broadcast(picky(seen), {}));
      const [faulty, clean] = [createParser(model, visitor), createParser(model, visitor)];
      faulty.write('["bad", 1,');
      clean.write('[2, 3]');
      expect(clean.end()).to.include({ ok: true });
      expect(seen).to.eql([2, 3]);
      faulty.write('4]');
      expect(() => faulty.end()).to.throw(AggregateError, 'bad record');
    });
  }

  it('keeps a method that is put in its place, and loses no failure by it', async () => {
    const [log, shared] = [[], broadcast(picky(), {})];
    const visitor = { ...shared, end: (summary) => log.push('end') && shared.end?.(summary) };
    expect(await failureOf(read('["bad"]', model, visitor))).to.be.instanceOf(AggregateError);
    expect(log).to.eql(['end']);
  });
});
