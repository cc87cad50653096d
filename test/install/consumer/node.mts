import { createReadStream } from 'node:fs';
import { defineModel, read, type Summary } from 'millrace';
import { jsonSchema } from 'millrace/json-schema';
import { fromFile, parseStream } from 'millrace/node';
import { pretty } from 'millrace/report';
import { z } from 'zod';

const shop = defineModel({
  product: { select: '/shop/product', schema: z.object({ price: z.number() }) },
  category: { select: '/shop/category', schema: jsonSchema<{ title: string }>({ type: 'object' }) },
});

export const summary: Summary = await read(fromFile('feed.xml'), shop, {
  node(node) {
    if (node.type === 'category') return node.value.title satisfies string;
    // @ts-expect-error A price is a number, which `any` would hide.
    return node.value.price satisfies string;
  },
});

await read(createReadStream('feed.xml'), shop, pretty(process.stderr));
createReadStream('feed.xml').pipe(parseStream(shop));
