import { expect } from 'chai';
import fc from 'fast-check';
import { deepStrictEqual } from 'node:assert';
import { settingsOf } from '../../src/api/options.js';
import { Intake } from '../../src/engine/intake.js';
import { Reading } from '../../src/engine/reading.js';
import { runAtOnce } from '../../src/engine/task.js';
import { defineModel, ReadError } from '../../src/index.js';
import { cut } from '../support/reading.js';
import { anyDocument, chunkSizes, damage, damaged, holds } from './documents.js';
import { tangledCase, withSchemas } from './tangled.js';

/** An info that is given once is given again by a new read, unless a rule makes it one for every record. */
const RULES = { rules: Object.fromEntries(['model/unknown-field'].map((code) => [code, 'error'])) };

/** The events from a cursor on, and a copy of the cursor after each record, with the count of the events before it. */
function trace(bytes, sizes, model, options, from) {
  const [events, copies] = [[], []];
  const note = (event) => void events.push(event);
  const take = (cursor) => void copies.push({ cursor, before: events.length });
  const settings = { ...settingsOf(model, { ...options, ...RULES }, false), from, copies: { every: 1, take } };
  const reading = new Reading({ node: note, diagnostic: note, rejected: note }, settings);
  const intake = new Intake(reading, { totalBytes: undefined, unpacks: false, yieldsToEventLoop: false });
  const rest = from?.encoding.canSeek ? bytes.subarray(from.location.offset) : bytes;
  try {
    for (const chunk of cut(rest, sizes)) runAtOnce(intake.write(chunk));
    runAtOnce(reading.close());
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
  }
  return { events, copies };
}

function goesOnAlike(bytes, sizes, model, options, fastLane) {
  const whole = trace(bytes, sizes, model, { ...options, fastLane });
  for (const { cursor, before } of whole.copies) {
    const { events } = trace(bytes, [65_536], model, { ...options, fastLane: !fastLane }, cursor);
    deepStrictEqual(events, whole.events.slice(before));
  }
  return whole;
}

describe('a read that is rebuilt from a copy of the cursor', () => {
  it('can start after every record of a clean document', () => {
    holds(60, anyDocument, chunkSizes, fc.boolean(), ({ text, format, select, values }, sizes, fastLane) => {
      const { copies } = goesOnAlike(Buffer.from(text), sizes, defineModel({ item: { select } }), { format }, fastLane);
      expect(copies.map(({ before }) => before)).to.deep.equal(values.map((_, index) => index + 1));
    });
  });

  it('goes on with the same events after damage', () => {
    holds(200, anyDocument, damage, chunkSizes, fc.boolean(), ({ text, format, select }, edits, sizes, fastLane) => {
      goesOnAlike(damaged(text, edits), sizes, defineModel({ item: { select } }), { format }, fastLane);
    });
  });

  it('goes on with the same events in any encoding, with any document type, selector and schema', () => {
    holds(300, tangledCase, chunkSizes, fc.boolean(), ({ bytes, types, options }, sizes, fastLane) => {
      goesOnAlike(bytes, sizes, defineModel(withSchemas(types)), options, fastLane);
    });
  });
});
