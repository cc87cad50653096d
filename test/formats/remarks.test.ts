import { expect } from 'chai';
import fc from 'fast-check';
import { z } from 'zod';
import { jsonSchema } from '../../src/json-schema/index.js';
import { isRounded } from '../../src/model/precision.js';
import { eventsOf, modelOf, readEveryWay, reads, sorted } from '../support/reading.js';

const XSI = 'xmlns:s="http://www.w3.org/2001/XMLSchema-instance"';
const LONG = '1200000000.00000001';
const strings = z.array(z.string());

const binds = (shape, body, values, options) =>
  reads(`<r ${XSI}>${body}</r>`, values, { schema: shape.parse ? shape : z.object(shape), options });
const pathsOf = ({ diagnostics }) => diagnostics.map(({ path }) => path);

describe('a lone element where a list is asked for', () => {
  const authors = z.array(z.object({ Last: z.string().optional() }));
  const quiet = { rules: { 'model/unknown-field': 'off' } };

  it('has the shape that each of two has, if its children cannot be items', () => {
    for (const inside of [
      '><Group>G</Group>',
      '><G>1</G><G>2</G>',
      '><At><N>x</N></At><At><N>y</N></At>',
      ' id="1">',
    ]) {
      const one = `<Author${inside}</Author>`;
      binds({ Author: authors }, `<i>${one}</i><i>${one}${one}</i>`, [{ Author: [{}] }, { Author: [{}, {}] }], quiet);
    }
    binds({ m: z.array(z.array(z.number())) }, '<i><m><c>1</c><c>2</c></m></i>', [{ m: [[1, 2]] }]);
    const either = z.union([authors.element, authors]);
    binds({ Author: either }, '<i><Author><Group>G</Group></Author></i>', [{ Author: {} }], quiet);
  });

  it('may be the first item of a tuple', () => {
    binds({ t: z.tuple([z.object({ x: z.number() })]) }, '<i><t x="1"/></i>', [{ t: [{ x: 1 }] }]);
    binds({ t: z.array(z.unknown()) }, '<i><t x="1"/></i>', [{ t: [{ '@x': '1' }] }]);
    binds(strings, '<t «model/unknown-field»x="1"/>', [[]]);
  });

  it('is a wrapper with no word where the names bear that out', () => {
    const pairs = 'tags/tag AuthorList/Author categories/category productImages/image ArrayOfInt/int Kunden/Kunde';
    for (const [outer, inner] of pairs.split(' ').map((pair) => pair.split('/'))) {
      const body = `<i><${outer} n="1"><${inner}>x</${inner}></${outer}></i>`;
      binds({ [outer]: strings }, body, [{ [outer]: ['x'] }]);
    }
    binds({ tags: strings, AuthorList: authors }, '<i><tags/><AuthorList n="0"/></i>', [{ tags: [], AuthorList: [] }]);
    binds({ t: z.array(z.string().meta({ xml: { name: 'e' } })) }, '<i><t><e>x</e></t></i>', [{ t: ['x'] }]);
  });

  it('is else a wrapper with a word that names the remedy', () => {
    const shape = { Tx: z.array(z.object({ Amt: z.number().optional() })) };
    const body = '<i>«model/guessed-wrapper»<Tx><Fee><Amt>9</Amt></Fee></Tx></i><i><Tx/></i>';
    const [{ message, hint }] = binds(shape, body, [{ Tx: [{ Amt: 9 }] }, { Tx: [] }]).diagnostics;
    expect(message).to.equal('Tx is read as a list of <Fee>: <Tx> is taken for its wrapper, not for an item');
    expect(hint).to.contain('wrapped');
    binds({ address: strings }, '<i>«model/guessed-wrapper»<address/></i>', [{ address: [] }]);
    binds({ Line: strings }, '<i>«model/guessed-wrapper»<Line><n>1</n></Line></i>', [{ Line: ['1'] }]);
  });
});

describe('text from several elements', () => {
  it('is mentioned where nothing parts them', () => {
    const joined = '«model/joined-text»<i><a>x</a><b>y</b></i>';
    binds(z.string(), joined, ['xy']);
    binds({ '#text': z.string() }, joined, [{ '#text': 'xy' }]);
    binds(z.string(), '«model/joined-text»<i> <p><a>x</a> <b>y</b></p></i>', [' x y']);
  });

  it('is not mentioned in prose, or where one child has all of it', () => {
    binds(z.string(), '<i><a>x</a>, <b>y</b></i><i><a>x</a><b/></i>', ['x, y', 'x']);
    binds({ '#text': z.string(), a: z.string() }, '<i><a>x</a><b>y</b></i>', [{ '#text': 'y', a: 'x' }]);
  });

  it('is mentioned as mixed content where no schema says how to read it', () => {
    const body = '<i><p>a</p><p>«model/mixed-content»<t>H<b/>O</t></p></i><i><p><t>x<b/></t></p></i>';
    const values = [{ p: ['a', { t: { b: '', '#text': 'HO' } }] }, { p: { t: { b: '', '#text': 'x' } } }];
    expect(pathsOf(reads(`<r>${body}</r>`, values))).to.eql(['/p/1/t']);
    expect(pathsOf(binds({ p: z.unknown() }, body, values))).to.eql(['/p/1/t']);
    binds(z.number(), '«model/type»<i>1<b/></i>', []);
  });
});

