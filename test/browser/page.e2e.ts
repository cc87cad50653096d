import { expect } from 'chai';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { bundleRoutes, file, ROOT, useSite } from './support.js';

const EXAMPLE = join(ROOT, 'docs/examples/browser');

const SHOP = `<shop>
  <product id="1"><name>Kettle</name><price>24.90</price></product>
  <product id="2"><name>Salt & pepper</name><price>7</price></product>
  <product id="3"><name>Teapot</name><price>12.50</price></cost></product>
  <product id="4"><name>Crème brûlée torch</name><price>18</price></product>
</shop>`;

const RECORD = `<product id="7"><name>Crème brûlée torch</name><note>${'lights at once '.repeat(8)}</note></product>\n`;
const BLOCK = Buffer.from(RECORD.repeat(10_000));
const BLOCKS = Math.ceil(200e6 / BLOCK.length);

/** Runs in the page until the read ends. Gives the longest pause between frames, and how many values the bar showed. */
const WATCH_FRAMES = `new Promise((resolve) => {
  const shares = new Set();
  let longestPause = 0;
  let last = performance.now();
  requestAnimationFrame(function frame() {
    longestPause = Math.max(longestPause, performance.now() - last);
    last = performance.now();
    shares.add(document.getElementById('progress').value);
    if (/^(Read |Failed)/.test(document.getElementById('status').textContent)) resolve({ longestPause, steps: shares.size });
    else requestAnimationFrame(frame);
  });
})`;

describe('the example page', () => {
  const site = useSite(async () => ({
    '/': file('text/html', readFileSync(join(EXAMPLE, 'index.html'))),
    '/style.css': file('text/css', readFileSync(join(EXAMPLE, 'style.css'))),
    ...(await bundleRoutes(join(EXAMPLE, 'main.js'))),
  }));

  const textsOf = (selector: string) => site.page.locator(selector).allTextContents();
  const outcome = () => site.page.locator('#status', { hasText: /^(Read |Failed|Stopped)/ }).textContent();

  async function drop(name: string, content: string | Buffer): Promise<void> {
    const dataTransfer = await site.page.evaluateHandle(
      ({ name, bytes }) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], name));
        return transfer;
      },
      { name, bytes: [...Buffer.from(content)] },
    );
    await site.page.dispatchEvent('form', 'drop', { dataTransfer });
  }

  it('shows the records and diagnostics of a dropped file, with the culprit marked', async () => {
    await drop('shop.xml', SHOP);
    expect(await outcome()).to.equal('Read shop.xml: 3 records, 1 rejected, 1 error, 1 warning.');
    const names = (await textsOf('#records pre')).map((text) => JSON.parse(text).name);
    expect(names).to.deep.equal(['Kettle', 'Salt & pepper', 'Crème brûlée torch']);
    expect(await textsOf('#diagnostics small:first-child')).to.deep.equal([
      'warning xml/bare-ampersand, line 3, column 30',
      'error xml/unexpected-end-tag, line 4, column 58',
    ]);
    expect(await textsOf('#diagnostics mark')).to.deep.equal(['&', '</cost>']);
    if (process.env.SCREENSHOT) await site.page.screenshot({ path: process.env.SCREENSHOT });
  });

  it('shows input as text, never as markup', async () => {
    await drop('<u>.ndjson', '{"a":"<u>value</u>"}\n{"a":"<u>excerpt</u>" oops}\n');
    expect(await outcome()).to.contain('<u>.ndjson');
    expect(await textsOf('#records pre')).to.deep.equal(['{"a":"<u>value</u>"}']);
    expect((await textsOf('#diagnostics pre'))[0]).to.contain('<u>excerpt</u>');
    expect(await site.page.locator('u').count()).to.equal(0);
  });

  it('reads a gzipped file again with a selector', async () => {
    await drop('ids.json.gz', gzipSync('{"ids":[1,12345678901234567890]}'));
    expect(await outcome()).to.contain('1 record,');
    await site.page.fill('#select', '$.ids[*]');
    await site.page.click('#again');
    expect(await outcome()).to.contain('2 records,');
    expect(await textsOf('#records pre')).to.deep.equal(['1', '"12345678901234567890"']);
  });

  it('tells of a cut-off file', async () => {
    await drop('shop.xml', SHOP.slice(0, 50));
    expect(await outcome()).to.match(/^Failed/);
    expect((await textsOf('#diagnostics .fatal'))[0]).to.contain('input/truncated');
  });

  it('tells of a bad selector', async () => {
    await site.page.fill('#select', '/shop/[');
    await drop('shop.xml', SHOP);
    expect(await outcome()).to.match(/^Failed.*\/shop\/\[/s);
  });

  describe('on 200 MB', () => {
    let folder: string;

    before(async () => {
      folder = mkdtempSync(join(tmpdir(), 'millrace-browser-'));
      const parts = [Buffer.from('<shop>\n'), ...Array<Buffer>(BLOCKS).fill(BLOCK), Buffer.from('</shop>')];
      await writeFile(join(folder, 'large.xml'), parts);
      await writeFile(join(folder, 'large.xml.gz'), gzipSync(Buffer.concat(parts), { level: 1 }));
    });

    after(() => rmSync(folder, { recursive: true, force: true }));

    // The gzipped file arrives in a chunk or two, so there the browser gets no turn unless the page gives it one.
    for (const name of ['large.xml', 'large.xml.gz']) {
      it(`keeps painting while it reads ${name}`, async () => {
        const watching = site.page.evaluate<{ longestPause: number; steps: number }>(WATCH_FRAMES);
        await site.page.setInputFiles('#file', join(folder, name));
        const { longestPause, steps } = await watching;
        console.log(`        longest pause between frames: ${Math.round(longestPause)} ms`);
        expect(await outcome()).to.contain(`${(BLOCKS * 10_000).toLocaleString('en')} records, 0 rejected`);
        expect(await textsOf('#records li')).to.have.length(10);
        expect(longestPause).to.be.below(1000);
        expect(steps).to.be.above(10);
      });
    }

    it('stops at a click', async () => {
      await site.page.setInputFiles('#file', join(folder, 'large.xml'));
      await site.page.click('#stop');
      expect(await outcome()).to.equal('Stopped.');
    });

    it('gives way to another file', async () => {
      await site.page.setInputFiles('#file', join(folder, 'large.xml'));
      await drop('small.json', '[1]');
      expect(await outcome()).to.contain('small.json: 1 record,');
      expect(await textsOf('#records pre')).to.deep.equal(['1']);
    });
  });
});
