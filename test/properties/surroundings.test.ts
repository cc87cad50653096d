import fc from 'fast-check';
import { deepStrictEqual, ok } from 'node:assert';
import { z } from 'zod';
import { defineModel } from '../../src/index.js';
import { FOR_EVERY_RECORD, splitsOf, trace } from '../support/checkpoints.js';
import { cut, eventsOf, locationAfter, sorted } from '../support/reading.js';
import { chunkSizes, damage, damaged, holds, holdsAsync } from './documents.js';
import { nestedCase } from './nested.js';
import { readWholeTree } from './whole-tree.js';

/** Most values fail it, so that much is blamed. */
const PICKY = z.object({ o0: z.number(), o1: z.object({ id: z.number() }).optional(), id: z.number(), c: z.string() });

const hardship = fc.record({
  edits: fc.option(damage),
  isPicky: fc.boolean(),
  recordSize: fc.constantFrom(undefined, undefined, 30, 80),
  /** It moves the text on, so that bytes are released while it is read. */
  padding: fc.constantFrom(0, 300),
});

function harden({ text, format, types }, { edits, isPicky, recordSize, padding }) {
  const settings = isPicky ? { schema: PICKY, label: ['id', 'o0'] } : { label: ['o0', 'id'] };
  const model = defineModel(
    Object.fromEntries(Object.entries(types).map(([name, type]) => [name, { ...type, ...settings }])),
  );
  const padded = recordSize ? text : text.replaceAll(/(?<=[>,])(?=[<"{])/g, ' '.repeat(padding));
  return { bytes: damaged(padded, edits ?? []), model, options: { format, limits: { recordSize } } };
}

describe('a model with outer and within', () => {
  it('gives the nodes of a plain reading of the whole tree, in either lane and under any chunking', () => {
    holds(300, nestedCase, chunkSizes, fc.boolean(), (nested, sizes, fastLane) => {
      const { text, format, types } = nested;
      const expected = readWholeTree(nested);
      for (const chunks of [[text], cut(Buffer.from(text), sizes)]) {
        const { nodes, summary } = sorted(eventsOf(chunks, defineModel(types), { format, fastLane }));
        deepStrictEqual([nodes.map(({ type, value }) => [type, value]), summary.ok], [expected, true]);
      }
    });
  });

  it('gives the same events in both lanes and under any chunking, after damage and at a limit', () => {
    holds(150, nestedCase, hardship, chunkSizes, fc.boolean(), (nested, hardship, sizes, fastLane) => {
      const { bytes, model, options } = harden(nested, hardship);
      const expected = eventsOf([bytes], model, { ...options, fastLane: false });
      deepStrictEqual(eventsOf([bytes], model, options), expected);
      deepStrictEqual(eventsOf(cut(bytes, sizes), model, { ...options, fastLane }), expected);
    });
  });

  it('points at the true line, column and text, also in a parent and in an outer value', () => {
    holds(60, nestedCase, chunkSizes, (nested, sizes) => {
      const { bytes, model, options } = harden(nested, { isPicky: true, padding: 300 });
      for (const { location, excerpt, highlight } of sorted(eventsOf(cut(bytes, sizes), model, options)).diagnostics) {
        deepStrictEqual(location, locationAfter(bytes.toString('utf8', 0, location.offset)));
        const culprit = excerpt?.slice(highlight.start, highlight.end) ?? '';
        ok(bytes.toString('utf8', location.offset).startsWith(culprit), `${culprit} is not at its place`);
      }
    });
  });

  it('gives the events of a whole read when it is read in splits', () => {
    const size = fc.integer({ min: 1, max: 200 });
    return holdsAsync(40, nestedCase, hardship, size, fc.boolean(), async (nested, hardship, size, fastLane) => {
      const { bytes, model, options: given } = harden(nested, hardship);
      const options = { ...given, rules: FOR_EVERY_RECORD };
      const events = [];
      for (const split of await splitsOf(bytes, model, { ...options, size, fastLane }))
        events.push(...(await trace(bytes, model, { ...options, ...split, fastLane: !fastLane })).events);
      deepStrictEqual(events, (await trace(bytes, model, options)).events);
    });
  });
});
