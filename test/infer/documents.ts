/** Arbitrary documents. Few names and awkward values make the same path hold different things. */
import fc from 'fast-check';

const text = fc.constantFrom(
  ...['', ' ', '0', '12', ' 7 ', '007', '-1.50', '1e-7', '9007199254740993', 'true', 'False', 'tea', 'a b'],
  ...['2024-03-04', '2024-03-04T05:06:07Z', '2024-03-04T05:06:07', '2024-03-04 05:06', '4 Mar 2024 05:06 GMT'],
);

const attributes = fc
  .dictionary(fc.constantFrom('a', 'b', 'p:a', 'valueOf', 'xml:lang', 'xsi:nil', 'xsi:type'), text, { maxKeys: 2 })
  .map((all) => Object.entries(all).map(([name, value]) => ` ${name}="${value}"`));

const { element } = fc.letrec((tie) => {
  const children = (maxLength) => fc.array(tie('element'), { maxLength });
  const mixed = fc.array(fc.oneof(text, tie('element')), { maxLength: 3 });
  const content = fc.oneof({ maxDepth: 3 }, fc.tuple(text), children(4), children(2), mixed);
  return {
    element: fc
      .tuple(fc.constantFrom('a', 'a', 'b', 'b', 'p:a', 'constructor'), fc.oneof(fc.constant([]), attributes), content)
      .map(([name, attributes, content]) => `<${name}${attributes.join('')}>${content.join('')}</${name}>`),
  };
});

const { value, object } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(
      fc.constantFrom('null', 'true', '0', '-0', '12', '1.5', '1e21', '9007199254740993'),
      text.map((it) => `"${it}"`),
    ),
    fc.array(tie('value'), { maxLength: 3 }).map((items) => `[${items}]`),
    tie('object'),
  ),
  object: fc
    .oneof(
      { weight: 4, arbitrary: fc.subarray(['a', 'b', '', "it's/~", 'constructor', '#text']) },
      { weight: 1, arbitrary: fc.subarray(['1', '2', '3', '4']) },
    )
    .chain((keys) => fc.tuple(...keys.slice(0, 3).map((key) => tie('value').map((it) => `"${key}":${it}`))))
    .map((members) => `{${members}}`),
}));

const NAMESPACES = 'xmlns:p="urn:p" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const several = (item) => fc.array(item, { minLength: 2, maxLength: 5 });

export const documents = {
  XML: several(element).map((elements) => `<r ${NAMESPACES}>${elements.join('')}</r>`),
  JSON: fc.oneof(
    several(value).map((items) => `[${items}]`),
    object,
  ),
  NDJSON: several(object).map((lines) => lines.join('\n')),
};
