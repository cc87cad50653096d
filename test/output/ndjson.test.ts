import { expect } from 'chai';
import fc from 'fast-check';
import { ndjson } from '../../src/output/index.js';
import { written, writtenValues } from './support.js';

const linesOf = (values: unknown[]) => values.map((value) => `${JSON.stringify(value) ?? 'null'}\n`).join('');

describe('the NDJSON writer', () => {
  it('writes what JSON.stringify does', async () => {
    const settings = { withDate: true, withMap: true, withBoxedValues: true, withNullPrototype: true };
    const anything = fc.anything({ ...settings, withSparseArray: true, stringUnit: 'binary' });
    const values = [...fc.sample(anything, { seed: 1, numRuns: 300 }), '\ud800', 'é"'.repeat(40_000), () => 1];
    expect((await writtenValues(ndjson, {}, values)).text).to.equal(linesOf(values));
  });

  it('keeps the digits of a bigint, also beside what is not plain', async () => {
    const values = [[2n ** 70n], { a: NaN, b: -(2n ** 64n), c: undefined, d: [undefined, new Date(0)] }];
    expect((await writtenValues(ndjson, {}, values)).text).to.equal(
      '[1180591620717411303424]\n{"a":null,"b":-18446744073709551616,"d":[null,"1970-01-01T00:00:00.000Z"]}\n',
    );
  });

  it('writes a value that is deeper than the call stack', async () => {
    const deep = `${'[{"a":'.repeat(10_000)}1${'}]'.repeat(10_000)}`;
    const { text } = await written(ndjson, `[${deep}]`, undefined, { limits: { depth: 30_000 } });
    expect(text === `${deep}\n`).to.equal(true);
  });

  it('refuses a value that holds itself', async () => {
    const circle: unknown[] = [1n];
    circle.push(circle);
    const error = await writtenValues(ndjson, {}, [circle]).catch((error) => error);
    expect(error.message).to.include('holds itself');
  });

  it('writes whole nodes', async () => {
    const { text } = await written((sink, model) => ndjson(sink, model, { nodes: true }), '<r k="v"><i>1</i></r>');
    expect(JSON.parse(text)).to.deep.include({
      type: 'item',
      name: 'i',
      value: '1',
      ancestors: [{ name: 'r', attributes: { k: 'v' } }],
      location: { line: 1, column: 10, offset: 9 },
    });
  });
});
