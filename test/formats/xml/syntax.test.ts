import { expect } from 'chai';
import { readEveryWay, reads } from '../../support/reading.js';

/** One broken record between two good ones. */
const between = (record) => reads(`<r><i>1</i>${record}<i>3</i></r>`, ['1', '3'], { select: '/r/i' });

describe('XML text', () => {
  it('replaces references once, and joins text across comments and CDATA', () => {
    reads('<r><i>&#38;lt; &quot;<!----><?p?><![CDATA[&lt;]]]]>&#x1F600;</i></r>', ['&lt; "&lt;]]😀']);
  });

  it('makes line ends LF, and white space in an attribute a space, unless they are references', () => {
    reads('<r><i a="\t\r\n&#9;">\r\r\n&#13;<![CDATA[\r\n]]></i></r>', [{ '@a': '  \t', '#text': '\n\n\r\n' }]);
  });

  it('reads the text before a tag, whatever the attributes of that tag are like', () => {
    reads('<r>«model/mixed-content»<i>&lt;\r<b k="v"/></i></r>', [{ b: { '@k': 'v' }, '#text': '<\n' }]);
  });

  it('takes names past U+FFFF, and space around =', () => {
    reads(`<r><𐌰 𐌱 =\n'1'><é/></𐌰 ></r>`, [{ '@𐌱': '1', é: '' }]);
  });

  it('treats the names of Object.prototype as any other', () => {
    const { values } = readEveryWay('<r><i><constructor>1</constructor><__proto__>2</__proto__><__proto__/></i></r>');
    expect(JSON.stringify(values)).to.equal('[{"constructor":"1","__proto__":["2",""]}]');
  });

  it('keeps white space that is all of a text, and drops that between children', () => {
    reads('<r><i a="1"> </i><i>\n <b/>\n</i>«model/mixed-content»<i>x<b/> </i></r>', [
      { '@a': '1', '#text': ' ' },
      { b: '' },
      { b: '', '#text': 'x ' },
    ]);
  });
});

describe('XML repairs', () => {
  it('keeps a bare ampersand, whatever follows it', () => {
    const mark = '«xml/bare-ampersand»';
    reads(`<r><i a="${mark}&" b='${mark}&x=1'>${mark}&${mark}&amp ${mark}&#${mark}&</i></r>`, [
      { '@a': '&', '@b': '&x=1', '#text': '&&amp &#&' },
    ]);
  });

  it('finds no fault with an ampersand in CDATA, a comment or an instruction', () => {
    reads('<r><i><![CDATA[&]]><!-- & --><?p & ?></i></r>', ['&']);
  });

  it('reads the entities of HTML, unless the document or the options define them', () => {
    const input = '<!DOCTYPE r [<!ENTITY euro "EUR">]><r><i>«xml/html-entity»&nbsp;&euro;&copy;</i></r>';
    reads(input, ['\u00a0EUR<c>'], { options: { entities: { copy: '<c>' } } });
  });

  it('keeps an illegal character, written or referred to', () => {
    const mark = '«xml/illegal-character»';
    reads(`<r><i a="${mark}\x01">${mark}&#0;<![CDATA[${mark}\uffff]]></i><!--${mark}\x1b--></r>`, [
      { '@a': '\x01', '#text': '\0\uffff' },
    ]);
  });

  it('honours a declaration that is not first', () => {
    const input = Buffer.from('<!-- x -->\n<?xml version="1.0" encoding="koi8-r"?><r><i>\xc4\xc1</i></r>', 'latin1');
    expect(readEveryWay(input)).to.deep.include({ values: ['да'], codes: ['xml/misplaced-declaration'] });
  });

  it('reads documents one after another, each with its own entities', () => {
    const first = '<!DOCTYPE d [<!ENTITY e "1">]><d>&e;</d>';
    reads(`${first}\n\ufeff«xml/multiple-roots»<d>«xml/undefined-entity»&e;</d>«xml/multiple-roots»<d/>`, ['1', ''], {
      select: '/d',
    });
  });

  it('warns where a later document names another encoding', () => {
    const input = '<d/>«xml/multiple-roots»«input/encoding»<?xml version="1.0" encoding="koi8-r"?><d/>';
    reads(input, ['', ''], { select: '/d' });
  });

  it('matches an unbound prefix as written', () => {
    reads('<r>«xml/unbound-prefix»<g:i «xml/unbound-prefix»h:a="1"/></r>', [{ '@h:a': '1' }], { select: '/r/g:i' });
  });
});

