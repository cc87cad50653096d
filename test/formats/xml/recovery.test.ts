import { expect } from 'chai';
import { z } from 'zod';
import { eventsOf, modelOf, readEveryWay, reads, sorted } from '../../support/reading.js';

const UNCLOSED = '«xml/unclosed-element»';

describe('an XML record that is never closed', () => {
  it('ends at the next record, and says so', () => {
    const { rejected, diagnostics } = reads(`<r>\n${UNCLOSED}<i><n>1</n>\n<i><n>2</n></i></r>`, [{ n: '2' }]);
    expect(rejected[0].text).to.equal('<i><n>1</n>');
    expect(diagnostics[0].message).to.equal('<i> is never closed; the record is taken to end at the start of the next');
    expect(diagnostics[0].related[0].location.line).to.equal(3);
  });

  it('ends with its parent if it is the last', () => {
    const { rejected } = reads(`<r><g>${UNCLOSED}<i>1\n</g><g><i>2</i></g></r>`, ['2'], { select: '//i' });
    expect(rejected[0].text).to.equal('<i>1');
  });

  it('gives up none of its parts as a record', () => {
    reads(`<r>${UNCLOSED}<i><n/><s><i>part</i></s><![CDATA[<i>x</i>]]><!--<i>y</i>--><i>2</i></r>`, ['2']);
  });

  it('leaves the later records their own ancestors, namespaces and entities', () => {
    const input = `<!DOCTYPE r [<!ENTITY e "2">]><r xmlns:p="a" k="v">${UNCLOSED}<p:i xmlns:p="a"><b xmlns:p="b"><p:i>&e;</p:i></r>`;
    const { nodes } = reads(input, ['2'], { select: '/r/q:i', options: { namespaces: { q: 'a' } } });
    expect(nodes[0].ancestors).to.deep.equal([{ name: 'r', attributes: { k: 'v' } }]);
  });

  it('ends at a record of another type, unless its schema has that field', () => {
    const types = {
      a: { select: '/r/a', schema: z.object({ b: z.string() }) },
      b: { select: '/r/b' },
      c: { select: '/r/c' },
    };
    reads(`<r>${UNCLOSED}<a><b>field</b><c>1</c><b>2</b></r>`, ['1', '2'], { types });
  });

  for (const limits of [{ depth: 8 }, { recordSize: 60 }]) {
    const [limit] = Object.keys(limits);

    it(`is cut by a guess at limits.${limit}, also if every record is one`, () => {
      const { values, diagnostics } = reads(`<r>${`${UNCLOSED}<i>1`.repeat(40)}<i>2</i></r>`, ['2'], {
        options: { limits },
      });
      expect(values).to.have.length(1);
      expect(diagnostics[0].message).to.contain(`as a guess on reaching limits.${limit}`);
    });

    it(`makes limits.${limit} fatal where the schema lets it nest`, () => {
      const tree = z.object({
        get children() {
          return z.array(tree);
        },
      });
      const { diagnostics } = readEveryWay(`<r>${'<i>'.repeat(40)}</r>`, { schema: tree, options: { limits } });
      expect(diagnostics.map(({ severity }) => severity)).to.deep.equal(['fatal']);
      expect(diagnostics[0].message).to.contain(`limits.${limit}`);
    });
  }

  it('is not guessed at where the input is cut off', () => {
    reads('<r>«input/truncated»<i><i>part</i>', []);
  });
});

describe('an element that is not a record and is never closed', () => {
  it('ends before the first record that it would hide', () => {
    const { nodes, diagnostics } = reads(`<r>${UNCLOSED}<title>x<i>«xml/bare-ampersand»&</i><i>2</i></r>`, ['&', '2'], {
      select: '/r/i',
    });
    expect(nodes[1].ancestors.map(({ name }) => name)).to.deep.equal(['r']);
    expect(diagnostics[0].message).to.equal('<title> is never closed; it is taken to end before <i>');
  });

  it('ends before the next of its kind, also if none is closed', () => {
    const groups = [1, 2, 3].map((n) => `${UNCLOSED}<g n="${n}"><i>${n}</i>`).join('');
    const { nodes } = reads(`<r>${groups}</r>`, ['1', '2', '3'], { select: '/r/g/i' });
    expect(nodes.map(({ ancestors }) => ancestors.at(-1).attributes.n)).to.deep.equal(['1', '2', '3']);
  });

  it('is found after one of its name that held the same child by right', () => {
    reads(`<r><h><i>0</i></h>${UNCLOSED}<h><i>1</i></r>`, ['1'], { select: '/r/i' });
  });

  it('is not assumed of one that is closed, or whose end is out of reach', () => {
    const input = `<r><old><i a="«xml/bare-ampersand»&"/>${'<i>old</i>'.repeat(20)}</old><i>new</i></r>`;
    for (const limits of [{}, { recordSize: 50 }]) reads(input, ['new'], { select: '/r/i', options: { limits } });
  });
});

