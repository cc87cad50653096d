import { expect } from 'chai';
import { z } from 'zod';
import { defineModel, read } from '../../src/index.js';
import { html } from '../../src/report/index.js';
import { memorySink } from '../report/support.js';
import { file, useSite } from './support.js';

const MARKUP = '<img src=x onerror=alert(1)>';

async function report(): Promise<string> {
  const sink = memorySink();
  const model = defineModel({ item: { schema: z.record(z.string(), z.number()) } });
  const records = [{ price: MARKUP }, { price: MARKUP }, { ['long'.repeat(50)]: 'word'.repeat(50) }, { price: 1 }];
  await read(JSON.stringify(records), model, html(sink), { name: `${'folder/'.repeat(30)}${MARKUP}.json` });
  return sink.text;
}

describe('the html report, in a browser', () => {
  const site = useSite(async () => ({ '/': file('text/html', await report()) }));

  it('shows markup from the input as text, and loads nothing', async () => {
    const requests: string[] = [];
    site.page.on('request', (request) => requests.push(request.url()));
    await site.page.reload();
    expect(requests).to.eql([site.page.url()]);
    expect(await site.page.locator('img, script').count()).to.equal(0);
    expect(await site.page.locator('mark').first().innerText()).to.equal(`"${MARKUP}"`);
  });

  for (const [media, width] of [
    ['screen', 1400],
    ['screen', 320],
    ['print', 680],
  ] as const) {
    it(`keeps long words within ${width} pixels, for ${media}`, async () => {
      await site.page.emulateMedia({ media });
      await site.page.setViewportSize({ width, height: 800 });
      expect(await site.page.evaluate('document.documentElement.scrollWidth')).to.equal(width);
    });
  }

  it('leads from a row of the table to its section', async () => {
    await site.page.getByRole('link').first().click();
    expect(await site.page.locator('article:target h3').innerText()).to.equal('1 Wrong kind of value: price');
  });
});
