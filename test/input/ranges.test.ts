import { expect } from 'chai';
import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { openRange, type Source } from '../../src/input/source.js';
import { fromFile } from '../../src/node/index.js';

async function rangeOf(source: Source, start: number, end?: number): Promise<Buffer | undefined> {
  const chunks = await openRange(source, start, end);
  if (!chunks) return undefined;
  const copies = [];
  for await (const chunk of chunks) copies.push(Buffer.from(chunk));
  return Buffer.concat(copies);
}

describe('a range of a source', () => {
  const RANGES = [[0], [0, 0], [3, 9], [9, 3], [100], [65_530, 140_000], [5, 1e9], [1e9]];

  it('has the same bytes in a string, a buffer and a Blob', async () => {
    const text = 'aé€😀'.repeat(30_000);
    const bytes = Buffer.from(text);
    for (const source of [text, bytes, new Uint8Array(bytes).buffer, new Blob([text])]) {
      for (const [start, end] of RANGES) {
        expect((await rangeOf(source, start, end))?.equals(bytes.subarray(start, end)), `${start}-${end}`).to.equal(
          true,
        );
      }
    }
  });

  it('is read from a file', async () => {
    const bytes = readFileSync('package-lock.json');
    for (const [start, end] of RANGES) {
      const range = await rangeOf(fromFile('package-lock.json'), start, end);
      expect(range?.equals(bytes.subarray(start, end)), `${start}-${end}`).to.equal(true);
    }
  });

  it('is undefined where the source cannot seek', async () => {
    for (const source of [Readable.from(['1']), ['1'], fromFile('/dev/null'), fromFile('fixtures/none.xml')]) {
      expect(await rangeOf(source, 1)).to.equal(undefined);
    }
  });
});
