import { expect } from 'chai';
import { z } from 'zod';
import { createParser } from '../../src/index.js';
import { jsonSchema } from '../../src/json-schema/index.js';
import { eventsOf, modelOf, reads, sorted } from '../support/reading.js';

const GERMAN = { decimal: ',', thousands: '.' };

const documentsOf = (text) => [`<r><i><v>${text}</v></i></r>`, JSON.stringify([{ v: text }])];
const readIn = (input, field, notation) =>
  sorted(eventsOf([input], modelOf({ schema: z.object({ v: field }) }), { notation }));

/** Expects each text to give its value in XML and in a JSON string. Undefined stands for a refusal. */
function gives(field, notation, cases) {
  for (const [text, value] of Object.entries(cases)) {
    for (const input of documentsOf(text)) {
      const { values, codes } = readIn(input, field, notation);
      expect([values, codes], input).to.eql(value === undefined ? [[], ['model/type']] : [[{ v: value }], []]);
    }
  }
}

const dates = (notation, cases) =>
  gives(
    z.date(),
    notation,
    Object.fromEntries(Object.entries(cases).map(([text, iso]) => [text, iso && new Date(iso)])),
  );
const refusing = (...texts) => Object.fromEntries(texts.map((text) => [text, undefined]));

describe('a notation for numbers', () => {
  it('takes whole groups, or none', () => {
    gives(z.number(), GERMAN, {
      '1.234': 1234,
      ' -1.234.567,5 ': -1234567.5,
      '1234,5': 1234.5,
      ',5': 0.5,
      '1,5e3': 1500,
    });
    gives(
      z.number(),
      GERMAN,
      refusing('1.5', '0.123', '1234.567', '1.23.456', '1,234.5', '1,2,3', '.123', ',', '1.234,567.8'),
    );
    gives(z.number(), { decimal: ',' }, { '1,234': 1.234, 12: 12, ...refusing('1.234') });
    gives(z.number(), { thousands: "'" }, { "1'234.5": 1234.5 });
  });

  it('takes a no-break space for a space', () => {
    gives(z.number(), { decimal: ',', thousands: ' ' }, { '1 234\u00a0567\u202f890,5': 1234567890.5 });
  });

  it('serves integers, bigints, decimals and unions, and leaves other strings alone', () => {
    gives(z.int(), GERMAN, { '1.000': 1000, ...refusing('1,5') });
    gives(z.bigint(), GERMAN, { '9.007.199.254.740.993': 9007199254740993n });
    gives(z.string().meta({ format: 'decimal' }), GERMAN, { '1.234,50': '1234.50' });
    gives(z.union([z.number(), z.literal('n/a')]), GERMAN, { '1,5': 1.5, 'n/a': 'n/a' });
    gives(z.string(), GERMAN, { '1.234,5': '1.234,5' });
    reads('["1,5",2.5]', [1.5, 2.5], { schema: jsonSchema({ type: 'number' }), options: { notation: GERMAN } });
    reads('["1,5"]', ['1,5'], { schema: z.union([z.number(), z.string()]), options: { notation: GERMAN } });
  });

  it('still tells of lost digits', () => {
    const lost = {
      '9.007.199.254.740.993': ['model/precision-loss'],
      '1.200.000.000,00000001': ['model/rounded'],
      '1.200.000.000.000,5': [],
    };
    for (const [text, codes] of Object.entries(lost))
      for (const input of documentsOf(text)) expect(readIn(input, z.number(), GERMAN).codes, input).to.eql(codes);
  });

  it('comes after a function in z.preprocess', () => {
    gives(
      z.preprocess((it) => (it === '1.234' ? -1 : it), z.number()),
      GERMAN,
      { '1.234': -1, '2.345': 2345 },
    );
  });

  it('applies to JSON strings only of a kind that it names', () => {
    reads('[«model/type»"1"]', [], { schema: z.number(), options: { notation: { true: ['ja'] } } });
    reads('[«model/type»"true"]', [], { schema: z.boolean(), options: { notation: GERMAN } });
  });
});

