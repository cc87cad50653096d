import { defineModel, read } from 'millrace';
import { csv } from 'millrace/output';
import { short } from 'millrace/report';
import { nodes, observe } from 'millrace/rxjs';
import { z } from 'zod';

const shop = defineModel({ product: { schema: z.object({ price: z.number() }) } });

await read(new ReadableStream<Uint8Array>(), shop, short({ write: console.log }));
await read('[]', shop, csv(new WritableStream<Uint8Array>().getWriter(), shop, { type: 'product' }));

const products = observe(new File([], 'feed.xml'), shop).pipe(nodes('product'));
products.subscribe(({ value }) => value.price satisfies number);
// @ts-expect-error A price is a number, which `any` would hide.
products.subscribe(({ value }) => value.price satisfies string);
