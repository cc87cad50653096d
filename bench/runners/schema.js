import { z } from 'zod';

export const product = z.object({
  id: z.string(),
  currency: z.enum(['EUR', 'USD', 'GBP']),
  name: z.string(),
  price: z.number().positive(),
  stock: z.number().int(),
  available: z.boolean(),
  tags: z.array(z.string()),
  size: z.object({ width: z.number(), height: z.number() }),
  description: z.string(),
});