describe('a notation for dates', () => {
  it('tries its patterns, and then the usual forms', () => {
    const date = ['dd.MM.yyyy', "dd.MM.yy 'um' HH:mm:ss.SSS XXX", 'EEE, MMM d yyyy h:mm a', 'ddMMyyyyHHmm', 'MM/yyyy'];
    dates(
      { date },
      {
        '31.12.2024': '2024-12-31',
        '1.2.2024': '2024-02-01',
        '31.12.99 um 23:59:58.250 +01:00': '1999-12-31T22:59:58.250Z',
        'Mon, July 1 2024 12:05 am': '2024-07-01T00:05Z',
        'Mon, Jul 1 2024 1:05 PM': '2024-07-01T13:05Z',
        '010720241230': '2024-07-01T12:30Z',
        '07/2024': '2024-07-01',
        '2024-01-02': '2024-01-02',
        ...refusing('30.02.2024', '31.12.24', '31x12x2024', 'Mon, Jul 1 2024 13:05 PM'),
      },
    );
  });

  it('reads text that has the look of a pattern by that alone', () => {
    dates({ date: 'yyyy-dd-MM' }, { '2024-01-02': '2024-02-01', ...refusing('2024-01-31') });
  });

  it('puts a time that names no zone into its own', () => {
    dates(
      { zone: 'Europe/Berlin' },
      {
        '2024-01-15 12:00': '2024-01-15T11:00Z',
        '2024-07-15T00:00': '2024-07-14T22:00Z',
        '2024-07-15T12:00Z': '2024-07-15T12:00Z',
        '2024-07-15': '2024-07-15',
        '2024-03-31 01:59': '2024-03-31T00:59Z',
        '2024-03-31 03:00': '2024-03-31T01:00Z',
        '2024-10-27 02:30': '2024-10-27T00:30Z',
        '2024-10-27 03:00': '2024-10-27T02:00Z',
        ...refusing('2024-03-31 02:30'),
      },
    );
    dates({ zone: 'America/St_Johns' }, { '2024-01-15 12:00': '2024-01-15T15:30Z' });
    dates({ zone: '-05:30' }, { '2024-01-15 12:00': '2024-01-15T17:30Z' });
    dates({ zone: 'UTC' }, { '2024-01-15 12:00': '2024-01-15T12:00Z' });
  });
});

describe('a notation for dates, in a string of a date format,', () => {
  const notation = { date: ['dd.MM.yyyy', 'dd.MM.yyyy HH:mm'], zone: 'Europe/Berlin' };

  it('gives ISO 8601', () => {
    gives(z.iso.date(), notation, { '31.01.2024': '2024-01-31', '2024-01-31': '2024-01-31' });
    gives(z.iso.datetime().nullable(), notation, { '01.07.2024 10:30': '2024-07-01T08:30:00Z' });
    gives(z.string(), notation, { '31.01.2024': '31.01.2024' });
  });

  it('drops no time, and makes up no day', () => {
    for (const input of ['31.01.2024 10:30', '31.02.2024'].flatMap(documentsOf))
      expect(readIn(input, z.iso.date(), notation).codes).to.eql(['model/invalid']);
  });

  it('leaves the text to a function that asks for it', () => {
    const field = z.preprocess((text) => String(text).split('.').reverse().join('-'), z.iso.date());
    gives(field, notation, { '31.01.2024': '2024-01-31' });
  });

  it('is shown by an example where it is broken', () => {
    const schema = jsonSchema({ properties: { v: { type: 'string', format: 'date' } } });
    const { diagnostics } = sorted(eventsOf(['[{"v": "x"}]'], modelOf({ schema })));
    expect(diagnostics[0].hint).to.contain('such as 2024-03-04');
  });
});

