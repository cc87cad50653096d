import { expect } from 'chai';
import { defineModel } from '../../src/index.js';
import { readEveryWay } from '../support/reading.js';

function selects(input, cases, options = {}) {
  for (const [select, values] of Object.entries(cases)) {
    it(`selects ${select}`, () => expect(readEveryWay(input, { select, options }).values).to.deep.equal(values));
  }
}

describe('XPath', () => {
  const input = '<r xmlns:x="u"><a>1</a><g k="v" x:k="w"><a>2</a><x:a>3</x:a><h><b>4</b></h></g><b><b>5</b></b></r>';
  selects(
    input,
    {
      '/r/a': ['1'],
      '//a': ['1', '2', '3'],
      '/r/*/a': ['2', '3'],
      '/r/g//b': ['4'],
      '//x:a': ['3'],
      '//p:*': ['3'],
      '//h/b | /r/a': ['1', '4'],
      '//b': ['4', { b: '5' }],
      [`//*[@k='v'][ @p:k = "w" ]/h/b`]: ['4'],
      "//g[@k='w']/a": [],
      " / r / g [ @ k = 'v' ] // b ": ['4'],
    },
    { namespaces: { p: 'u' } },
  );

  it('gives nested matches of different types to the outermost', () => {
    const { nodes } = readEveryWay(input, { types: { a: { select: '//a' }, g: { select: '//g' } } });
    expect(nodes.map(({ type, index, name }) => [type, index, name])).to.deep.equal([
      ['a', 0, 'a'],
      ['g', 0, 'g'],
    ]);
  });
});

describe('JSONPath', () => {
  const input = `{"a": [1, {"a": [2]}], "b c": {"x": {"k": "v", "n": 1}, "y": {"z": {"k": "v"}}, "it's": 3}}`;
  selects(input, {
    '$.a[*]': [1, { a: [2] }],
    '$.a.*.a': [[2]],
    "$['b c'][ 'it\\'s' ]": [3],
    '$..z.*': ['v'],
    '$.a..a[*]': [2],
    [`$["b c"][?@.k=='v']`]: [{ k: 'v', n: 1 }],
    "$..[?(@['k'] == 'v')]": [{ k: 'v', n: 1 }, { k: 'v' }],
    '$.*[?@.n==1]': [{ k: 'v', n: 1 }],
    '$ .a [*] . a [*] ': [2],
    '$ .. z .*': ['v'],
  });

  it('picks lines with a space before the filter', () => {
    expect(readEveryWay('{"k":1}\n{"k":2}\n', { select: '$ [?@.k==2]' }).values).to.deep.equal([{ k: 2 }]);
  });

  it('compares long integers exactly', () => {
    const ids = '[{"id":9007199254740992},{"id":9007199254740993},{"id":9007199254740994}]';
    expect(readEveryWay(ids, { select: '$[?@.id==9007199254740993]' }).values).to.deep.equal([{ id: 2n ** 53n + 1n }]);
  });

  it('tells a record its key or index, and its ancestors', () => {
    const [node] = readEveryWay(input, { select: '$.a[*].a[*]' }).nodes;
    expect([...node.ancestors.map(({ name }) => name), node.name]).to.deep.equal(['$', 'a', 1, 'a', 0]);
  });

  it('shares one list among types by their filters', () => {
    const types = { cat: { select: "$[?@.k=='c']" }, dog: { select: "$[?@.k=='d']" } };
    const { nodes } = readEveryWay('[{"k":"d"},{"k":"x"},7,{"k":"c"}]', { types });
    expect(nodes.map(({ type, name }) => [type, name])).to.deep.equal([
      ['dog', 0],
      ['cat', 3],
    ]);
  });
});

describe('a selector', () => {
  const outside = {
    item: 1,
    '/a/b[1]': 6,
    '/a/..': 4,
    '/a b': 4,
    '/a/ /b': 5,
    '$.a b': 5,
    '/a/@b': 4,
    '/a/text()': 8,
    "/a[@k!='v']": 6,
    '$.a[0]': 5,
    '$.a-b': 4,
    '$[?@.n>1]': 7,
    "$[?@.k=='v'].b": 13,
  };
  for (const [select, column] of Object.entries(outside)) {
    it(`outside the subset is refused at its column: ${select}`, () => {
      expect(() => defineModel({ item: { select } })).to.throw(
        TypeError,
        new RegExp(`column ${column}:[^]*can be streamed`),
      );
    });
  }

  it('that matches nothing is told the paths that repeat', () => {
    const { diagnostics } = readEveryWay('{"n": 2, "the items": [{}, {}]}', { select: '$.items[*]' });
    expect(diagnostics[0]).to.include({ code: 'model/no-records', hint: "the input has $['the items'][*] (2 times)" });
  });

  it('has what it skipped told at the verbose level', () => {
    const { diagnostics } = readEveryWay('<r><t><u/></t><i/><t/></r>', {
      select: '/r/i',
      options: { level: 'verbose' },
    });
    expect(diagnostics.slice(1).map(({ message }) => message)).to.deep.equal([
      '/r/t holds no record, and was skipped 2 times',
    ]);
  });
});
