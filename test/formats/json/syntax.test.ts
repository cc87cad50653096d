import { expect } from 'chai';
import { z } from 'zod';
import { readEveryWay, reads } from '../../support/reading.js';

const S = '«json/syntax»';
const [FIRST, LAST] = [{ n: 1 }, { n: 3 }];

describe('JSON values', () => {
  it('are the items of the top array, or else the top value', () => {
    reads('[1, "a", null, true, [], -0.5e1]', [1, 'a', null, true, [], -5]);
    reads('{"a": [1]}', [{ a: [1] }]);
    reads(' 12', [12]);
  });

  it('keep what JSON.parse would hide', () => {
    reads('[{"a": [9007199254740993, 1e21, -9007199254740991]}]', [
      { a: [9007199254740993n, 1e21, -9007199254740991] },
    ]);
    reads('[9007199254740993.0]', [9007199254740993n]);
    reads('[«model/precision-loss»1e999]', [Infinity]);
    reads('[{"s": "a\\":", "o": {"a": 1, «json/duplicate-key»"\\u0061": 2}}]', [{ s: 'a":', o: { a: 2 } }]);
  });

  it('may hold brackets in strings, and __proto__ as a key', () => {
    const text = '[{"a": "}", "b": "{{", "__proto__": {"x": 1}}, {"a": "\\\\"}]';
    reads(text, JSON.parse(text));
  });

  it('become dates and bigints where the schema says, and nothing else', () => {
    const schema = z.object({ d: z.array(z.date()), b: z.bigint(), n: z.number() });
    reads(
      '[{"d": ["2024-03-04"], "b": 1e3, "n": 1}, {"d": [«model/type»1], "b": «model/type»1.5, "n": «model/type»"1"}]',
      [{ d: [new Date('2024-03-04T00:00:00Z')], b: 1000n, n: 1 }],
      { schema },
    );
  });

  it('are repaired as people type them, inside records and around them', () => {
    const [comment, comma] = ['«json/comment»', '«json/trailing-comma»'];
    reads(`${comment}/* [0] */[[1${comma}, ${comment}// ]\n], 2${comment}/**/${comma},${comment}/**/]`, [[1], 2]);
  });

  it('may follow one another', () => {
    const again = '«json/multiple-values»';
    const { diagnostics } = reads(`[1]${again}[2] ${again}{"a":3}${again}4`, [1, 2, { a: 3 }, 4]);
    expect(diagnostics[0].hint).to.contain('ndjson');
  });
});

