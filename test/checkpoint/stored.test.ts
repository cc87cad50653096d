import { expect } from 'chai';
import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { createParser, defineModel, events } from '../../src/index.js';
import { many, splitsOf, stored, trace } from '../support/checkpoints.js';

const FIXTURE = JSON.parse(readFileSync('fixtures/checkpoints/version-1.json', 'utf8'));
const namespaces = { p: 'u:p' };

const brief = ({ kind, code, index, location, value }) =>
  kind === 'node' ? [index, location.line, value] : [code ?? kind, location.line];

/** Every way down to a part of a value. */
function pathsIn(value, path = []) {
  const inner = typeof value === 'object' && value !== null ? Object.keys(value) : [];
  return inner.flatMap((key) => [[...path, key], ...pathsIn(value[key], [...path, key])]);
}

function edited(checkpoint, path, edit) {
  const copy = stored(checkpoint);
  edit(
    path.slice(0, -1).reduce((part, key) => part[key], copy),
    path.at(-1),
  );
  return copy;
}

describe('a checkpoint of version 1', () => {
  const EXPECTED = {
    xml: [
      ['xml/unclosed-element', 7],
      ['rejected', 7],
      [3, 8, { '@d': '7', '#text': 'entity again' }],
      ['xml/unclosed-element', 4],
      ['model/no-records', 1],
    ],
    json: [
      ['json/duplicate-key', 4],
      [2, 4, 3],
      [3, 5, 4],
    ],
    ndjson: [[2, 3, { n: 3 }]],
  };

  for (const [format, { types, input, checkpoint }] of Object.entries(FIXTURE)) {
    const model = defineModel(types);

    it(`still opens, in ${format}`, async () => {
      for (const source of [input, [input]]) {
        const { events } = await trace(source, model, { namespaces, from: checkpoint });
        expect(events.map(brief)).to.deep.equal(EXPECTED[format]);
      }
    });

    it(`is refused with any part changed or missing, in ${format}`, () => {
      for (const path of pathsIn(checkpoint)) {
        const edits = [-1, 1e6, 0.5, 'x', true, false, null, [], [[]], {}].map((to) => (part, key) => (part[key] = to));
        for (const edit of [...edits, (part, key) => part[key] !== null && delete part[key]]) {
          const from = edited(checkpoint, path, edit);
          if (JSON.stringify(from) === JSON.stringify(checkpoint)) continue;
          expect(() => events(input, model, { namespaces, from }), path.join('.')).to.throw(TypeError, 'option from');
        }
      }
    });
  }
});

describe('a checkpoint that comes back', () => {
  const { types, input, checkpoint } = FIXTURE.xml;
  const open =
    (options, model = defineModel(types)) =>
    () =>
      createParser(model, {}, { namespaces, ...options });

  it('may have had its keys sorted by a database', async () => {
    const sort = (_, part) => (part?.constructor === Object ? Object.fromEntries(Object.entries(part).sort()) : part);
    const read = (from) => trace(input, defineModel(types), { namespaces, from });
    expect(await read(JSON.parse(JSON.stringify(checkpoint, sort)))).to.deep.equal(await read(checkpoint));
  });

  it('is refused with the reason', () => {
    const circular = stored(checkpoint);
    circular.cursor.cuts[0] = circular;
    const refusals = [
      [{ from: JSON.stringify(checkpoint) }, 'option from must be a checkpoint, as an object, found "{'],
      [{ from: null }, 'option from must be a checkpoint, as an object, found null'],
      [{ until: {} }, 'option until is no usable checkpoint: version must be 1, found undefined'],
      [{ from: [] }, 'it must be an object, found a list'],
      [{ from: { version: 2 } }, 'its version 2 needs a newer millrace'],
      [{ from: { ...checkpoint, more: 1 } }, 'it has the unknown field "more"'],
      [{ from: circular }, 'cursor.cuts[0].start must be a whole number'],
      [{ from: { ...checkpoint, location: { ...checkpoint.location, line: 1 } } }, 'it has been altered'],
      [{ from: checkpoint, format: 'json' }, 'it was taken in XML, not JSON'],
      [{ from: checkpoint, limits: { depth: 1 } }, 'it lies deeper than limits.depth'],
      [{ from: checkpoint, namespaces: { p: 'u:q' } }, 'other types or selectors'],
      [{ checkpointEvery: 0 }, 'option checkpointEvery must be a whole number from 1, found 0'],
    ];
    for (const [options, message] of refusals) expect(open(options)).to.throw(TypeError, message);
  });

  it('needs the same types and selectors, but not the same schemas, limits or other prefixes', () => {
    const { item, other } = types;
    for (const changed of [{ item }, { other, item }, { item, other: { select: '/r/else' } }, { item, renamed: other }])
      expect(open({ from: checkpoint }, defineModel(changed))).to.throw(TypeError, 'other types or selectors');
    const options = { from: checkpoint, namespaces: { ...namespaces, q: 'u:q' }, limits: { recordSize: 99 } };
    expect(open(options, defineModel({ item: { ...item, schema: z.string() }, other }))).not.to.throw();
  });

  it('must lie before until', async () => {
    const [, { from, until }] = await splitsOf('[1,2,3]', defineModel({ item: {} }), { size: 1 });
    expect(open({ from: until, until: from }, defineModel({ item: {} }))).to.throw(TypeError, 'until lies before');
  });
});

describe('the size of a checkpoint', () => {
  const COUNT = 6000;
  const INPUTS = {
    'a list': [`[${many(COUNT, () => '{"n":1},')}1]`, '$[*]'],
    'sections with attributes': [`<r>${many(COUNT, (i) => `<s k="${i}"><i/></s>`)}</r>`, '//i'],
    'records that are never closed': [`<r>${many(COUNT / 20, () => '<s><i>a<i>b<i>c</i></s>')}</r>`, '/r/s/i'],
    'documents with entities of their own': [
      many(COUNT / 8, (i) => `<!DOCTYPE r [<!ENTITY e${i} "">]><r><i/></r>`),
      '/r/i',
    ],
    'names that are all different': [`<r>${many(COUNT, (i) => `<s${i}><i/></s${i}>`)}</r>`, '//i'],
    'an object of records': [`{${many(COUNT, (i) => `"${i}":1,`)}"z":1}`, '$.*', 10_000],
    'the outline, while a type has no records': [`<r>${many(COUNT, (i) => `<s${i}/><i/>`)}</r>`, '//i', 25_000, '//no'],
  };

  for (const [name, [input, select, most = 1250, absent]] of Object.entries(INPUTS)) {
    it(`does not grow with ${name}`, async () => {
      const model = defineModel({ item: { select }, ...(absent && { absent: { select: absent } }) });
      const splits = await splitsOf(input, model, { size: Math.ceil(input.length / 5.5) });
      const sizes = splits.slice(1).map(({ from }) => JSON.stringify(from).length);
      expect(sizes).to.have.length(5);
      expect(sizes[4]).to.be.below(most).and.closeTo(sizes[0], 150);
    });
  }

  it('owes nothing to the name of the source', async () => {
    const [{ until }] = await splitsOf('[1,2]', defineModel({ item: {} }), {
      size: 1,
      name: 'https://u:secret@h/?secret',
    });
    expect(JSON.stringify(until)).not.to.contain('secret');
  });
});
