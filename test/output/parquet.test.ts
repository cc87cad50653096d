import { expect } from 'chai';
import fc from 'fast-check';
import { z } from 'zod';
import { parquet } from '../../src/output/index.js';
import { list, object, queryBytes, written, writtenValues } from './support.js';

const [STRING, INTEGER, NUMBER] = [{ type: 'string' }, { type: 'integer' }, { type: 'number' }];
const TYPES = 'SELECT column_name, column_type FROM (DESCRIBE FROM FILE)';
const readBack = (bytes: Uint8Array, ...queries: string[]) => queryBytes(bytes, 'a.parquet', ...queries);

/** A schema of any nesting, with values for it as DuckDB gives them back. */
interface Typed {
  readonly shape: object;
  readonly values: fc.Arbitrary<unknown>;
}

const typed = (shape: object, values: fc.Arbitrary<unknown>): Typed => ({ shape, values: fc.option(values) });
const structOf = (fields: Typed[]): Typed => ({
  shape: object(Object.fromEntries(fields.map(({ shape }, i) => [`f${i}`, { ...shape }]))),
  values: fc
    .tuple(...fields.map(({ values }) => values))
    .map((all) => Object.fromEntries(all.map((v, i) => [`f${i}`, v]))),
});
const { field } = fc.letrec<{ field: Typed }>((tie) => ({
  field: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      typed(STRING, fc.string({ unit: 'binary' })),
      typed(STRING, fc.constantFrom('', 'a', 'é')),
      typed({ type: 'bigint' }, fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)),
      typed(NUMBER, fc.double()),
      typed(NUMBER, fc.constantFrom(0, -0, 1.5)),
      typed({ type: 'boolean' }, fc.boolean()),
    ),
    tie('field').map(({ shape, values }) => typed(list({ ...shape }), fc.array(values, { maxLength: 3 }))),
    fc
      .array(tie('field'), { minLength: 1, maxLength: 3 })
      .map(structOf)
      .map(({ shape, values }) => typed(shape, values)),
  ),
}));

