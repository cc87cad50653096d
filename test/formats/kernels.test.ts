import { expect } from 'chai';
import fc from 'fast-check';
import { deepStrictEqual } from 'node:assert';
import { spawnSync } from 'node:child_process';
import { createParser, defineModel } from '../../src/index.js';
import { folder, parseLines } from '../cli/command.js';
import { holds } from '../properties/documents.js';
import { countingCarefulTrips, countingScannedBytes } from '../support/lanes.js';
import { cut, eventsOf, modelOf, sorted } from '../support/reading.js';

const many = (count, part, separator = '') => Array.from({ length: count }, (_, index) => part(index)).join(separator);

/** Reads in chunks as a file would give them, and expects the events of the careful lane. */
function readFast(text, setup = {}) {
  const [chunks, model] = [cut(Buffer.from(text), [65_536]), modelOf(setup)];
  const { result, trips } = countingCarefulTrips(() => eventsOf(chunks, model, setup.options));
  deepStrictEqual(result, eventsOf(chunks, model, { ...setup.options, fastLane: false }));
  return { ...sorted(result), trips };
}

describe('the fast lane', () => {
  const COUNT = 200;
  /** The prolog, and what follows the root. */
  const AT_THE_EDGES = 4;
  const xml = (record, prolog = '') => `${prolog}<r xmlns:p="u">${many(COUNT, () => record)}</r>`;
  const json = (record) => `{"a":{"rows":[${many(COUNT, () => record, ',\r\n')}]}}`;

  for (const [feature, text, select] of [
    ['namespaces', xml('<p:i xmlns="v" xmlns:q="w" p:a="1"><q:b xmlns:q="x"/></p:i>')],
    ['CRLF', xml('\r\n<i a="1\r\n2">\r\n<b>1\r2</b></i>')],
    ['CDATA, comments and instructions', xml('<!-- a --><i><![CDATA[<]]]><!-- b --><?p q?></i>')],
    ['references', xml('<i a="&lt;&#65;&e;">&amp;&#x1F600;&e;</i>', '<!DOCTYPE r [<!ENTITY e "x">]>')],
    ['attribute defaults', xml('<i b="x y"/>', '<!DOCTYPE r [<!ATTLIST i a CDATA "1" b NMTOKENS #IMPLIED>]>')],
    ['any script', xml('<商品 имя="é">𐌰 عربى</商品>')],
    ['a selector at any depth', xml('<g><h><i>1</i></h><x/></g>'), '//i'],
    ['a selector with a test, and a union', xml('<i k="a"/><i k="b"/>'), "/r/i[@k='a'] | /r/j"],
    [
      'escapes and any script in JSON',
      json('{"é\\n":"\\ud83d\\ude00𐌰\\"","n":[-1.5e3,12345678901234567890]}'),
      '$.a.rows[*]',
    ],
    ['a JSON selector at any depth', json('{"x":1,"i":{"n":1}}'), '$..i'],
    ['a JSON filter', json('{"k":"a"},{"k":"b"}'), "$.a.rows[?@.k=='a']"],
    ['lines', many(COUNT, () => '{"n":1}\r\n\n')],
  ]) {
    it(`keeps ${feature}`, () => {
      const { nodes, diagnostics, trips } = readFast(text, { select });
      expect([nodes.length, diagnostics.length]).to.deep.equal([COUNT, 0]);
      expect(trips).to.be.at.most(AT_THE_EDGES);
    });
  }

  for (const [format, good, bad, wrap] of [
    ['XML', '<i><a>1</a><b>2</b></i>', '<i><a b>1</a><b>2</b></i>', (records) => `<r>${records.join('')}</r>`],
    ['JSON', '{"a":1,"b":2}', '{"a" 1,"b":2}', (records) => `[${records}]`],
    ['NDJSON', '{"a":1,"b":2}', '{"a" 1,"b":2}', (records) => records.join('\n')],
  ]) {
    it(`takes over again after a bad record in ${format}`, () => {
      const records = Array.from({ length: 1000 }, (_, index) => (index % 100 === 50 ? bad : good));
      const { nodes, rejected, trips } = readFast(wrap(records));
      expect([nodes.length, rejected.length]).to.deep.equal([990, 10]);
      expect(trips).to.be.within(10, 30);
    });
  }

  it('keeps an end tag of the wrong name, which the document judges', () => {
    const { nodes, codes, trips } = readFast(`<r>${'<i><a>1</ab><b/></i><i><a></i><i/>'.repeat(50)}</r>`);
    expect([nodes.length, codes.length]).to.deep.equal([50, 100]);
    expect(trips).to.be.at.most(AT_THE_EDGES);
  });

  it('keeps a record that is longer than its window', () => {
    for (const text of [
      `<r><i>${many(30_000, (n) => `<a b="é">${n}</a>`)}</i></r>`,
      `[[${many(30_000, (n) => `{"b":"é${n}"}`, ',')}]]`,
    ]) {
      const { nodes, trips } = readFast(text);
      expect(nodes).to.have.length(1);
      expect(trips).to.be.at.most(AT_THE_EDGES);
    }
  });

  it('leaves a token that is longer than its memory to the careful lane', () => {
    const long = 'é'.repeat(600_000);
    expect(readFast(`<r><i>${long}</i><i a="${long}"/></r>`).values).to.deep.equal([long, { '@a': long }]);
    expect(readFast(`["${long}",{"${long}":1}]`).values).to.deep.equal([long, { [long]: 1 }]);
  });

  it('has room for any number of distinct names', () => {
    for (const text of [`<r>${many(70_000, (n) => `<n${n}/>`)}</r>`, `[${many(70_000, (n) => `{"n${n}":1}`, ',')}]`]) {
      const { result, trips } = countingCarefulTrips(() => sorted(eventsOf([text], modelOf())));
      expect(result.nodes).to.have.length(70_000);
      expect(JSON.stringify(result.nodes.at(-1))).to.contain('n69999');
      expect(trips).to.be.at.most(AT_THE_EDGES);
    }
  });

  it('leaves nesting that is deeper than its stack to the careful lane', () => {
    const options = { limits: { depth: 10_000 } };
    const setup = { select: { xml: '//b', json: '$..b' }, options };
    const [xmlText, jsonText] = [
      `${'<a>'.repeat(5000)}<b>1</b>${'</a>'.repeat(5000)}`,
      `${'['.repeat(5000)}{"b":"1"}${']'.repeat(5000)}`,
    ];
    for (const text of [xmlText, jsonText]) expect(readFast(text, setup).values).to.deep.equal(['1']);
  });

  it('serves a read inside a callback, and readers that take turns', () => {
    const model = defineModel({ item: {} });
    const inner = [];
    const readers = ['a', 'b'].map((name) => {
      const values = [];
      const node = ({ value }) => {
        values.push(value);
        inner.push(...sorted(eventsOf(['<x><y><z>0</z></y></x>'], model)).values);
      };
      return { name, values, parser: createParser(model, { node }) };
    });
    for (const part of ['<r><i><N>1</N></i><i><N>2</N></i><i><N>', '3</N></i></r>'])
      for (const { name, parser } of readers) parser.write(part.replaceAll('N', name));
    for (const { name, values, parser } of readers) {
      parser.end();
      expect(values).to.deep.equal(['1', '2', '3'].map((text) => ({ [name]: text })));
    }
    expect(inner).to.deep.equal(Array(6).fill({ z: '0' }));
  });

  it('converts long fractions as the careful lane does, and finds the same ones rounded', () => {
    const size = fc.double({ min: 1e-3, max: 1e17, noNaN: true });
    const printed = fc
      .tuple(size, fc.integer({ min: 15, max: 19 }))
      .map(([value, digits]) => value.toPrecision(digits));
    const nearTie = fc
      .tuple(fc.bigInt(2n ** 51n, 2n ** 54n), fc.constantFrom('', '.0', '.25', '.5'))
      .map((parts) => parts.join(''));
    holds(50, fc.array(fc.oneof(printed, nearTie, size.map(String)), { size: 'medium' }), (numbers) => {
      readFast(`[${numbers.map((number) => `[${number},-${number}]`)}]`, {
        options: { rules: { 'model/rounded': 'error' } },
      });
    });
  });

  it('scans the bytes after an unpaired end tag only once', () => {
    const text = `<r>${many(5000, (index) => (index % 10 ? '<i><a>1</a></i>' : '<i><a>1</b></i>'))}</r>`;
    const { result, scanned } = countingScannedBytes(() => sorted(eventsOf([Buffer.from(text)], modelOf())));
    expect(result.values).to.have.length(4500);
    expect(scanned).to.be.within(text.length - 10, 1.1 * text.length);
  });

  it('tells apart records that declare their namespaces alike but for one part', () => {
    const tags = [
      'xmlns:p="u"',
      'xmlns:p="u"',
      'xmlns:p="v"',
      'xmlns:q="u"',
      'xmlns:p="u" p:a="" q:a=""',
      'xmlns:p="u"',
    ];
    const text = `<r xmlns:q="u">${many(60, (index) => `<p:i ${tags[index % 6]}>${index % 6}</p:i>`)}</r>`;
    const { values } = readFast(text, { select: '/r/n:i', options: { namespaces: { n: 'u' } } });
    expect(values).to.deep.equal(Array(10).fill(['0', '1', '5']).flat());
  });

  it('never traps, and agrees with the careful lane, on any jumble of markup', () => {
    const PIECES = String.raw`< > </ /> <a <a> </a> <!-- --> <![CDATA[ ]]> <? ?> & &# &#x ; &lt; = " ' a 1 : é 😀 { } [ ] , \ \u d800 - . e true`;
    const piece = fc.constantFrom(...PIECES.split(' '), ' ', '\r', '\n', '\0', '\uffff');
    const start = fc.constantFrom(['xml', '<r>'], ['json', '['], ['ndjson', '']);
    const model = modelOf();
    holds(1500, start, fc.array(piece, { maxLength: 25 }), ([format, head], pieces) => {
      const chunks = [Buffer.from(head + pieces.join(''))];
      deepStrictEqual(eventsOf(chunks, model, { format }), eventsOf(chunks, model, { format, fastLane: false }));
    });
  });
});

describe('with no WebAssembly', () => {
  const flag = Number.parseInt(process.versions.node) < 24 ? '--no-expose-wasm' : '--jitless';
  const shells = { [flag]: `node=$1; shift; "$node" ${flag} "$@"` };
  // Not every system holds a process to this limit, and a later Node finds memory within it.
  const limit = 'ulimit -v 4000000; "$@"';
  const { stderr } = spawnSync('sh', [
    '-c',
    limit,
    'sh',
    process.execPath,
    '-e',
    'new WebAssembly.Memory({ initial: 1 })',
  ]);
  if (String(stderr).includes('RangeError')) shells['ulimit -v'] = limit;

  for (const [cause, shell] of Object.entries(shells)) {
    it(`the careful lane serves under ${cause}, and a verbose message says so`, async () => {
      const { run } = folder({ 'a.xml': '<r><i>1</i></r>', 'b.json': '[2]' });
      const { stdout, stderr, status } = await run('read a.xml b.json --verbose --report short', { shell });
      expect([parseLines(stdout), status]).to.deep.equal([['1', 2], 0]);
      expect(stderr.match(/input\/no-fast-lane/g)).to.have.length(2);
    });
  }
});
