import fc from 'fast-check';
import { deepStrictEqual } from 'node:assert';
import { defineModel } from '../../src/index.js';
import { cut, eventsOf } from '../support/reading.js';
import { chunkSizes, holds } from './documents.js';
import { tangledCase, withSchemas } from './tangled.js';

describe('the two lanes', () => {
  it('give the same events for all that a format allows, under any selector, schema, damage and chunking', () => {
    holds(1000, tangledCase, chunkSizes, fc.boolean(), ({ bytes, types, options }, sizes, fastLane) => {
      const model = defineModel(withSchemas(types));
      const expected = eventsOf([bytes], model, { ...options, fastLane: false });
      deepStrictEqual(eventsOf([bytes], model, options), expected);
      deepStrictEqual(eventsOf(cut(bytes, sizes), model, { ...options, fastLane }), expected);
    });
  });
});
