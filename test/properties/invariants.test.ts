import { expect } from 'chai';
import fc from 'fast-check';
import { deepStrictEqual } from 'node:assert';
import { z } from 'zod';
import { createParser } from '../../src/index.js';
import { cut, eventsOf, locationAfter, modelOf, sorted } from '../support/reading.js';
import { anyDocument, chunkSizes, damage, damaged, holds, jsonDocument, xmlDocument } from './documents.js';

const readDocument = ({ format, select }, bytes, options = {}, schema = undefined) =>
  sorted(eventsOf([bytes], modelOf({ select, schema }), { format, ...options }));

const limits = fc.oneof(
  fc.constant({}),
  fc.record({ depth: fc.integer({ min: 1, max: 6 }) }),
  fc.record({ recordSize: fc.integer({ min: 20, max: 400 }) }),
);

describe('invariants', () => {
  it('reads a clean document as it was meant, each record at its place', () => {
    holds(300, anyDocument, (document) => {
      const { values, nodes, codes } = readDocument(document, Buffer.from(document.text));
      expect(codes).to.deep.equal([]);
      expect(values).to.deep.equal(document.values);
      const places = document.starts.map((start) => locationAfter(document.text.slice(0, start)));
      expect(nodes.map(({ location }) => location)).to.deep.equal(places);
    });
  });

  it('ends every record as one node or one rejection, after its faults in input order', () => {
    holds(600, anyDocument, damage, (document, edits) => {
      const { events, summary, nodes, rejected } = readDocument(document, damaged(document.text, edits));
      let index = 0;
      let faults = [];
      for (const event of events) {
        if (event.kind === 'diagnostic' && event.record) faults.push(event);
        if (event.kind !== 'node' && event.kind !== 'rejected') continue;
        expect(event.index).to.equal(index++);
        expect(faults.every(({ record }) => record.index === event.index)).to.equal(true);
        const offsets = [event.location.offset, ...faults.map(({ location }) => location.offset)];
        expect(offsets).to.deep.equal(offsets.toSorted((a, b) => a - b));
        expect(faults.some(({ severity }) => severity === 'error')).to.equal(event.kind === 'rejected');
        faults = [];
      }
      expect(faults).to.deep.equal([]);
      if (summary) expect([summary.nodes, summary.rejected]).to.deep.equal([nodes.length, rejected.length]);
    });
  });

  it('delivers only values that pass the schema', () => {
    const schema = z.object({ id: z.number().multipleOf(2), a: z.array(z.string()).optional() });
    holds(300, anyDocument, damage, (document, edits) => {
      const { values } = readDocument(document, damaged(document.text, edits), {}, schema);
      for (const value of values) expect(schema.parse(value)).to.deep.equal(value);
    });
  });

  it('gives the same events under any chunking, in either lane, whatever the damage and the limits', () => {
    holds(
      1200,
      anyDocument,
      fc.option(damage),
      chunkSizes,
      limits,
      fc.boolean(),
      (document, edits, sizes, limits, guess) => {
        const bytes = damaged(document.text, edits ?? []);
        const model = modelOf(document);
        const options = { format: guess ? undefined : document.format, limits, level: 'verbose' };
        const expected = eventsOf([bytes], model, { ...options, fastLane: false });
        expect(eventsOf([bytes], model, options)).to.deep.equal(expected);
        expect(eventsOf(cut(bytes, sizes), model, options)).to.deep.equal(expected);
        expect(eventsOf(cut(bytes, sizes), model, { ...options, fastLane: false })).to.deep.equal(expected);
      },
    );
  });

  it('gives the same events for a document of many pieces, where tokens and records lie across them', () => {
    const sizes = fc.array(fc.integer({ min: 1500, max: 20_000 }), { minLength: 1, maxLength: 3 });
    holds(25, anyDocument, fc.array(damage, { maxLength: 8 }), sizes, (document, edits, sizes) => {
      const { text, starts, records, format } = document;
      const [from, to] = [starts[0], starts.at(-1) + records.at(-1).written.length];
      const copies = Array(Math.ceil(40_000 / (to - from))).fill(text.slice(from, to));
      const long = text.slice(0, from) + copies.join(format === 'json' ? ',' : '\r\n') + text.slice(to);
      const bytes = damaged(
        long,
        edits.flat().map((edit) => ({ ...edit, at: edit.at * 7919 })),
      );
      const model = modelOf(document);
      const expected = eventsOf(cut(bytes, [700]), model, { format, fastLane: false });
      deepStrictEqual(eventsOf([bytes], model, { format }), expected);
      deepStrictEqual(eventsOf(cut(bytes, sizes), model, { format }), expected);
    });
  });

  it('fails on input that is cut off at any length, and delivers only whole records', () => {
    holds(12, fc.oneof(xmlDocument, jsonDocument), (document) => {
      const bytes = Buffer.from(document.text);
      for (let length = 1; length < bytes.length; length++) {
        const { values, diagnostics } = readDocument(document, bytes.subarray(0, length));
        expect(diagnostics.at(-1), `at ${length}`).to.include({ code: 'input/truncated', severity: 'fatal' });
        expect(values).to.deep.equal(document.values.slice(0, values.length));
      }
    });
  });

  it('keeps readers apart that run side by side on one model', () => {
    holds(100, fc.array(fc.tuple(xmlDocument, damage), { minLength: 2, maxLength: 3 }), chunkSizes, (inputs, sizes) => {
      const model = modelOf({ select: '//i', schema: z.object({ id: z.number() }) });
      const readers = inputs.map(([{ text }, edits]) => {
        const events = [];
        const note = (event) => void events.push(event);
        const parser = createParser(model, { node: note, diagnostic: note, rejected: note, end: note });
        const chunks = cut(damaged(text, edits), sizes);
        return { events, chunks, steps: [...chunks.map((chunk) => () => parser.write(chunk)), () => parser.end()] };
      });
      while (readers.some(({ steps }) => steps.length > 0)) {
        for (const { steps } of readers) {
          try {
            steps.shift()?.();
          } catch (error) {
            expect(error.name).to.equal('ReadError');
            steps.length = 0;
          }
        }
      }
      for (const { events, chunks } of readers) expect(events).to.deep.equal(eventsOf(chunks, model));
    });
  });
});