describe('XML that nests past the limit', () => {
  const nested = (open, close, count) => open.repeat(count) + close.repeat(count);
  const options = { limits: { depth: 20 } };
  const outcome = (input) => {
    const { values, codes } = readEveryWay(input, { options });
    return [...values, ...codes];
  };

  it('is refused as that if it is well-formed, and gives no part of itself', () => {
    for (const count of [20, 21, 500]) {
      expect(outcome(`<r><a>1</a>${nested('<a>', '</a>', count)}</r>`)).to.deep.equal(['1', 'limit/depth']);
    }
    const open = '<a k=">" l=\'/>\'><ab/><a/><!--<a>--><r><![CDATA[<a>]]><?p <a>?>';
    expect(outcome(`<r>${nested(open, '</r></a >', 50)}</r>`)).to.deep.equal(['limit/depth']);
  });

  it('is refused also after a record that is never closed', () => {
    expect(outcome(`<r><a>1${nested('<a>', '</a>', 500)}</r>`)).to.deep.equal(['xml/unclosed-element', 'limit/depth']);
  });
});

describe('an XML document that is cut off among others', () => {
  const options = { rules: { 'xml/multiple-roots': 'off' } };
  const event = (n) => `<e id="${n}">\n  <t k="é">a &amp; b<!-- c --><![CDATA[<p>[d]]]></t>\n  <n>${n}</n>\n</e>`;

  for (const [kind, prolog] of Object.entries({ declarations: '<?xml version="1.0"?>\n', 'no prolog': '' })) {
    it(`costs only itself wherever it is cut, with ${kind}`, () => {
      for (const broken of [0, 1]) {
        for (let length = '<e '.length; length < event(0).length; length++) {
          const texts = [0, 1, 2, 3].map((n) => prolog + (n === broken ? event(n).slice(0, length) : `${event(n)}\n`));
          const others = ['0', '1', '2', '3'].toSpliced(broken, 1);
          const read = (select) => sorted(eventsOf([texts.join('')], modelOf({ select }), options));
          const { values, rejected, summary } = read('/e');
          expect(
            values.map(({ n }) => n),
            texts.join(''),
          ).to.deep.equal(others);
          expect([rejected.length, summary.counts.error]).to.deep.equal([1, 1]);
          const inner = read('/e/n').nodes.filter(({ value }) => value !== String(broken));
          expect(inner.map(({ value, ancestors }) => [value, ancestors.length])).to.deep.equal(
            others.map((n) => [n, 1]),
          );
        }
      }
    });
  }

  it('is blamed at what it leaves open', () => {
    const { rejected, diagnostics } = reads(`<e>1</e>${UNCLOSED}<e><t>2${UNCLOSED}<e>3\n<e>4</e>`, ['1', '4'], {
      select: '/e',
      options,
    });
    expect(rejected.map(({ text }) => text)).to.deep.equal(['<e><t>2', '<e>3']);
    expect(diagnostics[0].related[0].location.offset).to.equal(15);
    reads(`<log>1</log>\n«xml/syntax»${UNCLOSED}<lo<log>2</log>\n`, ['1', '2'], { select: '/log', options });
    reads(`${UNCLOSED}<e>1<e>2</e><e>3</e>`, ['2', '3'], { select: '/e', options });
    reads(`<d><i>1</i></d>${UNCLOSED}<d><i>2</i><d><i>3</i></d>`, ['1', '2', '3'], { options });
    reads(`${UNCLOSED}<a><i>1</i><?xml version="1.0"?><b><i>2</i></b>`, ['1', '2'], { options });
    reads(`<d>${UNCLOSED}<i>1<!DOCTYPE d [<!ENTITY e "2">]><d><i>&e;</i></d>`, ['2'], { options });
  });

  it('costs only itself in a log that is longer than a record may be', () => {
    const log = `${UNCLOSED}<e><t>0\n${'<e>1</e>\n'.repeat(30)}`.repeat(4);
    reads(log, Array(120).fill('1'), { select: '/e', options: { ...options, limits: { recordSize: 100 } } });
  });

  it('costs only itself if it is cut in a section, and the next documents have none', () => {
    for (const opener of ['<![CDATA[', '<!--', '<?note ']) {
      const cut = `${UNCLOSED}<e>${opener}a\n`;
      reads(`${cut}<e>1</e>\n`, ['1'], { select: '/e', options });
      const limited = { select: '/e', options: { ...options, limits: { recordSize: 100 } } };
      reads(`<e>1</e>\n${cut}${'<e>1</e>\n'.repeat(30)}`, Array(31).fill('1'), limited);
    }
    const whole = '<?xml version="1.0"?><!DOCTYPE e SYSTEM "e.dtd"><e>1</e>';
    const rules = { ...options.rules, 'xml/external-dtd': 'off' };
    reads(`${whole}«xml/syntax»<!DOCTYPE e SYSTEM "e.${whole}`, ['1', '1'], { select: '/e', options: { rules } });
  });

  it('stays so in both lanes if that was a guess at the limit, and it does end', () => {
    const text = '<a/><a><a éid="1"/><a id="2"/><a><a><a>x</a><id id="2"/><a id="1">x</a></a><a>x</a></a></a><a/></a>';
    const { codes } = readEveryWay(text, { select: '/r/a', options: { ...options, limits: { recordSize: 80 } } });
    expect(codes).to.include('xml/unclosed-element');
  });

  it('goes by no earlier root where it is cut before its own', () => {
    reads('<e>1</e>\n«input/truncated»<!-- a\n<e>2</e>', ['1'], { select: '/e', options });
    reads('<e>1</e>\n«xml/syntax»<!-- a\n<?xml version="1.0"?><e>2</e>', ['1', '2'], { select: '/e', options });
  });

  it('is not run together with the next by the end of its CDATA section', () => {
    const glued = `${UNCLOSED}<e><![CDATA[a<e><![CDATA[b]]></e>`;
    const { rejected } = reads(`<e>1</e>${glued}`, ['1', 'b'], { select: '/e', options });
    expect(rejected[0].text).to.equal('<e><![CDATA[a');
    reads(`${glued}<e>c</e>«input/truncated»<e>d`, ['b', 'c'], { select: '/e', options });
  });

  it('is not assumed of a section that quotes a document', () => {
    const quoted = '<e><![CDATA[a]]></e>';
    for (const closer of [']]]]><![CDATA[>', ']]>]]&gt;<![CDATA[']) {
      const event = `<e><![CDATA[${quoted.replace(']]>', closer)}]]></e>`;
      reads(event.repeat(3), [quoted, quoted, quoted], { select: '/e', options });
    }
    reads('<e><![CDATA[<e><![CDATA[a]]></e>', ['<e><![CDATA[a'], { select: '/e' });
    reads('<e>«input/truncated»<![CDATA[<e>1</e><e>2', [], { select: '/e' });
  });

  it('is not assumed of a root that holds its like, or a pasted document', () => {
    reads('<e>\n<e>1</e>\n</e>\n<e>\n<e>2</e>\n</e>', [{ e: '1' }, { e: '2' }], { select: '/e', options });
    reads('«input/truncated»<e>\n  <e>1</e>\n  <e>2</e>', [], { select: '/e' });
    reads('«input/truncated»<e>\n<e>1</e>\n<e>2</e>', ['1', '2']);
    reads('<d><i>«xml/syntax»<?xml version="1.0"?><d/></i><i>2</i></d>', ['2']);
    reads(`<r>${'«xml/syntax»<?xml version="1.0"?><i>1</i>'.repeat(3)}</r>`, ['1', '1', '1']);
  });
});

