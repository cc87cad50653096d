import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { expect } from 'chai';
import * as v from 'valibot';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { fieldName } from '../../src/model/pointer.js';
import { readEveryWay, reads } from '../support/reading.js';

const diagnosticsOf = (schema, input) => readEveryWay(input, { schema }).diagnostics;
const messagesOf = (schema, input) => diagnosticsOf(schema, input).map(({ code, message }) => `${code}: ${message}`);

describe("the user's own message", () => {
  const own = 'Invalid Preis: Expected more (was less)';
  const schemas = {
    zod: z.object({ n: z.number(own).min(1, own) }),
    valibot: toStandardJsonSchema(v.object({ n: v.pipe(v.number(own), v.minValue(1, own)) }, own)),
    arktype: type({ n: type('number >= 1').configure({ message: own }) }),
  };
  for (const [library, schema] of Object.entries(schemas)) {
    it(`stands as written in ${library}`, () => {
      expect(messagesOf(schema, '[{"n":"x"},{},{"n":0}]')).to.deep.equal([
        `model/type: n is not valid: ${own}, found "x"`,
        `model/missing-field: n is missing: ${own}`,
        `model/invalid: n is not valid: ${own}, found 0`,
      ]);
    });
  }

  it('is that of the type, where other rules break too', () => {
    const schema = z.array(z.string(), 'Keine Liste').min(3, 'Zu kurz');
    expect(messagesOf(schema, '["x"]')).to.deep.equal(['model/type: item is not valid: Keine Liste, found "x"']);
  });
});

describe("a library's message", () => {
  it('stands as written in another language', () => {
    z.config(z.locales.de());
    try {
      const [mistyped, small] = messagesOf(z.number().min(1), '["x", 0]');
      expect(mistyped).to.match(/^model\/type: item is not valid: Ungültige Eingabe/);
      expect(small).to.include(': Zu klein');
    } finally {
      z.config(z.locales.en());
    }
  });

  it('gives way to ours for a missing field of any kind', () => {
    const fields = {
      zod: [
        z.enum(['a', 'b']),
        z.literal('a b'),
        z.literal(1),
        z.union([z.number(), z.date()]),
        z.email(),
        z.int(),
        z.coerce.date(),
      ].map((n) => z.object({ n })),
      valibot: [toStandardJsonSchema(v.object({ n: v.number() }))],
      arktype: ['string.email', "'a' | 'b'", 'number.integer > 1', 'Date', 'string[] > 1'].map((n) => type({ n })),
    };
    for (const schema of Object.values(fields).flat()) {
      expect(messagesOf(schema, '[{}]')).to.deep.equal(['model/missing-field: n is missing']);
    }
  });

  it('gives way to ours for a type of any kind', () => {
    const schemas = [
      z.email(),
      z.enum(['a']),
      type('string.email'),
      type('string.numeric.parse'),
      type('string.date.iso'),
      type('string > 2'),
    ];
    for (const schema of schemas) {
      expect(messagesOf(schema, '[true]')).to.deep.equal(['model/type: item must be a string, found true']);
    }
  });

  it('loses its habits in English', () => {
    const schemas = [z.number().min(1), toStandardJsonSchema(v.pipe(v.number(), v.minValue(1))), type('number >= 1')];
    expect(schemas.map((schema) => diagnosticsOf(schema, '[0]')[0].message)).to.deep.equal([
      'item is not valid: too small: expected number to be >=1, found 0',
      'item is not valid: expected >=1, found 0',
      'item is not valid: must be at least 1, found 0',
    ]);
  });
});

describe('a fault under z.coerce', () => {
  it('is of the type only if the value cannot be coerced', () => {
    reads('[«model/invalid»"5", «model/type»"x", "15"]', [15], { schema: z.coerce.number().min(10) });
    reads('[«model/invalid»0]', [], { schema: z.coerce.date().min(new Date('2024-01-01')) });
    reads('[«model/invalid»"3"]', [], { schema: z.coerce.number().pipe(z.literal([1, 2])) });
  });
});

describe('a schema that does not tell its shape', () => {
  const schemas = [
    v.date(),
    v.bigint(),
    v.union([v.date(), v.null()]),
    mini.date(),
    mini.union([mini.bigint(), mini.null()]),
  ];

  it('is named in the hint of a date or bigint fault', () => {
    for (const schema of schemas) {
      expect(diagnosticsOf(schema, '["2024-03-04"]')[0].hint).to.match(
        /does not tell its shape.*(toStandardJsonSchema|zod\/mini)/,
      );
    }
  });

  it('is not blamed for other faults', () => {
    expect(diagnosticsOf(v.number(), '["x"]')[0].hint).to.not.include('shape');
  });
});

describe('the name of a deep field', () => {
  it('starts at the record', () => {
    expect(fieldName(['order', 'lines', 0, 'tax', 'rate', 'value'], 'item')).to.equal('order.lines[0].tax.rate.value');
    expect(fieldName([0, 'a'], 'item')).to.equal('item[0].a');
  });

  it('shows where a very long path is cut', () => {
    expect(fieldName([...'abcdefghijklmn'], 'item')).to.equal('a.b.c.d.e…j.k.l.m.n');
  });
});
