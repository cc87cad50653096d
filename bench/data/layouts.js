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