describe('a duplicate attribute', () => {
  const TWICE = '«xml/duplicate-attribute»';
  const options = { rules: { 'xml/duplicate-attribute': 'warning' } };

  it('has its last value where the rule is lowered', () => {
    const input = `<r k="1" ${TWICE}k="2"><i a="1" b="x" ${TWICE}a="2" ${TWICE}a="&lt;"><n c="1" ${TWICE}c="2"/></i></r>`;
    const { nodes } = reads(input, [{ '@a': '<', '@b': 'x', n: { '@c': '2' } }], { options });
    expect(nodes[0].ancestors[0].attributes).to.deep.equal({ k: '2' });
    reads(`<r xmlns:p="u" xmlns:q="u"><i p:a="1" ${TWICE}q:a="2"/></r>`, [{ '@q:a': '2' }], { options });
  });

  it('hides no other fault of its tag', () => {
    reads(`<r><i a="1" ${TWICE}a="2" b=«xml/syntax»3/></r>`, [], { options });
  });
});

describe('a large XML record', () => {
  it('may be as deep as limits.depth allows', () => {
    const input = `<r>${'<a>'.repeat(20_000)}x${'</a>'.repeat(20_000)}</r>`;
    let [value] = sorted(eventsOf([input], modelOf(), { limits: { depth: 30_000 } })).values;
    let depth = 1;
    for (; value !== 'x'; value = value.a) depth++;
    expect(depth).to.equal(20_000);
  });

  it('may be dense with references and line breaks', () => {
    const [written, count] = ['&#120;\n', 3000];
    reads(`<r><i a="${written.repeat(count)}">${written.repeat(count)}</i></r>`, [
      { '@a': 'x '.repeat(count), '#text': 'x\n'.repeat(count) },
    ]);
  });

  it('is whole, though its tree is built only once its end has been seen', () => {
    const text = 'x'.repeat(100_000);
    const { values, codes } = sorted(eventsOf([`<r><i>&${`<n>${text}</n>`.repeat(50)}</i><i/></r>`], modelOf()));
    expect(codes).to.deep.equal(['model/mixed-content', 'xml/bare-ampersand']);
    expect(values).to.deep.equal([{ n: Array(50).fill(text), '#text': '&' }, '']);
  });
});