describe('XML faults', () => {
  const broken = {
    '< in an attribute': '<i a="x«xml/syntax»<i>y</i>"/>',
    ']]> in text': '<i>a«xml/syntax»]]></i>',
    'a space after <': '«xml/syntax»< i>2</i>',
    'a space after </': '<i>2«xml/syntax»</ i>',
    'a comparison in text': '<i>a «xml/syntax»< b and c > d</i>',
    '< before a digit': '<i>«xml/syntax»<3</i>',
    'CDATA in lower case': '<i>«xml/syntax»<![cdata[<i>x</i>]]></i>',
    'an unknown declaration': '<i>«xml/syntax»<!FOO></i>',
    'a capital X in a reference': '<i>«xml/syntax»&#X41;</i>',
    'a reference past Unicode': '<i>«xml/syntax»&#x110000;</i>',
    'two dashes in a comment': '<i><!-- a «xml/syntax»-- b --></i>',
    'a declaration in an element': '<i>«xml/syntax»<?xml version="1.0"?></i>',
    'a document type in an element': '<i>«xml/syntax»<!DOCTYPE i></i>',
    'an attribute with no quotes': '<i a=«xml/syntax»1 b="2"/>',
    'an attribute with no value': '<i «xml/syntax»checked>2</i>',
    'attributes with no space between': '<i a="1"«xml/syntax»b="2"/>',
    'a quote that runs into the next attribute': '<i a=«xml/syntax»"1 b="2"/>',
    'a quote that runs to the end of the input': "<i a=«xml/syntax»'1><n/></i>",
    'a start tag with no >': '<i>«xml/syntax»<n a="1"</n></i>',
    'an end tag with no >': '<i>2«xml/syntax»</i',
    'an ampersand in a tag': '<i «xml/syntax»&a="1"/>',
    'two colons in a name': '<i>«xml/syntax»<a:b:c/></i>',
    'the prefix xml bound to another namespace': '<i «xml/syntax»xmlns:xml="u"/>',
    'the prefix xmlns declared': '<i «xml/syntax»xmlns:xmlns="u"/>',
    'a prefix bound to nothing': '<i «xml/syntax»xmlns:a=""/>',
    'a duplicate attribute': '<i a="1" b="2" «xml/duplicate-attribute»a="3"/>',
    'one attribute under two prefixes': '<i xmlns:a="u" xmlns:b="u" a:x="1" «xml/duplicate-attribute»b:x="2"/>',
    'a stray end tag': '<i>«xml/unexpected-end-tag»</b></i>',
    'a stray end tag with the name of the root': '<i><n>«xml/unexpected-end-tag»</r><b/></n></i>',
    'an end tag in the wrong case': '<i>2«xml/unexpected-end-tag»</I>',
    'a misspelt end tag': '<i><name>x«xml/unexpected-end-tag»</nmae></i>',
    'elements that overlap': '<i><a>«xml/unclosed-element»<b></a></b></i>',
  };
  for (const [name, record] of Object.entries(broken)) {
    it(`loses one record to ${name}`, () => {
      expect(between(record).rejected.map(({ text }) => text)).to.deep.equal([record.replace(/«.*?»/, '')]);
    });
  }

  it('reports each undefined entity of a record', () => {
    between('<i>«xml/undefined-entity»&a; «xml/undefined-entity»&b;</i>');
  });

  it('reports faults outside the records, and reads on', () => {
    const input =
      '<r><t a=«xml/syntax»1>«xml/bare-ampersand»&</t>«xml/unexpected-end-tag»</x><i>1</i></r>«xml/syntax»junk';
    expect(reads(input, ['1'], { select: '/r/i' }).summary).to.include({ ok: false, rejected: 0 });
  });

  it('reads only the first document type', () => {
    reads('<!DOCTYPE r [<!ENTITY e "1">]>«xml/syntax»<!DOCTYPE r [<!ATTLIST i a CDATA "2">]><r><i>&e;</i></r>', ['1']);
  });

  it('blames an ancestor that is never closed at its start tag, however far back', () => {
    const input = `<r>«xml/unclosed-element»<g>${'<i/>\n'.repeat(5000)}</r>`;
    expect(reads(input, Array(5000).fill(''), { select: '//i' }).diagnostics[0].excerpt).to.equal('<r><g>');
  });

  it('keeps the namespaces of an ancestor whose tag is broken', () => {
    const input = '<r a="1" «xml/duplicate-attribute»a="2" xmlns:p="u"><p:i>1</p:i></r>';
    reads(input, ['1'], { select: '//q:i', options: { namespaces: { q: 'u' } } });
  });

  it('blames a cut-off input on what is still open', () => {
    reads('«input/truncated»<r><i>1</i>', ['1']);
    reads('<r><i>«input/truncated»<b>x&am', []);
    reads('<r><i>«input/truncated»<![CDATA[<i>1</i></r>', []);
    reads('<r><i/></r>«input/truncated»<!-- x', ['']);
    reads('<?xml version="1.0"?>«input/truncated»', []);
    reads('<r>«input/truncated»<i>«xml/unexpected-end-tag»</b>', []);
  });
});
