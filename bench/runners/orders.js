/** Reads orders with zod: as two tables, as their lines alone, or whole. Each way counts the orders. */
import { z } from 'zod';
import { defineModel, read } from '../../dist/index.js';
import { fromFile } from '../../dist/node/index.js';

const line = z.object({ sku: z.string(), name: z.string(), quantity: z.number(), price: z.number() });
const order = z.object({ id: z.string(), currency: z.string(), customer: z.string(), note: z.string() });

const ORDERS = { xml: '/feed/item', json: '$.items[*]' };
const LINES = { xml: '/feed/item/lines/line', json: '$.items[*].lines[*]' };

const MODELS = {
  nested: defineModel({
    order: { select: ORDERS, schema: order },
    line: {
      select: LINES,
      within: 'order',
      outer: { order: { xml: '../../id', json: '../id' } },
      schema: line.extend({ order: z.string() }),
    },
  }),
  lines: defineModel({ line: { select: LINES, schema: line } }),
  whole: defineModel({ order: { select: ORDERS, schema: order.extend({ lines: z.array(line) }) } }),
};

export async function run(data, emit, { way }) {
  let count = 0;
  let list;
  function node({ type, ancestors }) {
    if (way === 'lines' ? ancestors !== list : type === 'order') count++;
    list = ancestors;
  }
  const { ok } = await read(fromFile(data.file), MODELS[way], { node, diagnostic() {} });
  return () => (ok ? count : 0);
}