describe('a nil element with a text field', () => {
  const field = z.object({ name: z.string(), '#text': z.number().nullable() });
  const [nil, kept] = ['<f name="b" s:nil="true"/>', { name: 'b', '#text': null }];

  it('keeps its attributes, alone or in a list', () => {
    binds({ f: field }, `<i>${nil}</i>`, [{ f: kept }]);
    binds({ f: z.array(field) }, `<i>${nil}</i><i>${nil}${nil}</i>`, [{ f: [kept] }, { f: [kept, kept] }]);
    binds({ f: z.object({ '#text': z.string().nullable() }) }, '<i><f s:nil="1"/></i>', [{ f: { '#text': null } }]);
  });

  it('is null as a whole only if it may be, and there is nothing to keep or no way to', () => {
    binds({ f: field.nullable() }, `<i>${nil}</i><i><f s:nil="true"/></i>`, [{ f: kept }, { f: null }]);
    binds({ f: field.extend({ '#text': z.number() }).nullable() }, `<i>${nil}</i>`, [{ f: null }]);
  });
});

describe('a fraction with more digits than a number holds', () => {
  it('is mentioned in XML', () => {
    const body = `<i a="0.10000000000000001"><b> «model/rounded»${LONG}</b></i>`;
    binds({ a: z.number(), b: z.number() }, body, [{ a: 0.1, b: 12e8 }]);
    binds(z.preprocess(Number, z.number()), `<i>«model/rounded»${LONG}</i>`, [12e8]);
  });

  it('is mentioned in JSON, with any schema that keeps it or with none', () => {
    const input = `[{"a":[1.500000000000000000,«model/rounded»${LONG},${LONG}],"b":«model/rounded»1e-999}]`;
    const schemas = [
      undefined,
      z.unknown(),
      z.object({ a: z.array(z.number()), b: z.int() }),
      jsonSchema({ properties: {} }),
    ];
    for (const schema of schemas) {
      const setup = { schema, options: { rules: { 'model/unknown-field': 'off' } } };
      expect(pathsOf(reads(input, [{ a: [1.5, 12e8, 12e8], b: 0 }], setup))).to.eql(['/a/1', '/b']);
    }
    reads(`1\n«model/rounded»${LONG}\n`, [1, 12e8], { options: { format: 'ndjson' } });
  });

  it('is not mentioned where it is dropped', () => {
    reads(`[{"a":${LONG},«json/duplicate-key»"a":1}]`, [{ a: 1 }]);
    reads(`[{«model/unknown-field»"a":${LONG}}]`, [{}], { schema: z.object({}) });
  });

  it('is kept as written by a string of the format decimal', () => {
    const numbers = [LONG, '1.50', '-0', '1E+2', '12345678901234567890'];
    for (const schema of [z.string().meta({ format: 'decimal' }), jsonSchema({ type: 'string', format: 'decimal' })])
      reads(`[${numbers.join()},"2.0"]`, [...numbers, '2.0'], { schema });
    reads('[{"a" : 1.0}]', [{ a: '1.0' }], { schema: z.object({ a: z.string().meta({ format: 'decimal' }) }) });
    reads('[«model/type»1.5]', [], { schema: z.string() });
  });

  it('is told by what a number prints, in both lanes', () => {
    const decimal = fc
      .tuple(fc.stringMatching(/^[1-9]\d{12,17}[1-9]$/), fc.integer({ min: -8, max: 13 }))
      .map(([digits, at]) => (at > 0 ? `${digits.slice(0, at)}.${digits.slice(at)}` : `0.${'0'.repeat(-at)}${digits}`));
    const texts = fc.sample(decimal, { seed: 1, numRuns: 3000 });
    // With an exponent, a text is never judged by arithmetic.
    const rounded = texts.filter((text) => isRounded(`${text}e0`, Number(text)));
    expect(rounded.length).to.be.within(300, 2700);
    for (const fastLane of [true, false]) {
      const options = { fastLane, rules: { 'model/rounded': 'error' } };
      const { rejected } = sorted(eventsOf([`[${texts.join()}]`], modelOf(), options));
      expect(rejected.map(({ text }) => text)).to.eql(rounded);
    }
  });
});

describe('a remark on a value', () => {
  const cases = {
    'model/guessed-wrapper': [z.object({ a: strings, b: strings }), '<x>1</x>'],
    'model/joined-text': [z.object({ a: z.string(), b: z.string() }), '<x>1</x><y>2</y>'],
    'model/mixed-content': [undefined, 'x<y/>'],
    'model/rounded': [z.object({ a: z.number(), b: z.number() }), LONG],
  };
  for (const [code, [schema, content]] of Object.entries(cases)) {
    it(`comes once a path, or for every record as an error: ${code}`, () => {
      const input = `<r>${`<i><a>${content}</a><b>${content}</b></i>`.repeat(2)}</r>`;
      const under = (severity) => readEveryWay(input, { schema, options: { rules: { [code]: severity } } });
      expect(pathsOf(under(undefined))).to.eql(['/a', '/b']);
      expect(under('off').codes).to.eql([]);
      expect([under('error').codes, under('error').values]).to.eql([Array(4).fill(code), []]);
    });
  }
});

describe('a field that is written with a prefix', () => {
  const hintsOf = (schema, inside) =>
    readEveryWay(`<r xmlns:g="u:g"><i${inside}</i></r>`, { schema }).diagnostics.map(({ hint }) => hint);
  const hint = (name) => `to read ${name}, name the field '${name}' in the schema`;

  it('is suggested for the field that is missing, and where it is dropped', () => {
    expect(hintsOf(z.object({ id: z.string() }), '><g:id>1</g:id>')).to.eql([hint('g:id'), hint('g:id')]);
    expect(hintsOf(z.looseObject({ '@id': z.string() }), ' g:id="1">')).to.eql([hint('@g:id')]);
    expect(hintsOf(z.object({ 'g:id': z.string() }), '><g:id>1</g:id>')).to.eql([]);
  });
});
