import { expect } from 'chai';
import { eventsOf, modelOf, readEveryWay, reads, sorted } from '../../support/reading.js';

const S = '«json/syntax»';
const point = (id) => ({ id, at: { kind: 'point', xy: [1, 2] } });
const points = (...ids) => ids.map((id) => JSON.stringify(point(id))).join(',');
const range = (from, count) => Array.from({ length: count }, (_, index) => from + index);

describe('minified JSON that has lost some text', () => {
  const lost = {
    closers: `{"id":2,"at":{"kind":"point","xy":${S}[1`,
    'closers, from the start of a list on': `{"id":2,"at":{"kind":"point","xy":${S}[`,
    'a quote and closers': `{"id":2,"at":{"kind":${S}"po`,
    openers: `{"id":2,"a":1${S}],"n":[{"kind":0}]},{"kind":0}]}`,
  };
  for (const [name, record] of Object.entries(lost)) {
    it(`loses one record with its ${name}`, () => {
      for (const count of [2, 800]) {
        const later = range(3, count);
        const items = `[${points(1)},${record}${record.endsWith('[') ? '' : ','}${points(...later)}]`;
        const values = [1, ...later].map(point);
        expect(reads(items, values).rejected.map(({ text }) => text)).to.deep.equal([record.replace(S, '')]);
        reads(`{"data":{"items":${items},"count":3},"ok":true}`, values, { select: '$.data.items[*]' });
      }
    });
  }

  it('goes on where a record is never closed at the limit of size, also if many are not', () => {
    const stretch = `${lost.closers},${points(...range(3, 10))}`;
    const values = [1, ...range(0, 10).flatMap(() => range(3, 10))].map(point);
    for (const limits of [{}, { recordSize: 2000 }, { depth: 20 }])
      reads(`[${points(1)},${Array(10).fill(stretch).join(',')}]`, values, { options: { limits } });
  });

  it('keeps a record that has moved into the place of a value', () => {
    reads(`[${points(1)},${S}{"old":1,"id":2,"at":${points(3, 4)}]`, [1, 3, 4].map(point));
  });

  it('keeps a record that is unlike the others', () => {
    reads(`[${points(1)},${lost['a quote and closers']},{"other":1},${points(3)}]`, [point(1), { other: 1 }, point(3)]);
  });

  it('takes no record from a string that goes on like a comment', () => {
    reads(`[\n{"id":1,"a":${S}],"c":{"x":{"x":"{}//"}}},\n{"id":2}\n]`, [{ id: 2 }]);
    const { values } = readEveryWay('[{"id":1,"c":{}},{\n "id: 2,\n "a": "{//",\n "c": []\n},{"id":3}]');
    expect(values).to.deep.equal([{ id: 1, c: {} }, { id: 3 }]);
  });

  it('takes no record from a string that seems to end the list', () => {
    for (const text of ['{}]{', 'x{}]{', 'x {} ] ['])
      expect(readEveryWay(`[{"id":1,"a":{,"b":["${text}"]},{"id":2}]`).values).to.deep.equal([{ id: 2 }]);
  });

  it('takes no value from what is left of a record that has lost its start', () => {
    const { rejected } = reads(`[${points(1)}"x",${S}"at":{"kind":1}},${points(3)}]`, [point(1), point(3)]);
    expect(rejected).to.have.length(1);
  });

  it("goes on in a list that a record's own bracket has closed", () => {
    const input = `{"items":[${points(1)},{"id":2}${S}],"n":1},${points(3, 4)}]}`;
    reads(input, [point(1), { id: 2 }, point(3), point(4)], { select: '$.items[*]' });
  });

  it('goes on at the next member, where those are the records', () => {
    const input = `{"all":{"a":${points(1)},"b":{"id":2,"at":{"kind":${S}"po,"c":${points(3)},"d":${points(4)}}}`;
    const { nodes } = reads(input, [1, 3, 4].map(point), { select: '$.all.*' });
    expect(nodes.map(({ name }) => name)).to.deep.equal(['a', 'c', 'd']);
  });

  it('goes on in the next item of an outer list, with the right ancestors', () => {
    const order = (id) => `{"no":${id},"lines":[${points(id)}]}`;
    for (const broken of [`{"no":1,"lines":${S}[${points(1)}`, `{"no":1,"lines":[${points(1)},{"id":${S}"x`]) {
      const { nodes } = reads(`[${broken},${order(2)},${order(3)}]`, [1, 2, 3].map(point), { select: '$[*].lines[*]' });
      expect(nodes.map(({ ancestors }) => ancestors[1].name)).to.deep.equal([0, 1, 2]);
    }
  });

  it('takes nothing from a list that is not selected', () => {
    const input = `{"items":[${points(1)}],"n":1 ${S}"more":[${points(2, 3)},{"other":1}]}`;
    reads(input, [point(1)], { select: '$.items[*]' });
  });
});

