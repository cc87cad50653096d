import { expect } from 'chai';
import { readFileSync } from 'node:fs';
import { defineModel } from '../../src/index.js';
import { trace } from '../support/checkpoints.js';

const FIXTURE = JSON.parse(readFileSync('fixtures/checkpoints/version-1-outer.json', 'utf8'));
const EXPECTED = {
  xml: { '@n': '2', head: { '@p:k': '1', b: 'é', '#text': 'a' }, of: 'x', root: 'r' },
  json: { n: 2, head: { b: ['é', 1.5] }, group: 'g' },
};

describe('a checkpoint of version 1 with outer values', () => {
  for (const [format, { types, input, checkpoint }] of Object.entries(FIXTURE)) {
    it(`still opens, in ${format}`, async () => {
      const { events } = await trace(input, defineModel(types), { from: checkpoint, level: 'warning' });
      expect(events.map(({ value }) => value)).to.deep.equal([EXPECTED[format]]);
    });
  }
});
