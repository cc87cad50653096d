import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { expect } from 'chai';
import fc from 'fast-check';
import * as v from 'valibot';
import { z } from 'zod';
import { jsonSchema } from '../../src/json-schema/index.js';
import { planOf } from '../../src/model/plans/standard-schema.js';
import { isRounded } from '../../src/model/precision.js';

describe('a decimal', () => {
  const rounded = [
    '1200000000.00000001',
    '0.12345678901234567890',
    ' -0.30000000000000001\n',
    '9007199254740993e0',
    '9007199254740992.5',
    '1e-999',
    '1.2345e-323',
    `0.${'1'.repeat(120)}`,
  ];
  for (const text of rounded) {
    it(`is rounded: ${text.trim().slice(0, 30)}`, () => expect(isRounded(text, Number(text))).to.equal(true));
  }

  const kept = [
    '0.1',
    '0.0000',
    '0e-999',
    '5e-324',
    '0.10000000000000001',
    '1.500000000000000000',
    '0.1000000000000000055511151231257827',
    '1.00000000000000000000e22',
    '1000000000000000.2',
    // These two lose precision, which is another fault.
    '9007199254740993.0',
    '1e999',
  ];
  for (const text of kept) it(`is not rounded: ${text}`, () => expect(isRounded(text, Number(text))).to.equal(false));

  it('is not rounded if it was printed from a double', () => {
    const property = fc.property(fc.double({ noNaN: true }), fc.integer({ min: 17, max: 40 }), (number, digits) =>
      [String(number), number.toPrecision(digits)].every((text) => !isRounded(text, Number(text))),
    );
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});

describe('the format decimal', () => {
  const schemas = {
    zod: z.string().meta({ format: 'decimal' }).nullable(),
    valibot: toStandardJsonSchema(v.pipe(v.string(), v.metadata({ format: 'decimal' }))),
    arktype: type('string').configure({ format: 'decimal' }),
    jsonSchema: jsonSchema({ type: 'string', format: 'decimal' }),
  };
  for (const [library, schema] of Object.entries(schemas)) {
    it(`marks a string of ${library}`, () => {
      expect(planOf(schema, 'input').scalar.decimal).to.equal(true);
      expect(schema['~standard'].validate('1.50').value).to.equal('1.50');
    });
  }

  it('marks nothing else', () => {
    for (const schema of [z.string(), z.number().meta({ format: 'decimal' })]) {
      expect(planOf(schema, 'input').scalar.decimal).to.equal(false);
    }
  });
});
