import { expect } from 'chai';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { bundle, ROOT } from './support.js';

const TOLERANCE = 0.2;

const CORE = "export * from 'millrace';";

/** By the first cell of their row in the manual. */
const BUNDLES = {
  '`millrace`': { code: CORE, lazy: false },
  '`millrace` and `millrace/report`': { code: `${CORE} export * from 'millrace/report';`, lazy: false },
  '`millrace` and `millrace/rxjs`, with what it uses of RxJS': {
    code: `${CORE} export * from 'millrace/rxjs';`,
    lazy: false,
  },
  'loaded at the first gzip input': { code: CORE, lazy: true },
};

function statedSizes(label: string): number[] {
  const rows = readFileSync(join(ROOT, 'docs/browser.md'), 'utf8').split('\n');
  const cells = rows.map((row) => row.split('|').map((cell) => cell.trim())).find(([, first]) => first === label);
  return cells?.slice(2, 4).map(parseFloat) ?? [];
}

/** Minified and gzipped, in kB: of what loads at once, or else of the rest. */
async function sizesOf(code: string, lazy: boolean): Promise<number[]> {
  const files = [...(await bundle(code))];
  const isEager = (name: string) => name === 'main.js' || name.startsWith('chunk-');
  const content = Buffer.concat(files.filter(([name]) => isEager(name) !== lazy).map(([, bytes]) => bytes));
  return [content, gzipSync(content)].map(({ length }) => Math.round(length / 1000));
}

describe('a browser bundle, with no Node polyfill', () => {
  for (const [label, { code, lazy }] of Object.entries(BUNDLES)) {
    it(`is near the size that the manual states: ${label}`, async () => {
      const sizes = await sizesOf(code, lazy);
      console.log(`    ${sizes[0]} kB, gzipped ${sizes[1]} kB`);
      const stated = statedSizes(label);
      sizes.forEach((size, index) => expect(stated[index], 'docs/browser.md').to.be.closeTo(size, size * TOLERANCE));
    });
  }

  it('leaves out fromUrl and readAll where they are not imported, and all unpacking but gzip', async () => {
    const textOf = async (code: string) => Buffer.concat([...(await bundle(code)).values()]).toString();
    const [whole, part] = [await textOf(CORE), await textOf("export { read } from 'millrace';")];
    for (const word of ['if-range', 'readAll takes'])
      expect([whole.includes(word), part.includes(word)]).to.eql([true, false]);
    for (const word of ['yauzl', 'child_process']) expect(whole.includes(word), word).to.equal(false);
  });

  it('leaves out the reader where only a model is defined', async () => {
    const [[whole], [part]] = [
      await sizesOf(CORE, false),
      await sizesOf("export { defineModel } from 'millrace';", false),
    ];
    expect(part).to.be.below(whole / 4);
  });
});
