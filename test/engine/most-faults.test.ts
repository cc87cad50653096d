import { expect } from 'chai';
import { z } from 'zod';
import { createParser, defineModel } from '../../src/index.js';

describe('the faults of one record', () => {
  it("stop at 100,000 for a schema's too, but for the first of each further code", () => {
    const schema = z.object({ a: z.array(z.number()), z: z.string() });
    const counts = {};
    const diagnostic = ({ code }) => void (counts[code] = (counts[code] ?? 0) + 1);
    const parser = createParser(defineModel({ item: { schema } }), { diagnostic });
    parser.write(`[{"a":[${Array(100_100).fill('"x"')}]}]`);
    parser.end();
    expect(counts).to.deep.equal({ 'model/type': 100_000, 'model/missing-field': 1 });
  });
});
