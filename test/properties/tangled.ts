/** Documents that use all that a format allows, with models and options for them. What they mean is not known. */
import fc from 'fast-check';
import { z } from 'zod';
import { damage, damaged } from './documents.js';

const oneOf = fc.constantFrom;
const joined = (part, maxLength, separator = '') => fc.array(part, { maxLength }).map((parts) => parts.join(separator));
const rarely = (usual, rare) => fc.oneof({ arbitrary: usual, weight: 12 }, { arbitrary: rare, weight: 1 });
const space = oneOf('', '', '', ' ', '\n', '\r\n  ', '\n\t', '\r', `\n${' '.repeat(20)}`);

/** Documents one after another, some of them cut off. */
const stream = (document) =>
  joined(
    fc
      .tuple(document, fc.option(fc.nat(), { freq: 2 }), oneOf('', '\n'))
      .map(([text, at, end]) => (at === null ? text : text.slice(0, at % text.length).toWellFormed()) + end),
    4,
  );

const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
const LONG_NAME = `long${'-name'.repeat(12)}`;

const xmlText = joined(
  rarely(
    oneOf(
      ...[
        '1',
        '2.5',
        'true',
        ' ',
        '\n',
        '\r\n',
        '\t',
        'é',
        '日本',
        '😀',
        ']',
        ']]',
        '>',
        'some words that fill a vector',
      ],
      ...[
        '&amp;',
        '&lt;',
        '&gt;',
        '&quot;',
        '&apos;',
        '&#32;',
        '&#x1F600;',
        '&#13;',
        '&e;',
        '&given;',
        '9007199254740993',
      ],
      ...[
        '<![CDATA[ ]]>',
        '<![CDATA[a]]]>',
        '<![CDATA[<i>\r\n&]]>',
        '<!---->',
        '<!-- - <i> -->',
        '<?p?>',
        '<?p a?b ?>',
      ],
    ),
    oneOf(
      '&',
      '&nbsp;',
      '&no;',
      '&m;',
      '&n;',
      '&t;',
      '&#0;',
      '&#x;',
      '\x02',
      '\uffff',
      ']]>',
      '<!-- -- -->',
      '<?xml ?>',
      '<?a:b?>',
    ),
  ),
  3,
);

const attribute = fc
  .tuple(
    rarely(
      oneOf('k', 'n', 'a', 'p:k', 'xml:lang', 'é', 'xmlns', 'xmlns:p', 'xmlns:q'),
      oneOf('q:k', 'xsi:nil', 'a:b:c', '__proto__'),
    ),
    rarely(oneOf('='), oneOf(' = ', '\n=')),
    rarely(
      oneOf('"1"', "'true'", '"u:p"', '"u:q"', `'">'`, '"é&amp;\t\r\n&#10;"', '"&e;"'),
      oneOf('""', '" 1  2"', '"&t;"', '"&"'),
    ),
  )
  .map(([name, equals, value]) => ({ name, written: ` ${name}${equals}${value}` }));

const attributes = rarely(
  fc.uniqueArray(attribute, { maxLength: 2, selector: ({ name }) => name }),
  fc.array(attribute, { maxLength: 3 }),
).map((all) => all.map(({ written }) => written).join(''));

const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      rarely(oneOf('i', 'i', 'g', 'a', 'n', 'p:i', 'p:a'), oneOf('q:a', 'név', '𐌰', 'constructor', LONG_NAME)),
      attributes,
      fc.oneof(
        { maxDepth: 4, depthSize: 'large' },
        xmlText,
        joined(
          fc.tuple(rarely(space, xmlText), tie('element'), space).map((parts) => parts.join('')),
          4,
        ),
      ),
      rarely(oneOf(''), space),
    )
    .map(([name, attributes, content, space]) =>
      content === '' ? `<${name}${attributes}${space}/>` : `<${name}${attributes}${space}>${content}</${name}${space}>`,
    ),
}));

const DOCTYPE =
  '<!DOCTYPE r [<!ENTITY e "é1"><!ENTITY t "a\tb"><!ENTITY n "&e;&#38;#60;"><!ENTITY m "<a k=\'1\'>x</a><i/>">' +
  '<!ATTLIST i d CDATA "7" k NMTOKENS #IMPLIED><!ATTLIST g xmlns:q CDATA "u:q">]>';

const xmlRoot = fc
  .tuple(oneOf('', '<?xml version="1.0"?>\n'), oneOf(DOCTYPE, DOCTYPE, ''), joined(element, 6, '\n'))
  .map(
    ([declaration, doctype, content]) => `${declaration}${doctype}<r xmlns:p="u:p" xmlns:xsi="${XSI}">${content}</r>`,
  );

const xml = fc.record({
  format: oneOf('xml'),
  text: fc.oneof({ arbitrary: xmlRoot, weight: 6 }, stream(xmlRoot), stream(element)),
  selectors: oneOf(
    ['/*/*'],
    ['/*'],
    ['//i'],
    ['/r/i'],
    ['/r/g/i'],
    ['//x:i'],
    ["//*[@k='1']"],
    ['/r/i', '/r/g', '//g//a'],
  ),
});

const jsonScalar = rarely(
  oneOf(
    ...['1', '-0', '0.5', '-12.25', '1e3', '2E-2', '123456789012345', '9007199254740993', '0.1234567890123456789'],
    ...[
      'true',
      'false',
      'null',
      '""',
      '"1"',
      '"é😀"',
      '"2024-01-31"',
      '"a,"',
      '"words enough to fill more than a vector"',
    ],
    String.raw`"\"\\\/\b\f\n\r\t\u00e9\ud83d\ude00"`,
  ),
  oneOf(
    '1e999',
    '01',
    '1.',
    '-',
    'tru',
    String.raw`"\ud800"`,
    String.raw`"\x"`,
    '"\uffff"',
    '"\t"',
    '/**/1',
    '1,',
    'NaN',
  ),
);
const jsonKey = rarely(
  oneOf('"i"', '"g"', '"a"', '"n"', '"k"', '""', '"é"', '"7"'),
  oneOf(String.raw`"\u0061"`, '"__proto__"', `"${LONG_NAME}"`),
);

