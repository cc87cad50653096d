/**
 * Draws docs/report.png: the page of `--report html` for a made-up delivery of orders, as Chromium shows it. Run it
 * with `npx tsx docs/draw-report.ts`.
 */
import { join } from 'node:path';
import { z } from 'zod';
import { defineModel, read } from '../src/index.js';
import { html } from '../src/report/index.js';
import { launch } from '../test/browser/support.js';

const model = defineModel({
  order: {
    select: '/orders/order',
    schema: z.object({ id: z.string(), customer: z.string(), price: z.number() }),
    key: 'id',
  },
});

/** One branch writes decimal commas, and a few orders everywhere have lost their customer. */
function order(id: number, isBranch: boolean): string {
  const price = `${10 + (id % 89)}${isBranch && id % 7 > id % 4 ? ',' : '.'}50`;
  const customer = id ** 2 % 1009 < 6 ? '' : `<customer>${id % 613 === 0 ? 'Tea & Co' : 'Corner Shop'}</customer>`;
  return `  <order id="A-${id}">${customer}<price>${price}</price></order>\n`;
}

function orders(first: number, count: number, branch: (share: number) => boolean): string {
  return `<orders>\n${Array.from({ length: count }, (_, i) => order(first + i, branch(i / count))).join('')}</orders>\n`;
}

let page = '';
const report = html({ write: (text) => (page += text) }, { keepOpen: true });
await read(
  orders(10_001, 9400, (share) => share > 0.55 && share < 0.72),
  model,
  report,
  { name: 'north.xml' },
);
await read(
  orders(20_001, 6100, () => false),
  model,
  report,
  { name: 'south.xml' },
);
report.close();

const browser = await launch();
try {
  const tab = await browser.newPage({ viewport: { width: 860, height: 1286 } });
  await tab.setContent(page);
  await tab.screenshot({ path: join(import.meta.dirname, 'report.png') });
} finally {
  await browser.close();
}
