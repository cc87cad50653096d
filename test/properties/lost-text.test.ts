import { expect } from 'chai';
import fc from 'fast-check';
import { eventsOf, modelOf, sorted } from '../support/reading.js';
import { holds } from './documents.js';
import { minified } from './tangled.js';

const LOST = 12;
const oneOf = fc.constantFrom;
const words = oneOf('Aruba', 'Bonaire, Sint Eustatius and Saba', 'Côte', 'Cocos [Keeling]', 'the "old" one', '');
const number = fc.nat(18_000).map((hundredths) => hundredths / 100);
const position = fc.tuple(number, number);
const record = (fields, requiredKeys) => fc.record(fields, { requiredKeys, noNullPrototype: true });

/** As real files are: flat with optional keys, GeoJSON, and nested with keys that recur further in. */
const KINDS = [
  record({ code: words, flag: oneOf('🇦🇼'), name: words, official: words }, ['code', 'name']),
  record({
    type: oneOf('Feature'),
    properties: record({ name: words }),
    geometry: fc.oneof(
      record({ type: oneOf('Point'), coordinates: position }),
      record({ type: oneOf('Polygon'), coordinates: fc.tuple(fc.array(position, { minLength: 3, maxLength: 4 })) }),
    ),
  }),
  record({
    id: fc.nat(99),
    customer: record({ id: fc.nat(99), name: words, tags: fc.array(words, { maxLength: 2 }) }),
    lines: fc.array(record({ id: fc.nat(9), sku: words, price: record({ cents: fc.nat(999) }) }), { maxLength: 3 }),
  }),
];
const records = fc.oneof(...KINDS.map((kind) => fc.array(kind, { minLength: 6, maxLength: 6 })));
const wrapping = oneOf(
  ['[', ']', '$[*]'],
  ['{"type":"all","items":[', ']}', '$.items[*]'],
  ['{"data":{"items":[', '],"count":6},"ok":true}', '$.data.items[*]'],
);

describe('minified JSON that has lost nothing', () => {
  it('is never mended, however much the parts of its records look like records', () => {
    holds(300, minified, ({ text, selectors: [select] }) => {
      const { summary } = sorted(eventsOf([text], modelOf({ select })));
      expect(summary.ok, text).to.equal(true);
    });
  });
});

describe('minified JSON that has lost a dozen characters', () => {
  it('gives every record that they did not touch, and goes on to its end', () => {
    holds(600, records, wrapping, fc.nat(), (values, [head, tail, select], place) => {
      const written = values.map((value) => JSON.stringify(value));
      const starts = written.map((_, index) => written.slice(0, index).join(',').length + Math.min(index, 1));
      const from = starts[1] + (place % (starts[3] - starts[1]));
      const items = written.join(',');
      const text = head + items.slice(0, from) + items.slice(from + LOST) + tail;
      fc.pre(text.isWellFormed());
      const { nodes, summary } = sorted(eventsOf([text], modelOf({ select })));
      const found = new Map(nodes.map(({ location, value }) => [location.column - 1 - head.length, value]));
      for (const [index, start] of starts.entries()) {
        if (start + written[index].length <= from) expect(found.get(start), text).to.deep.equal(values[index]);
        if (start >= from + LOST) expect(found.get(start - LOST), text).to.deep.equal(values[index]);
      }
      expect(summary, text).to.not.equal(undefined);
    });
  });
});