function jsonValue(space) {
  const list = (members) => fc.tuple(members, space, space).map(([all, a, b]) => a + all.join(`${b},${a}`) + b);
  return fc.letrec((tie) => {
    const member = fc.tuple(jsonKey, oneOf(':', ': ', ' :'), tie('value'));
    const members = rarely(
      fc.uniqueArray(member, { maxLength: 4, selector: ([key]) => key }),
      fc.array(member, { maxLength: 4 }),
    );
    return {
      value: fc.oneof({ maxDepth: 4, depthSize: 'large' }, jsonScalar, tie('object'), tie('object'), tie('array')),
      object: list(members.map((all) => all.map((parts) => parts.join('')))).map((inside) => `{${inside}}`),
      array: list(fc.array(tie('value'), { maxLength: 4 })).map((inside) => `[${inside}]`),
    };
  });
}

const jsonSelectors = oneOf(
  ['$[*]'],
  ['$'],
  ['$.*.*'],
  ['$..i'],
  ['$..a[*]'],
  ['$[?@.k==1]'],
  ['$..[?@.n==true]'],
  ['$..i', '$..g.*'],
);
const spaced = jsonValue(space);
const json = fc.record({
  format: oneOf('json'),
  text: rarely(
    fc.oneof(
      spaced.object,
      joined(spaced.value, 8, ',\n  ').map((all) => `[\n  ${all}\n]\n`),
    ),
    fc.oneof(
      stream(spaced.value),
      joined(
        spaced.value.map((text) => `\x1e${text}`),
        4,
        '\n',
      ),
    ),
  ),
  selectors: jsonSelectors,
});
/** Minified, with records that look alike, as recovery goes by that. */
const { alike } = fc.letrec((tie) => ({
  alike: fc.record(
    {
      k: oneOf(1, 'x'),
      g: oneOf({ n: [1] }, null),
      a: fc.oneof({ maxDepth: 2 }, oneOf([]), fc.array(tie('alike'), { maxLength: 3 })),
    },
    { requiredKeys: ['k'], noNullPrototype: true },
  ),
}));
export const minified = fc
  .tuple(
    fc.array(alike, { minLength: 2, maxLength: 6 }),
    oneOf(
      [(all) => all, '$[*]'],
      [(all) => ({ i: { a: all, n: 1 }, g: all }), '$.i.a[*]'],
      [(all) => ({ i: { ...all } }), '$.i.*'],
      [(all) => all, '$[*].a[*]'],
    ),
    oneOf(1, 1, 2),
  )
  .map(([all, [wrap, selector], copies]) => ({
    format: 'json',
    text: JSON.stringify(wrap(all)).repeat(copies),
    selectors: [selector],
  }));

const ndjson = fc.record({
  format: oneOf('ndjson'),
  text: joined(
    fc
      .tuple(jsonValue(oneOf('', '', ' ', '\t')).value, oneOf('\n', '\n', '\r\n', ' \r', '\n\n ', '', ' '))
      .map((parts) => parts.join('')),
    8,
  ),
  selectors: jsonSelectors,
});

const tree = z.object({
  k: z.number().optional(),
  'p:k': z.string().optional(),
  n: z.union([z.boolean(), z.bigint(), z.date()]).nullish(),
  a: z.array(z.union([z.string(), z.strictObject({ k: z.number(), '#text': z.string().optional() })])).optional(),
  g: z.record(z.string(), z.any()).optional(),
  'p:a': z.object({ '#xml': z.string() }).optional(),
  get i() {
    return z.array(tree).optional();
  },
});
const SCHEMAS = {
  none: undefined,
  tree,
  text: z.string(),
  flat: z.object({ a: z.string().optional(), n: z.number() }),
};

const limits = rarely(
  oneOf({}),
  fc.oneof(
    fc.record({ depth: fc.integer({ min: 1, max: 6 }) }),
    fc.record({ recordSize: fc.integer({ min: 20, max: 400 }) }),
    fc.record({ entityExpansion: oneOf(1) }),
  ),
);

/** Mostly UTF-8, but also with a mark, and in other encodings. */
const ENCODE = {
  'utf-8': (text) => text,
  marked: (text) => `\ufeff${text}`,
  'utf-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  latin1: (text) => Buffer.from(text, 'latin1'),
};

export const tangledCase = fc
  .tuple(
    fc.oneof(xml, xml, json, minified, ndjson),
    oneOf('none', ...Object.keys(SCHEMAS)),
    rarely(oneOf('utf-8'), oneOf(...Object.keys(ENCODE))),
    fc.option(damage, { freq: 2 }),
    limits,
    rarely(oneOf(false), oneOf(true)),
  )
  .map(([{ format, text, selectors }, schema, encoding, edits, limits, trim]) => {
    const select = (selector) => ({ [format]: selector });
    return {
      bytes: damaged(ENCODE[encoding](text), edits ?? []),
      types: Object.fromEntries(selectors.map((selector, i) => [`t${i}`, { select: select(selector), schema }])),
      options: { format, limits, trim, level: 'verbose', namespaces: { x: 'u:p' }, entities: { given: '<&>' } },
    };
  });

/** The types of a case name their schemas, so that a failure prints well. */
export function withSchemas(types) {
  return Object.fromEntries(
    Object.entries(types).map(([name, type]) => [name, { ...type, schema: SCHEMAS[type.schema] }]),
  );
}