describe('a notation for words', () => {
  it('adds to true and false, in any letter case', () => {
    const notation = { true: ['ja', 'Vorrätig', ''], false: ['nein'] };
    gives(z.boolean(), notation, {
      JA: true,
      VORRÄTIG: true,
      '': true,
      ' Nein ': false,
      false: false,
      ...refusing('jein'),
    });
    const schema = z.object({ '#text': z.boolean().optional() });
    reads('<r><i/></r>', [{ '#text': true }], { schema, options: { notation } });
  });
});

describe('a value that a notation would read', () => {
  const cases = [
    [z.number(), '12,50', { decimal: ',' }, "{ decimal: ',' } (--decimal ,)"],
    [z.number(), '1,234', { thousands: ',' }, "(--decimal ,) or { thousands: ',' }"],
    [z.number(), '1.234,5', GERMAN, '(--decimal , --thousands .)'],
    [z.bigint(), '1 000', { decimal: ',', thousands: ' ' }, "--thousands ' ')"],
    [z.date(), '31.12.2024 10:00', { date: 'dd.MM.yyyy HH:mm' }, "to { date: 'dd.MM.yyyy HH:mm' }"],
    [z.date(), '12/31/2024', { date: 'MM/dd/yyyy' }, "to { date: 'MM/dd/yyyy' }"],
    [z.date(), '03/04/24', { date: 'dd/MM/yy' }, '(--date dd/MM/yy) or'],
    [z.iso.date(), '31.12.2024', { date: 'dd.MM.yyyy' }, '(--date dd.MM.yyyy)'],
    [z.boolean(), 'ja', { true: ['ja'] }, "{ true: ['ja'] }"],
    [z.boolean(), '', { true: [''] }, "(--true '')"],
  ];
  for (const [field, text, notation, words] of cases) {
    it(`has a hint that names it, and mends it: "${text}"`, () => {
      for (const input of documentsOf(text)) {
        expect(readIn(input, field).diagnostics[0].hint).to.contain('notation').and.contain(words);
        expect(readIn(input, field, notation).codes).to.eql([]);
      }
    });
  }

  it('is told the notation that it breaks', () => {
    expect(readIn(documentsOf('1.5')[0], z.number(), GERMAN).diagnostics[0].hint).to.contain('1.234,5');
  });
});

describe('a mistake in a notation', () => {
  const mistakes = [
    [{ decimal: ',', thousands: ',' }, /both ","/],
    [{ thousands: '.' }, /give decimal too/],
    [{ decimal: '1' }, /one mark/],
    [{ decimal: '' }, /one mark/],
    [{ decimal: [','] }, /notation.decimal must be a string/],
    [{ true: ['Ja'], false: ['ja'] }, /both true and false/],
    [{ true: ['0'] }, /both true and false/],
    [{ true: [1] }, /notation.true must be/],
    [{ date: 'dd.mm.yyyy' }, /mm is the minute/],
    [{ date: 'DD.MM.YYYY' }, /write dd/],
    [{ date: 'dd.MM.' }, /needs a year/],
    [{ date: 'dMyyyy' }, /beside other digits/],
    [{ date: 'dd.MM.yyyy hh:mm' }, /AM or PM/],
    [{ date: 'yyyy-MM-ddTHH:mm' }, /in quotes/],
    [{ date: ['dd/MM/yyyy', 'M/d/yyyy'] }, /same text differently/],
    [{ zone: 'Europe/Bonn' }, /notation.zone/],
    [{ zone: 'BST' }, /notation.zone/],
    [{ decimals: ',' }, /did you mean "decimal"/],
    ['de', /plain object/],
  ];
  for (const [notation, words] of mistakes) {
    it(`is a TypeError: ${JSON.stringify(notation)}`, () => {
      expect(() => createParser(modelOf(), {}, { notation })).to.throw(TypeError, words);
    });
  }
});
