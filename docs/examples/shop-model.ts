/** The model of `fixtures/shop.xml` and `fixtures/shop.json`, which the examples and the manual share. */
import { defineModel, type Value } from 'millrace';
import { z } from 'zod';

export const shop = defineModel({
  product: {
    select: { xml: '/shop/product', json: '$.products[*]' },
    schema: z.object({ id: z.string(), name: z.string(), price: z.number(), tags: z.array(z.string()) }),
  },
});

export type Product = Value<typeof shop, 'product'>;
