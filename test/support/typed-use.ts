// Compiled, never run. Each `is` fails to compile unless the type is exactly the one named.
import { createReadStream } from 'node:fs';
import { map, of } from 'rxjs';
import { z } from 'zod';
import { broadcast, createParser, Dataset, defineModel, events, handle, load, read } from '../../src/index.js';
import type { Node, Value, Visitor } from '../../src/index.js';
import { fromFile } from '../../src/node/index.js';
import { pretty } from '../../src/report/index.js';
import { backpressure, diagnostics, nodes, observe, parse } from '../../src/rxjs/index.js';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Wanted>(): <Actual>(
  value: Actual,
  ...wrong: Same<Actual, Wanted> extends true ? [] : [never]
) => void;

const shop = defineModel({
  product: { select: '//product', schema: z.object({ price: z.number() }) },
  note: { select: '//note', schema: z.string().transform((text) => text.length) },
  other: { select: '//other' },
});
type Product = { price: number };

function narrows(node: Node<typeof shop>): void {
  if (node.type === 'product') is<Product>()(node.value);
  else if (node.type === 'note') is<number>()(node.value);
  else is<unknown>()(node.value);
}
const visitor: Visitor<typeof shop> = { node: narrows };

await read(fromFile('a'), shop, visitor);
await read(createReadStream('a'), shop, { node: (node) => node.type === 'product' && is<Product>()(node.value) });
await read(new Blob([]).stream(), shop, pretty(process.stderr));
await read(
  '',
  shop,
  broadcast(pretty(process.stderr), { node: (node) => node.type === 'note' && is<number>()(node.value) }),
);
await read('', shop, broadcast(visitor, pretty(process.stderr)));
createParser(shop, { node: ({ type }) => is<'product' | 'note' | 'other'>()(type) });
is<Product[]>()((await load(new Blob([]), shop)).nodes.product);
is<Product | undefined>()(new Dataset(shop).get('product', 1)?.value);
is<Value<typeof shop, 'note'>>()(new Dataset(shop).nodes('note')[0].value);
for await (const event of events('', shop)) if (event.kind === 'node') narrows(event);

const pace = backpressure();
observe('', shop).pipe(
  nodes('product'),
  map(({ value }) => is<Product>()(value)),
);
observe('', shop).pipe(nodes(), map(narrows));
observe('', shop).pipe(
  diagnostics('error'),
  map(({ code }) => is<string>()(code)),
);
observe('', shop, { backpressure: pace }).pipe(
  nodes('note'),
  pace.map(async ({ value }) => value),
  map((n) => is<number>()(n)),
);
of('').pipe(
  parse(shop),
  nodes('note'),
  map(({ value }) => is<number>()(value)),
);

handle('model/type', ({ code }) => is<'model/type'>()(code));
handle('limit/*', ({ code }) => is<'limit/depth' | 'limit/record-size' | 'limit/entity-expansion'>()(code));
await load('', shop, { messages: { 'model/type': ({ field, expected }) => `${field} ${expected.length}` } });
await load('', shop, { rules: { 'json/*': 'off', 'shop/mine': 'error' } });

// @ts-expect-error: the check above can fail
is<string>()(1);
// @ts-expect-error: the model has no such type
observe('', shop).pipe(nodes('products'));
// @ts-expect-error: the model has no such type
new Dataset(shop).nodes('products');
// @ts-expect-error: the code has no such parameter
await load('', shop, { messages: { 'model/type': ({ name }) => name } });
// @ts-expect-error: the visitor is for another model
await read('', defineModel({ a: { schema: z.string() } }), visitor);

const lineSchema = z.object({ order: z.string(), sku: z.string() });
const orders = defineModel({
  order: { select: '//order' },
  line: { select: '//line', within: 'order', schema: lineSchema, outer: { order: '../id' }, label: ['order', 'sku'] },
  note: { select: '//note', outer: { any: 'name()' }, label: 'thing' },
});
await read('', orders, { node: (node) => node.type === 'line' && is<string>()(node.value.order) });
const loose: Record<
  string,
  { within: string; outer: Record<string, string>; label: string[]; schema: typeof lineSchema }
> = {};
defineModel(loose);
// @ts-expect-error: the model has no such type
defineModel({ order: { select: '//order' }, line: { select: '//line', within: 'ordr' } });
// @ts-expect-error: the schema has no such field
defineModel({ line: { schema: lineSchema, outer: { ordr: '../id' } } });
// @ts-expect-error: the schema has no such field
defineModel({ line: { schema: lineSchema, label: ['order', 'sky'] } });
