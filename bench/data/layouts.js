/**
 * How records are written. A document is `head`, the records with `separator` between them, and `tail`.
 * `breakSyntax` puts one fault into a written product.
 */

const ATTRIBUTES = ['id', 'currency'];
const ESCAPES = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

const escape = (value) => String(value).replace(/[&<>]/g, (character) => ESCAPES[character]);

/** A list `tags` becomes a wrapper around elements `tag`. */
function element(name, value, margin, indent) {
  if (typeof value !== 'object') return `<${name}>${escape(value)}</${name}>`;
  const fields = Array.isArray(value) ? value.map((item) => [name.slice(0, -1), item]) : Object.entries(value);
  const attributes = fields.filter(([key]) => ATTRIBUTES.includes(key)).map(([key, text]) => ` ${key}="${text}"`);
  const children = fields
    .filter(([key]) => !ATTRIBUTES.includes(key))
    .map(([key, child]) => margin + indent + element(key, child, margin + indent, indent));
  return `<${name}${attributes.join('')}>${children.join('')}${margin}</${name}>`;
}

function xml(indent) {
  const newline = indent && '\n';
  const margin = newline + indent;
  return {
    format: 'xml',
    path: ['feed', 'item'],
    head: `<?xml version="1.0" encoding="UTF-8"?>\n<feed>${margin}`,
    separator: margin,
    tail: `${newline}</feed>\n`,
    write: (record) => element('item', record, margin, indent),
    breakSyntax: (text) => text.replace('</price>', '</prize>'),
  };
}

/** The feed as a shop system might write it: with namespaces, CRLF, comments, CDATA, an entity and a default. */
function richXml() {
  const plain = xml('  ');
  const crlf = (text) => text.replaceAll('\n', '\r\n');
  const dtd = '<!DOCTYPE feed [\n<!ENTITY maker "Mill and Sons">\n<!ATTLIST item currency CDATA "EUR">\n]>\n';
  const root = '<feed xmlns="urn:example:feed" xmlns:g="urn:example:goods">';
  const write = (record) =>
    `<!-- product ${record.id} -->${plain.separator}${plain.write({ ...record, description: '' })}`
      .replace(' currency="EUR"', '')
      .replace('<name>', '<name>&maker; &#8211; ')
      .replace(/(?<=<\/?)(?=price|stock|available)/g, 'g:')
      .replace('<description>', () => `<description><![CDATA[${record.description}]]>`);
  return {
    ...plain,
    declared: { entities: { maker: 'Mill and Sons' }, defaults: { item: { currency: 'EUR' } } },
    head: crlf(plain.head.replace('<feed>', dtd + root)),
    separator: crlf(plain.separator),
    tail: crlf(plain.tail),
    write: (record) => crlf(write(record)),
  };
}

const dropColon = (text) => text.replace('"price":', '"price" ');

function json(indent) {
  const margin = indent && `\n${indent}${indent}`;
  return {
    format: 'json',
    path: ['items'],
    head: indent ? `{\n${indent}"items": [${margin}` : '{"items":[',
    separator: `,${margin}`,
    tail: indent ? `\n${indent}]\n}\n` : ']}\n',
    write: (record) => JSON.stringify(record, null, indent).replaceAll('\n', margin),
    breakSyntax: dropColon,
  };
}

/** By the ending of a data set's name. */
export const LAYOUTS = {
  xml: xml('  '),
  'min.xml': xml(''),
  'rich.xml': richXml(),
  json: json('  '),
  'min.json': json(''),
  ndjson: {
    format: 'ndjson',
    path: [],
    head: '',
    separator: '\n',
    tail: '\n',
    write: (record) => JSON.stringify(record),
    breakSyntax: dropColon,
  },
};
