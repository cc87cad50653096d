/** Where docs/tutorial.md ends: `npx tsx docs/examples/tutorial.ts` */
import { defineModel, handle, read } from 'millrace';
import { fromFile } from 'millrace/node';
import { short } from 'millrace/report';
import { z } from 'zod';

const supplier = defineModel({
  article: {
    select: '/export/articles/article',
    key: 'nr',
    schema: z.object({
      nr: z.string(),
      title: z.string(),
      price: z.number().positive(),
      stock: z.int().default(0),
      keywords: z.array(z.string()),
    }),
  },
});

const decimalComma = handle('model/type', ({ path, value }) => {
  if (path !== '/price' || typeof value !== 'string' || !/^\d+,\d\d$/.test(value)) return;
  return { replace: Number(value.replace(',', '.')) };
});

const summary = await read(
  fromFile('fixtures/supplier.xml'),
  supplier,
  {
    ...short(process.stdout),
    node: ({ value }) => console.log(`import ${value.nr}: ${value.stock} at ${value.price.toFixed(2)}`),
    rejected: ({ location }) => console.log(`set aside the article at line ${location.line}`),
  },
  { handlers: [decimalComma], rules: { 'xml/bare-ampersand': 'off' } },
);
console.log(`${summary.nodes} imported, ${summary.rejected} rejected`);
