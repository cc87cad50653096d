/** Glue written for the product feed alone: it fills typed fields straight from the events, then validates. */
import { createReadStream } from 'node:fs';
import { parser } from 'sax';

function startProduct({ id, currency }) {
  const size = { width: undefined, height: undefined };
  return { id, currency, name: '', price: NaN, stock: NaN, available: false, tags: [], size, description: '' };
}

function setField(product, name, text) {
  if (name === 'tag') product.tags.push(text);
  else if (name === 'name') product.name = text;
  else if (name === 'price') product.price = Number(text);
  else if (name === 'stock') product.stock = Number(text);
  else if (name === 'available') product.available = text === 'true';
  else if (name === 'width') product.size.width = Number(text);
  else if (name === 'height') product.size.height = Number(text);
  else if (name === 'description') product.description = text;
}

export async function run({ file }, emit, { schema }) {
  const sax = parser(true);
  let product;
  let text = '';
  sax.onopentag = ({ name, attributes }) => {
    if (name === 'item') product = startProduct(attributes);
    text = '';
  };
  sax.ontext = sax.oncdata = (part) => (text += part);
  sax.onclosetag = (name) => (name === 'item' ? emit(schema.parse(product)) : setField(product, name, text));
  for await (const chunk of createReadStream(file)) sax.write(chunk);
  sax.close();
}