describe('the Parquet writer, as DuckDB reads it,', () => {
  it('has real types', async () => {
    const schema = z.object({
      id: z.bigint(),
      count: z.int(),
      price: z.number(),
      exact: z.string().meta({ format: 'decimal' }),
      on: z.boolean(),
      at: z.date(),
      day: z.iso.date(),
      stamp: z.iso.datetime({ offset: true }),
      pair: z.tuple([z.number(), z.int()]),
      lines: z.array(z.object({ sku: z.enum(['a', 'b']) })),
      either: z.union([z.string(), z.number()]),
    });
    const input = `[{"id": 9007199254740993, "count": -4294967297, "price": 1.5, "exact": "0.10", "on": true, "at": "1960-03-04",
      "day": "1969-12-31", "stamp": "2024-03-04T10:00:00.1234+01:00", "pair": [0.5, 2], "lines": [{"sku": "a"}], "either": "x"}]`;
    const { bytes, faults } = await written(parquet, input, schema);
    const [types, rows] = await readBack(bytes, TYPES, 'SELECT * REPLACE (epoch_us(stamp) AS stamp) FROM FILE');
    expect(faults).to.eql([]);
    expect(types.map(([, type]) => type)).to.eql([
      ...['BIGINT', 'BIGINT', 'DOUBLE', 'VARCHAR', 'BOOLEAN', 'TIMESTAMP WITH TIME ZONE', 'DATE'],
      ...['TIMESTAMP WITH TIME ZONE', 'DOUBLE[]', 'STRUCT(sku VARCHAR)[]', 'JSON'],
    ]);
    expect(rows[0]).to.eql([
      ...[9007199254740993n, -4294967297n, 1.5, '0.10', true, new Date('1960-03-04'), new Date('1969-12-31')],
      ...[1709542800123400n, [0.5, 2], [{ sku: 'a' }], '"x"'],
    ]);
  });

  it('keeps lists, structs and nulls at any nesting', async () => {
    for (const [seed, fields] of fc.sample(fc.array(field, { minLength: 4 }), { seed: 1, numRuns: 10 }).entries()) {
      const { shape, values } = structOf(fields);
      const records = fc.sample(values, { seed, numRuns: 60 });
      const [rows] = await readBack((await writtenValues(parquet, shape, records)).bytes, 'FROM FILE');
      expect(rows).to.eql(records.map((record) => Object.values(record)));
    }
  });

  it('has row groups, whose bounds let a query find every row', async () => {
    const values = Array.from({ length: 125_000 }, (_, n) => ({ n: n - 9, text: n % 1000 ? `é${n % 700}` : `${n}` }));
    const [groups, totals, found] = await readBack(
      (await writtenValues(parquet, object({ n: INTEGER, text: STRING }), values)).bytes,
      'SELECT row_group_num_rows, stats_min_value, stats_max_value FROM parquet_metadata(FILE)',
      'SELECT sum(n + 9)::DOUBLE, count(DISTINCT text)::INT FROM FILE',
      `FROM FILE WHERE text = '124000' AND n > 123000`,
    );
    expect(groups.map((group) => group.join(' '))).to.eql([
      ...['122880 -9 122870', '122880 0 é99'],
      ...['2120 122871 124990', '2120 123000 é99'],
    ]);
    expect([totals, found]).to.eql([[[(125_000 * 124_999) / 2, 700 + 125]], [[123_991n, '124000']]]);
  });

  it('ends a row group early where the records are large', async () => {
    const { bytes } = await writtenValues(parquet, STRING, Array(5).fill('x'.repeat(2 ** 22)));
    const [groups, rows] = await readBack(
      bytes,
      'SELECT num_row_groups FROM parquet_file_metadata(FILE)',
      'SELECT sum(length(value)) FROM FILE',
    );
    expect(groups[0][0]).to.be.above(1n);
    expect(rows).to.eql([[5n * 2n ** 22n]]);
  });

  it('has its columns with no record', async () => {
    const { bytes } = await writtenValues(parquet, object({ a: list(STRING) }), []);
    expect(await readBack(bytes, TYPES, 'FROM FILE')).to.eql([[['a', 'VARCHAR[]']], []]);
  });

  it('has null where a value does not fit, with an error for each', async () => {
    const shape = object({ id: { type: 'bigint' }, lines: list(object({ n: INTEGER })) });
    const values = [{ id: 2n ** 63n, lines: [{ n: 1 }, { n: 1.5, x: 1 }, 'a'] }, { id: 2 ** 63, lines: 7 }, 'b'];
    const { bytes, faults, diagnostics } = await writtenValues(parquet, shape, values);
    expect(faults).to.eql([
      ...['error output/misfit /id', 'warning output/no-column /lines/1/x', 'error output/misfit /lines/1/n'],
      ...[
        'error output/misfit /lines/2',
        'error output/misfit /id',
        'error output/misfit /lines',
        'error output/misfit ',
      ],
    ]);
    expect(diagnostics[0].message).to.equal(
      'id is written as null, as its column takes an integer of 64 bits, found 9223372036854775808',
    );
    expect(await readBack(bytes, 'FROM FILE')).to.eql([
      [
        [null, [{ n: 1n }, { n: null }, null]],
        [null, null],
        [null, null],
      ],
    ]);
  });

  it('keeps a local time as it is, and tells where it cuts nanoseconds', async () => {
    const times = ['2024-03-04T10:00:00.123456000', '2024-03-04T10:00:00.123456789'];
    const { bytes, diagnostics } = await writtenValues(parquet, { type: 'string', format: 'iso-date-time' }, times);
    expect(diagnostics.map(({ code, record }) => [code, record.index])).to.eql([['output/inexact', 1]]);
    expect(await readBack(bytes, 'SELECT DISTINCT value::VARCHAR FROM FILE')).to.eql([
      [['2024-03-04 10:00:00.123456']],
    ]);
  });
});
