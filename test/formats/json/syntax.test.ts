import { expect } from 'chai';
import { z } from 'zod';
import { createParser } from '../../../src/index.js';
import { eventsOf, modelOf, readEveryWay, reads, sorted } from '../../support/reading.js';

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
    reads(`[1]${again}[2] ${again}{"a":3}${again}4`, [1, 2, { a: 3 }, 4]);
  });

  it('are hinted to be NDJSON only if each has a line to itself', () => {
    const hintsAtLines = (input) => readEveryWay(input).diagnostics.map(({ hint }) => hint.includes('ndjson'));
    expect(hintsAtLines('\n[1]\n[2]\r\n[3]')).to.deep.equal([true, true]);
    expect(hintsAtLines('{"a":1}{"a":2}')).to.deep.equal([false]);
    expect(hintsAtLines('{\n"a":1\n}\n{\n"a":2\n}\n')).to.deep.equal([false]);
  });

  it('may be NaN or infinite, with a warning', () => {
    const N = '«json/non-finite-number»';
    reads(`[${N}NaN, [${N}Infinity], {"a":${N}-Infinity}]`, [NaN, [Infinity], { a: -Infinity }]);
    reads(`{"mean":${N}NaN,"items":[1]}`, [1], { select: '$.items[*]' });
    reads(`${N}-Infinity\n`, [-Infinity]);
    reads(`[${S}nan, ${S}-NaN, ${S}Inf]`, []);
    reads(`[${N}NaN]`, [], { options: { strict: true } });
    const schema = z.object({ a: z.number().nullable(), b: z.array(z.int().nullish()), c: z.unknown() });
    reads(`[{"a":${N}NaN,"b":[${N}-Infinity],"c":${N}NaN}]`, [{ a: null, b: [null], c: NaN }], { schema });
    const { diagnostics } = reads(`[{"a":${N}«model/invalid»NaN}]`, [], { schema: z.object({ a: z.number() }) });
    expect(diagnostics.map(({ path }) => path)).to.deep.equal(['/a', '/a']);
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

describe('a JSON text sequence', () => {
  it('has a value after each separator, on any number of lines', () => {
    reads('\x1e{"n":1}\n\x1e\x1e{\n "n":3\n}\n\x1e2\n\x1e"a"\x1e', [FIRST, LAST, 2, 'a']);
    reads('\x1e{"a":[1]}\n\x1e{"a":[2]}\n', [1, 2], { select: '$.a[*]' });
    reads('\x1e{"n":1}\n\x1e{"n":3}\n', [FIRST, LAST], { options: { format: 'ndjson' } });
  });

  it('loses a text that is cut off, and no more', () => {
    const { rejected } = reads(`\x1e{"a":${S}"x\x1e{"n":1}\n\x1e${S}12\x1e{"n":3}\n\x1e{"a":${S}[`, [FIRST, LAST]);
    expect(rejected.map(({ text }) => text)).to.deep.equal(['{"a":"x', '12', '{"a":[']);
    reads(`\x1e{"a":${S}[1,\x1e{"a":[2]}`, [1, 2], { select: '$.a[*]' });
  });

  it('gives a record without waiting for the next', () => {
    const values = [];
    createParser(modelOf(), { node: ({ value }) => void values.push(value) }).write('\x1e{"n":1}\n');
    expect(values).to.deep.equal([FIRST]);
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
    const { rejected } = reads(`${S}{"a":1\n{"n":1}\n{} ${S}x\n{"a":${S}"x`, [FIRST], { options });
    expect(rejected.map(({ text }) => text)).to.deep.equal(['{"a":1', '{} x', '{"a":"x']);
  });

  it('takes several values on a line, with a warning', () => {
    const again = '«json/multiple-values»';
    const input = `{"n":1}${again}[] ${again}2 ${again}"a"\n{"n":3}${again}${S}{"n":4\n5`;
    const { nodes, rejected } = reads(input, [FIRST, [], 2, 'a', LAST, 5], { options });
    expect(nodes.map(({ name }) => name)).to.deep.equal([0, 1, 2, 3, 4, 6]);
    expect(rejected[0].text).to.equal('{"n":4');
    reads(`{"k":2}${again}{"k":1}${again}{"k":1}`, [{ k: 1 }, { k: 1 }], { select: '$[?@.k==1]', options });
    reads(`{"a":[1]}${again}{"a":[2]}`, [1, 2], { select: '$.a[*]', options });
    reads(Array(600).fill('{"n":1}').join(again), Array(600).fill(FIRST), { options });
  });

  it('takes no values from a line of text', () => {
    reads(`404 ${S}500 not found\n17 ${S}[INFO] up\n"a" ${S}"b": 1`, [], { options });
  });

  it('loses a line that is too long, and gives the start of its text', () => {
    const input = `1\r\n «limit/record-size»"${'é'.repeat(3000)}"\r\n3\n«limit/record-size»${'4'.repeat(3000)}`;
    const { nodes, rejected, diagnostics } = reads(input, [1, 3], {
      options: { ...options, limits: { recordSize: 2000 } },
    });
    expect(nodes.map(({ name }) => name)).to.deep.equal([0, 2]);
    expect(rejected.map(({ text }) => text)).to.deep.equal([`"${'é'.repeat(511)}`, '4'.repeat(1024)]);
    expect(diagnostics.map(({ severity }) => severity)).to.deep.equal(['error', 'error']);
  });

  it('loses a line that is too deep', () => {
    const { rejected } = reads(`1\n${'['.repeat(1000)}«limit/depth»[[${']'.repeat(1002)}\n3`, [1, 3], { options });
    expect(rejected[0].text).to.have.length(1024);
  });

  it('loses a line that is too deep for the schema to follow', () => {
    const count = (value) => (Array.isArray(value) ? 1 + count(value[0]) : 0);
    const schema = { '~standard': { version: 1, vendor: 'test', validate: (value) => ({ value: count(value) }) } };
    const input = `[1]\n${'['.repeat(50_000)}${']'.repeat(50_000)}\n[[1]]`;
    const { values, diagnostics } = sorted(
      eventsOf([input], modelOf({ schema }), { ...options, limits: { depth: 60_000 } }),
    );
    expect(values).to.deep.equal([1, 2]);
    expect(diagnostics.map(({ severity, code }) => `${severity} ${code}`)).to.deep.equal(['error limit/depth']);
  });

  it('loses the rest of a line past a limit where the records are inside the lines', () => {
    const setup = { select: '$.a[*]', options: { ...options, limits: { depth: 3, recordSize: 30 } } };
    const lines = ['{"a":[1,[«limit/depth»[0]],0]}', '{"b":[[«limit/depth»[0]]],"a":[0]}'];
    const input = `${lines.join('\n')}\n«limit/record-size»{"a":[${'0,'.repeat(20)}0]}\n{"a":[2]}`;
    const { rejected, nodes } = reads(input, [1, 2], setup);
    expect(rejected.map(({ text }) => text)).to.deep.equal(['[[0]],0]}']);
    expect(nodes[1].ancestors.map(({ name }) => name)).to.deep.equal(['$', 'a']);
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
