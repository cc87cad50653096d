/** `npm start`: reads one feed, as XML and as JSON, into one model. Each file has one bad price. */
import { read } from 'millrace';
import { fromFile } from 'millrace/node';
import { pretty } from 'millrace/report';
import { shop } from './shop-model.js';

for (const path of ['fixtures/shop.xml', 'fixtures/shop.json']) {
  console.log(`\n== ${path}\n`);
  await read(fromFile(path), shop, {
    ...pretty(process.stdout),
    node: ({ value }) => console.log(JSON.stringify(value)),
  });
}
