import { expect } from 'chai';
import fc from 'fast-check';
import { deepStrictEqual } from 'node:assert';
import { createParser, defineModel, ReadError } from '../../src/index.js';
import { FOR_EVERY_RECORD, stored, tracer } from '../support/checkpoints.js';
import { cut } from '../support/reading.js';
import { anyDocument, chunkSizes, damage, damaged, holds } from './documents.js';
import { tangledCase, withSchemas } from './tangled.js';

/** The events, and a checkpoint after each record. */
function trace(bytes, sizes, model, options) {
  const { events, checkpoints, visitor } = tracer();
  const parser = createParser(model, visitor, { ...options, rules: FOR_EVERY_RECORD, checkpointEvery: 1 });
  try {
    for (const chunk of cut(bytes, sizes)) parser.write(chunk);
    parser.end();
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
  }
  return { events, checkpoints };
}

const checkpointsOf = ({ checkpoints }) => checkpoints.map(({ checkpoint }) => checkpoint);

function goesOnAlike(bytes, sizes, model, options, fastLane) {
  const whole = trace(bytes, sizes, model, { ...options, fastLane });
  for (const [index, { checkpoint, before }] of whole.checkpoints.entries()) {
    const from = stored(checkpoint);
    deepStrictEqual(from, checkpoint);
    const rest = trace(bytes, [65_536], model, { ...options, fastLane: !fastLane, from });
    deepStrictEqual(rest.events, whole.events.slice(before));
    deepStrictEqual(checkpointsOf(rest), checkpointsOf(whole).slice(index + 1));
  }
  return whole;
}

describe('a read from a checkpoint, in the other lane and in other chunks', () => {
  it('can start after every record of a clean document', () => {
    holds(60, anyDocument, chunkSizes, fc.boolean(), ({ text, format, select, values }, sizes, fastLane) => {
      const model = defineModel({ item: { select } });
      const { checkpoints } = goesOnAlike(Buffer.from(`${text}\n`), sizes, model, { format }, fastLane);
      expect(checkpoints.map(({ before }) => before)).to.deep.equal(values.map((_, index) => index + 1));
    });
  });

  it('goes on with the same events and checkpoints after damage', () => {
    holds(200, anyDocument, damage, chunkSizes, fc.boolean(), ({ text, format, select }, edits, sizes, fastLane) => {
      goesOnAlike(damaged(text, edits), sizes, defineModel({ item: { select } }), { format }, fastLane);
    });
  });

  it('goes on alike in any encoding, with any document type, selector and schema', () => {
    holds(300, tangledCase, chunkSizes, fc.boolean(), ({ bytes, types, options }, sizes, fastLane) => {
      goesOnAlike(bytes, sizes, defineModel(withSchemas(types)), options, fastLane);
    });
  });
});
