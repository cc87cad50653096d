import { expect } from 'chai';
import { z } from 'zod';
import { readEveryWay } from '../support/reading.js';

function shown(input, setup) {
  const [{ excerpt, highlight }] = readEveryWay(input, setup).diagnostics;
  return `${excerpt.slice(0, highlight.start)}[${excerpt.slice(highlight.start, highlight.end)}]${excerpt.slice(highlight.end)}`;
}

describe('an excerpt', () => {
  const schema = z.object({ n: z.number() });

  it('is the line of the fault, up to the end of its record', () => {
    expect(shown('<r>\r\n  <i n="1"/><i><n>x y</n></i><i n="3"/>\n</r>', { schema })).to.equal(
      '  <i n="1"/><i><n>[x y]</n></i>',
    );
  });

  it('ends with the faulty token outside a record', () => {
    expect(shown('{"a": tru, "b": [1]}', { select: '$.b[*]' })).to.equal('{"a": [tru]');
  });

  it('is a window of a long line that splits no character', () => {
    const filler = '😀'.repeat(100);
    const options = { level: 'warning' };
    expect(shown(`<r><i a="${filler}" n="x"  b="${filler}"/></r>`, { schema, options })).to.equal(
      `…${'😀'.repeat(27)}" n="[x]"  b="${'😀'.repeat(17)}…`,
    );
  });
});
