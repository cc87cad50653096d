/** Small trees of a few names, and models over them with `outer` and `within`. The same tree is written in each format. */
import fc from 'fast-check';

const oneOf = fc.constantFrom;
const NAMES = ['a', 'b', 'c', 'id'];

const { element } = fc.letrec((tie) => ({
  element: fc.record({
    name: oneOf(...NAMES),
    id: oneOf(undefined, undefined, '1', '2'),
    /** In JSON: whether it is written in a list even if it is alone. */
    isListed: fc.boolean(),
    content: fc.oneof(
      { maxDepth: 4, depthIdentifier: 'element' },
      fc.array(oneOf('x', 'y', 'é&', ' '), { maxLength: 1 }),
      fc.array(fc.oneof({ weight: 9, arbitrary: tie('element') }, oneOf('t', '\n ')), { maxLength: 4 }),
      fc.array(tie('element'), { minLength: 1, maxLength: 4 }),
    ),
  }),
}));

const root = fc.array(element, { minLength: 1, maxLength: 4 }).map((content) => ({ name: 'r', content }));

export const isText = (part) => typeof part === 'string';

function xmlOf({ name, id, content }) {
  const inner = content.map((part) => (isText(part) ? part.replace('&', '&amp;') : xmlOf(part))).join('');
  return `<${name}${id ? ` id="${id}"` : ''}${inner ? `>${inner}</${name}>` : '/>'}`;
}

function jsonOf({ id, content }) {
  const children = content.filter((part) => !isText(part));
  if (children.length === 0) return id ? Number(id) : (content[0] ?? {});
  const names = [...new Set(children.map(({ name }) => name))];
  return Object.fromEntries(
    names.map((name) => {
      const namesakes = children.filter((child) => child.name === name);
      return [name, namesakes.length > 1 || namesakes[0].isListed ? namesakes.map(jsonOf) : jsonOf(namesakes[0])];
    }),
  );
}

const SELECTORS = {
  xml: ['/r/a', '/r/*', '//a', '//b', '//c', '/r/a/b', '/r/*/*', '/r/a//c', '//b/id'],
  json: ['$.a[*]', '$.a', '$.*', '$..a[*]', '$..b[*]', '$..b', '$..c', '$.a[*].b[*]', '$.a[*].*', '$.a..id'],
};
const RELATIVE = ['../id', '../id', '../../id', '../b', '../c/id', '../../a/id', 'name()', '../name()'];
const PATHS = {
  xml: [...RELATIVE, '../@id', '../../@id', '../b/@id', '/r/id', '/r/a/id', '/r/a/b/id', '/a/id'],
  json: [...RELATIVE, '$.id', '$.a.id', '$.a.b.id'],
};

const modelIn = (syntax) =>
  fc
    .array(
      fc.record({
        select: oneOf(...SELECTORS[syntax]),
        paths: fc.array(oneOf(...PATHS[syntax]), { maxLength: 2 }),
        outwards: oneOf(0, 1, 1, 1, 2),
      }),
      { minLength: 1, maxLength: 3 },
    )
    .map((types) =>
      Object.fromEntries(
        types.map(({ select, paths, outwards }, index) => [
          `t${index}`,
          {
            select,
            outer: Object.fromEntries(paths.map((path, field) => [`o${field}`, path])),
            within: outwards > 0 && outwards <= index ? `t${index - outwards}` : undefined,
          },
        ]),
      ),
    );

/** `tops` are the trees of XML, or the values of JSON, that `text` has. */
export const nestedCase = fc.oneof(
  fc.tuple(root, modelIn('xml')).map(([top, types]) => ({ format: 'xml', tops: [top], text: xmlOf(top), types })),
  fc.tuple(root, modelIn('json'), oneOf(0, 1)).map(([top, types, indent]) => {
    const value = jsonOf(top);
    return { format: 'json', tops: [value], text: JSON.stringify(value, null, indent), types };
  }),
  fc.tuple(fc.array(root, { minLength: 1, maxLength: 3 }), modelIn('json')).map(([lines, types]) => {
    const tops = lines.map(jsonOf);
    return { format: 'ndjson', tops, text: tops.map((value) => `${JSON.stringify(value)}\n`).join(''), types };
  }),
);