describe('JSON faults', () => {
  const broken = {
    'a missing comma': `{"a":1 ${S}"b":{"n":0}}`,
    'a missing colon': `{"a" ${S}{"n":0}}`,
    'a missing key': `{"a":1,${S}{"n":0}}`,
    'a missing }': `${S}{"a":[{"n":0}]`,
    'a missing inner }': `{"a":[{"x":1,${S}{"n":0}]}`,
    'a missing ]': `{"a":[1,2${S}}`,
    'a missing [': `{"a":{"n":0},${S}{"n":0}]}`,
    'a missing {': `"a"${S}:[{"n":0}]}`,
    'a missing inner {': `{"a":"x"${S}:1},"b":[{"n":0}]}`,
    'the wrong bracket': `{"a":[1${S}},"b":2}`,
    'an unclosed string': `{"a":${S}"x}`,
    'an unclosed key': `{${S}"a:1,"b":2}`,
    'an unclosed string as an item': `${S}"x`,
    'a string with no opening quote': `{"a":${S}http://x/y","b":1}`,
    'a quote in a string': `{"a":"5" ${S}nails","b":1}`,
    'a line break in a string': `{"a":"x${S}\n{}\ny"}`,
    'a bad escape': `{"a":"c:${S}\\x"}`,
    'single quotes': `{${S}'a':1}`,
    'a bad number': `{"a":${S}01}`,
    'a word from another language': `${S}None`,
    'words as an item': `${S}no such thing`,
  };
  for (const [name, record] of Object.entries(broken)) {
    it(`cost one record for ${name}`, () => {
      for (const space of ['', '\n']) {
        const items = `[{"n":1},${space}${record},${space}{"n":3}${space}]`;
        const { rejected } = reads(items, [FIRST, LAST]);
        expect(rejected.map(({ text }) => text)).to.deep.equal([record.replace(S, '')]);
        reads(`{"items":${items},"more":[{"n":0}]}`, [FIRST, LAST], { select: '$.items[*]' });
      }
    });
  }

  it('cost no record between two of them', () => {
    reads(`[{"n":1} ${S}{"n":3}]`, [FIRST, LAST]);
    reads(`[{"n":1},${S},{"n":3}]`, [FIRST, LAST]);
    reads(`{"a":[{"n":1}${S}},{"n":3}]}`, [FIRST, LAST], { select: '$.a[*]' });
    reads(`[{"n":1}]${S}] x`, [FIRST]);
  });

  it('are reported once in what is not selected, and leave the ancestors right', () => {
    for (const meta of [`{"a":1 ${S}"b":2}`, `{"a":[1${S}}`, `{"a":${S}"x,"b":2}`, `{${S}a:1}`, `{"a" ${S}1}`]) {
      const { nodes } = reads(`{"meta":${meta},"items":[1]}`, [1], { select: '$.items[*]' });
      expect(nodes[0].ancestors.map(({ name }) => name)).to.deep.equal(['$', 'items']);
    }
  });

  for (const limits of [{}, { depth: 6 }, { recordSize: 40 }]) {
    it(`cost one record each where none is closed, with limits ${JSON.stringify(limits)}`, () => {
      const { diagnostics } = reads(`[${`${S}{"n":0,\n`.repeat(300)}{"n":3}]`, [LAST], { options: { limits } });
      expect(diagnostics[0].message.includes('guess')).to.equal(Object.keys(limits).length > 0);
    });
  }

  it('cost one record for an array left open, where the layout shows the next', () => {
    reads(`[\n  {\n    "a": ${S}[\n      {"n": 0},\n  {"n": 1},\n  {"n": 3}\n]`, [FIRST, LAST]);
    reads(`[\n${`  {"a":${S}[1,\n`.repeat(50)}  {"n":3}]`, [LAST], { options: { limits: { depth: 9 } } });
    reads(`[\n{"a":${S}[\n${'{"n":3},\n'.repeat(200)}{"n":3}]`, Array(201).fill(LAST), {
      options: { limits: { recordSize: 50 } },
    });
    reads(`{"p": [\n  {"a":${S}[1,\n  {"n":1},\n  {"n":3}\n]}`, [FIRST, LAST], { select: '$.p[*]' });
    reads('{"p": [\n  {"a":[\n  {"n":1}\n]}\n]}', [{ a: [FIRST] }], { select: '$.p[*]' });
    reads('[\n{"a":«input/truncated»[\n{"n":0},\n{"n":0}', []);
  });

  it('include a duplicate key around the records', () => {
    reads('{"a": 1, "b": 2, «json/duplicate-key»"a": 3}', [1, 2, 3], { select: '$.*' });
  });

  it('blame a cut-off input on what is still open, and deliver no part of a number', () => {
    reads('«input/truncated»[1,"a"', [1, 'a']);
    reads('«input/truncated»[1,2', [1]);
    reads('[{"a":«input/truncated»[1,', []);
    reads('{"a":«input/truncated»"x', [], { select: '$.b' });
    reads('«input/truncated»{"a":tr', [], { select: '$.b' });
  });

  it('name the limit that they pass', () => {
    const depth = readEveryWay('{"a":[[[1]]]}', { select: '$.b', options: { limits: { depth: 3 } } });
    expect(depth.diagnostics[0].message).to.contain('limits.depth');
    reads('["éé", «limit/record-size»"ééé"]', ['éé'], { options: { limits: { recordSize: 6 } } });
  });
});

describe('NDJSON', () => {
  const options = { format: 'ndjson' };

  it('has a record on each line, however lines end', () => {
    const { nodes } = reads('1\r\n\r\n  "a" \r[2]\n\ufeff{}', [1, 'a', [2], {}], { options });
    expect(nodes.map(({ name, location }) => [name, location.line])).to.deep.equal([
      [0, 1],
      [1, 3],
      [2, 4],
      [3, 5],
    ]);
  });

  it('loses a bad line and no more, also the last', () => {
    const { rejected } = reads(`${S}{"a":1\n{"n":1}\n{} ${S}{}\n{"a":${S}"x`, [FIRST], { options });
    expect(rejected.map(({ text }) => text)).to.deep.equal(['{"a":1', '{} {}', '{"a":"x']);
  });

  it('forgives a comment line and a trailing comma', () => {
    reads('«json/comment»// note\n{"n":1}«json/trailing-comma»,\n', [FIRST], { options });
  });

  it('selects inside each line, and among the lines', () => {
    reads(`{"a":[1,2]}\n{"a":${S}[3,\n{"a":[4]}`, [1, 2, 3, 4], { select: '$.a[*]', options });
    reads('{"k":"a"}\n{"k":"b"}\n[{"k":"a","n":1}]', [{ k: 'a' }, { k: 'a', n: 1 }], {
      select: "$[?@.k=='a']",
      options,
    });
  });

  it('may be empty, with a warning', () => {
    const { diagnostics, summary } = readEveryWay('\n', { options: { name: 'log.jsonl' } });
    expect(diagnostics.map(({ severity, code }) => `${severity} ${code}`)).to.deep.equal(['warning input/empty']);
    expect(summary.ok).to.equal(true);
  });
});
