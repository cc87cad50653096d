/** The example of docs/surroundings.md: `npx tsx docs/examples/orders.ts` */
import { defineModel, read } from 'millrace';
import { fromFile } from 'millrace/node';
import { short } from 'millrace/report';
import { z } from 'zod';

const orders = defineModel({
  order: {
    select: { xml: '//Bestellung', json: '$.Bestellungen[*]' },
    schema: z.object({ nr: z.string(), Datum: z.date() }),
  },
  line: {
    select: { xml: '//Position', json: '$..Positionen[*]' },
    within: 'order',
    outer: { nr: { xml: '../../nr', json: '../nr' } },
    schema: z.object({ nr: z.string(), Artikel: z.string(), Menge: z.int(), Preis: z.number() }),
    label: ['nr', 'Artikel'],
  },
});
const notation = { decimal: ',', thousands: '.', date: 'dd.MM.yyyy' };
const { diagnostic } = short(process.stdout);
for (const file of ['fixtures/orders.xml', 'fixtures/orders.json']) {
  await read(fromFile(file), orders, { node: ({ value }) => console.log(value), diagnostic }, { notation });
}
