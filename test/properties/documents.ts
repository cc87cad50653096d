import fc from 'fast-check';

/** `npm run fuzz` sets these: many more runs, from another seed each time. */
const FACTOR = Number(process.env.FUZZ_FACTOR ?? 1);
const SEED = Number(process.env.FUZZ_SEED ?? (FACTOR > 1 ? Date.now() : 20_240_304));

export function holds(runs, ...property) {
  fc.assert(fc.property(...property), { seed: SEED, numRuns: runs * FACTOR });
}

export function holdsAsync(runs, ...property) {
  return fc.assert(fc.asyncProperty(...property), { seed: SEED, numRuns: runs * FACTOR });
}

const oneOf = fc.constantFrom;
const joined = (part, maxLength) => fc.array(part, { maxLength }).map((parts) => parts.join(''));

export const chunkSizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 200 })), {
  minLength: 1,
  maxLength: 5,
});

const space = oneOf('', '', ' ', '\n', '\r\n  ', '\n\t', '\r');

// Pairs of what is written and what it means.
const xmlText = fc
  .array(
    oneOf(
      ...['a', 'word and more words', ' ', 'é', '日本', '😀', '>', '"', "'", ']', '\n'].map((text) => [text, text]),
      ['&amp;', '&'],
      ['&lt;', '<'],
      ['&#233;', 'é'],
      ['&#x1F600;', '😀'],
      ['\r\nz', '\nz'],
      ['&e;', 'entity'],
      ['<![CDATA[<i id="0"/>&]]>', '<i id="0"/>&'],
      ['<!-- <i id="0"/> -->', ''],
      ['<?p <i id="0"/>?>', ''],
    ),
    { maxLength: 4 },
  )
  .map((parts) => ({ written: parts.map(([w]) => w).join(''), value: parts.map(([, v]) => v).join('') }))
  .filter(({ written }) => !written.includes(']]>') || written.includes('CDATA'))
  .filter(({ written }) => !/(?<!&)\]\]>/.test(written));

const xmlAttribute = oneOf(['"x"', 'x'], ['""', ''], [`'a"b'`, 'a"b'], ['"a>b/>"', 'a>b/>'], ['"é&amp;\t😀"', 'é& 😀']);

const { element } = fc.letrec((tie) => ({
  element: fc
    .record({
      name: oneOf('a', 'b', 'név', 'p:c', '𐌰'),
      attribute: fc.option(xmlAttribute),
      content: fc.oneof({ maxDepth: 2 }, xmlText, fc.array(tie('element'), { minLength: 1, maxLength: 2 })),
      space,
    })
    .map(({ name, attribute, content, space }) => ({ name, ...xmlElement(name, attribute, content, space) })),
}));

function xmlElement(name, attribute, content, space, id) {
  const value = { ...(id && { '@id': id }), ...(attribute && { '@k': attribute[1] }) };
  const tag = `<${name}${id ? ` id="${id}"` : ''}${attribute ? ` k=${attribute[0]}` : ''}`;
  if (!Array.isArray(content)) {
    const written = content.written === '' ? `${tag}/>` : `${tag}>${content.written}</${name}>`;
    if (Object.keys(value).length === 0) return { written, value: content.value };
    return { written, value: content.value === '' ? value : { ...value, '#text': content.value } };
  }
  for (const child of content)
    value[child.name] = child.name in value ? [value[child.name], child.value].flat() : child.value;
  return { written: `${tag}>${content.map((child) => space + child.written).join('')}${space}</${name}>`, value };
}

function assemble(format, select, head, records, separator, tail) {
  const starts = [];
  let text = head;
  for (const [index, { written }] of records.entries()) {
    text += index > 0 ? separator : '';
    starts.push(text.length);
    text += written;
  }
  return { format, select, text: text + tail, records, starts, values: records.map(({ value }) => value) };
}

/** Each record has an id from 1. Text that looks like a record, but is none, has the id 0. */
export const xmlDocument = fc
  .tuple(
    fc.array(fc.tuple(fc.option(xmlAttribute), fc.array(element, { minLength: 1, maxLength: 3 })), {
      minLength: 1,
      maxLength: 5,
    }),
    space,
    oneOf('/r/g/i', '//i'),
  )
  .map(([parts, space, select]) => {
    const records = parts.map(([attribute, content], i) => xmlElement('i', attribute, content, space, String(i + 1)));
    const head = `<?xml version="1.0"?><!DOCTYPE r [<!ENTITY e "entity">]>${space}<r xmlns:p="urn:p"><t>x</t><g n="1">${space}`;
    return assemble('xml', select, head, records, space, `${space}</g></r>`);
  });

const jsonString = joined(
  oneOf('a', ' ', 'é', '😀', '"', '\\', '\n', '{"id":0}', ',', ':', ']', '}', '{', '//', '/*'),
  4,
);

const { member } = fc.letrec((tie) => ({
  member: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(jsonString, fc.integer(), oneOf(true, false, null, 0.5, -1.25e-7)),
    fc.array(tie('member'), { maxLength: 3 }),
    fc.dictionary(oneOf('x', 'y', 'a b', '__proto__'), tie('member'), { maxKeys: 2, noNullPrototype: true }),
  ),
}));

const jsonRecords = fc
  .array(fc.dictionary(oneOf('a', 'b', 'c'), member, { noNullPrototype: true }), { minLength: 1, maxLength: 5 })
  .map((records) => records.map((record, i) => ({ id: i + 1, ...record })));

export const jsonDocument = fc
  .tuple(jsonRecords, space, oneOf(0, 0, 1), fc.boolean())
  .map(([values, space, indent, wrapped]) => {
    const records = values.map((value) => ({ value, written: JSON.stringify(value, null, indent) }));
    return wrapped
      ? assemble(
          'json',
          '$.items[*]',
          `{"meta":{"n":[1,"x"]},${space}"items":[${space}`,
          records,
          `,${space}`,
          `],"end":true}`,
        )
      : assemble('json', undefined, `[${space}`, records, `,${space}`, `${space}]`);
  });

export const ndjsonDocument = fc.tuple(jsonRecords, oneOf('\n', '\r\n', '\r', '\n\n')).map(([values, lineEnd]) => {
  const records = values.map((value) => ({ value, written: JSON.stringify(value) }));
  return assemble('ndjson', undefined, '', records, lineEnd, '');
});

export const anyDocument = fc.oneof(xmlDocument, jsonDocument, ndjsonDocument);

const JUNK = [
  ...'<>/&;"\'=!?-[]{},:\\*# \n\r\0\x02é',
  '/**/',
  '//\n',
  '</i>',
  '<i>',
  '</g>',
  '<!--',
  '-->',
  ']]>',
  '<![CDATA[',
  '\xff',
];

/** A few edits of bytes, anywhere. */
export const damage = fc.array(
  fc.record({ at: fc.nat(), drop: oneOf(0, 0, 1, 1, 2, 5, 30), insert: fc.oneof(oneOf(''), oneOf(...JUNK)) }),
  { minLength: 1, maxLength: 4 },
);

export function damaged(text, edits) {
  return edits.reduce((bytes, { at, drop, insert }) => {
    const start = at % (bytes.length + 1);
    const junk = Buffer.from(insert, insert === '\xff' ? 'latin1' : 'utf8');
    return Buffer.concat([bytes.subarray(0, start), junk, bytes.subarray(start + drop)]);
  }, Buffer.from(text));
}
