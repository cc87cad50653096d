import { expect } from 'chai';
import { z } from 'zod';
import { createParser, read } from '../../src/index.js';
import { modelOf } from '../support/reading.js';

describe('a schema that throws', () => {
  const error = new RangeError('too many');
  const refuse = (n) => {
    if (n > 1) throw error;
    return n;
  };
  const bare = { '~standard': { version: 1, vendor: 'own', validate: (n) => ({ value: refuse(n) }) } };
  const push = async (input, model, visitor) => createParser(model, visitor).write(input);
  const ways = {
    'at once': [read, bare],
    'in zod': [read, z.number().transform(refuse)],
    'after a wait': [read, z.number().transform(async (n) => refuse(n))],
    'in zod, under createParser': [push, z.number().transform(refuse)],
  };

  for (const [way, [run, schema]] of Object.entries(ways)) {
    it(`ends the read with that error, and tells the record: ${way}`, async () => {
      const told = [];
      const diagnostic = ({ code, severity, record, location }) =>
        told.push([code, severity, record.index, location.line]);
      expect(await run('[1,\n2,\n3]', modelOf({ schema }), { diagnostic }).catch((it) => it)).to.equal(error);
      expect(told).to.eql([['model/schema-threw', 'fatal', 1, 2]]);
      expect([error.message, error.stack.match(/at reading .*/g)]).to.eql([
        'too many',
        ['at reading item 2 (input:2:1)'],
      ]);
    });
  }
});