describe('JSON whose records hold their like', () => {
  const tree = { id: 1, children: range(2, 6).map((id) => ({ id, children: [{ id: 0, children: [] }] })) };

  it('gives no part of a record, wherever it is cut off', () => {
    const text = JSON.stringify([{ id: 9 }, tree]);
    for (let length = '[{"id":9},'.length; length < text.length - 1; length++) {
      const { values, codes } = sorted(eventsOf([text.slice(0, length)], modelOf()));
      expect([...values, ...codes], `at ${length}`).to.deep.equal([{ id: 9 }, 'input/truncated']);
    }
  });

  it('is read as written where the selector takes the inner ones', () => {
    const children = [{ id: 1 }, ...tree.children];
    reads(JSON.stringify([{ children }, { children }]), [...children, ...children], { select: '$[*].children[*]' });
  });

  it('is refused for its depth, though its layout shows records that are never closed', () => {
    const input = `[\n{"a":1},\n${'{"a":[\n'.repeat(50)}${']}\n'.repeat(50)}]`;
    const { values, codes } = readEveryWay(input, { options: { limits: { depth: 20 } } });
    expect([...values, ...codes]).to.deep.equal([{ a: 1 }, 'limit/depth']);
  });
});

describe('a JSON value that is cut off among others', () => {
  const options = { rules: { 'json/multiple-values': 'off' } };
  const layouts = {
    glued: [(value) => JSON.stringify(value), 'json'],
    'pretty-printed': [(value) => `${JSON.stringify(value, null, 2)}\n`, 'json'],
    'lines of a log': [(value) => `${JSON.stringify(value)}\n`, 'ndjson'],
  };

  for (const [name, [write, format]] of Object.entries(layouts)) {
    it(`costs only itself wherever it is cut, if they are ${name}`, () => {
      const whole = write(point(2)).trimEnd();
      for (let length = 1; length < whole.length; length++) {
        const input = write(point(1)) + whole.slice(0, length) + write(point(3)) + write(point(4));
        const { values, rejected } = readEveryWay(input, { options: { ...options, format } });
        expect(values, input).to.deep.equal([1, 3, 4].map(point));
        expect(rejected).to.have.length(1);
      }
    });
  }

  for (const [select, head, tail] of [
    ['$.items[*]', '{"page":1,"items":[', ']}'],
    ['$[*]', '[', ']'],
  ]) {
    it(`costs only its own records under ${select}`, () => {
      const page = (...ids) => head + points(...ids) + tail;
      for (let length = head.length; length < page(0, 0).length; length++) {
        const input = page(1) + page(0, 0).slice(0, length) + page(3) + page(4);
        const { values, summary } = readEveryWay(input, { select, options });
        expect(
          values.filter(({ id }) => id !== 0),
          input,
        ).to.deep.equal([1, 3, 4].map(point));
        expect(summary.ok).to.equal(false);
      }
    });
  }
});
