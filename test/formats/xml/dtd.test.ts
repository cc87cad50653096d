import { expect } from 'chai';
import { z } from 'zod';
import { readEveryWay, reads } from '../../support/reading.js';

const withSubset = (subset, body) => `<!DOCTYPE r [${subset}]><r>${body}</r>`;

describe('the internal subset', () => {
  it('defines entities, of which the first declaration holds', () => {
    reads(withSubset('<!ENTITY a "1&b;"><!ENTITY b "&#38;#60;"><!ENTITY a "2">', '<i k="&a;">&a;</i>'), [
      { '@k': '1<', '#text': '1<' },
    ]);
  });

  it('reads the markup of an entity in place, and blames the reference for it', () => {
    const subset = `<!ENTITY p "x<n k='1'>y<b/></n>z"><!ENTITY bad "<n>">`;
    reads(withSubset(subset, '«model/mixed-content»<i>a«model/mixed-content»&p;b</i><i>«xml/syntax»&bad;</i>'), [
      { n: { '@k': '1', b: '', '#text': 'y' }, '#text': 'axzb' },
    ]);
    const schema = z.object({ n: z.object({ '#xml': z.string(), k: z.number() }) });
    reads(
      withSubset(
        subset.replace(/x<|z"/g, (part) => part.replace(/[xz]/, '')),
        '<i>&p;</i>',
      ),
      [{ n: { '#xml': 'y<b/>', k: 1 } }],
      { schema },
    );
  });

  it('reads CDATA in an entity, and refuses a < there that starts nothing', () => {
    reads(withSubset('<!ENTITY c "<![CDATA[<x>]]>"><!ENTITY l "a < b<c/>">', '<i>&c;</i><i>«xml/syntax»&l;</i>'), [
      '<x>',
    ]);
  });

  it('names a parameter entity that is not declared, which is a fault in a standalone document', () => {
    reads(withSubset('«xml/external-dtd»%p;', '<i/>'), ['']);
    reads(`<?xml version="1.0" standalone="yes"?>${withSubset('«xml/syntax»%p;', '<i/>')}`, ['']);
  });

  it('finds records in an entity', () => {
    reads(withSubset('<!ENTITY two "<i>1</i><i>2</i>">', '&two;'), ['1', '2']);
  });

  it('refuses an entity that holds itself', () => {
    reads(withSubset('<!ENTITY a "&b;"><!ENTITY b "&a;">', '<i>«xml/syntax»&a;</i><i/>'), ['']);
  });

  it('gives defaults to attributes, and collapses the spaces of those that are tokens', () => {
    const subset =
      '<!ATTLIST i a CDATA " 1 " b NMTOKENS #IMPLIED c (x|y) "x" xmlns:p CDATA #FIXED "u"><!ATTLIST i a CDATA "2">';
    reads(withSubset(subset, '<i b="  m   n " c="y" p:d=""/>'), [{ '@a': ' 1 ', '@b': 'm n', '@c': 'y', '@p:d': '' }]);
  });

  it('reads declarations from a parameter entity', () => {
    reads(withSubset(`<!ENTITY % d "<!ENTITY a '1'>">%d;`, '<i>&a;</i>'), ['1']);
  });

  it('ignores declarations after a parameter entity that it does not load', () => {
    reads(withSubset('<!ENTITY % d SYSTEM "d.ent">«xml/external-dtd»%d;<!ATTLIST i a CDATA "1">', '<i/>'), ['']);
  });

  it('names an external DTD, and lets the options stand in for an external entity', () => {
    const input = '<!DOCTYPE r «xml/external-dtd»PUBLIC "-//x" "r.dtd" [<!ENTITY x SYSTEM "x.txt">]><r><i>&x;</i></r>';
    expect(reads(input, ['given'], { options: { entities: { x: 'given' } } }).diagnostics[0].message).to.contain(
      '"r.dtd"',
    );
  });

  it('checks content models and notations, and is not misled by quotes and brackets in comments', () => {
    const subset = `<!-- ]> ' --><?p ]> " ?><!ELEMENT r ((a|b)+,(c,d?)*)><!ELEMENT a (#PCDATA|b)*><!NOTATION n PUBLIC "p">`;
    reads(withSubset(`${subset}<!ENTITY u SYSTEM "u" NDATA n><!ATTLIST a t NOTATION (n) #IMPLIED>`, '<i/>'), ['']);
  });

  const malformed = [
    '<!ELEMENT a (b,c«xml/syntax»|d)>',
    '<!ELEMENT a (#PCDATA|b)«xml/syntax»>',
    '<!ATTLIST a b «xml/syntax»TEXT #IMPLIED>',
    '<!ENTITY «xml/syntax»a:b "x">',
    '<!ENTITY a "«xml/syntax»%b;">',
    '«xml/syntax»<!entity a "x">',
  ];
  for (const declaration of malformed) {
    it(`reads on after ${declaration.replace(/«.*»/, '')}`, () => {
      reads(withSubset(`${declaration}<!ENTITY e "1">`, '<i>&e;</i>'), ['1']);
    });
  }

  it('reads the document after a document type that lacks its end', () => {
    reads('<!DOCTYPE r [<!ENTITY e "1">«xml/syntax»<r><i>&e;</i></r>', ['1']);
  });
});

describe('entity expansion', () => {
  const tower = (first, height, width) =>
    `<!ENTITY e0 "${first}">` +
    Array.from({ length: height }, (_, i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(width)}">`).join('');
  const limits = { entityExpansion: 1000 };

  for (const first of ['ha', '', '<b/>']) {
    it(`is refused where entities multiply "${first}"`, () => {
      const input = withSubset(tower(first, 8, 10), '<i>«limit/entity-expansion»&e8;</i>');
      expect(reads(input, [], { options: { limits } }).diagnostics[0].message).to.contain('limits.entityExpansion');
    });
  }

  it('is free up to a hundred times the input, and for predefined references', () => {
    reads(withSubset(tower('ha', 1, 10), `<i>${'&e1;&lt;'.repeat(200)}</i>`), [`${'ha'.repeat(10)}<`.repeat(200)], {
      options: { limits },
    });
  });

  it('cannot make a record larger than recordSize', () => {
    const input = withSubset(tower('ha', 2, 10), '<i>«limit/record-size»&e2;</i>');
    reads(input, [], { options: { limits: { recordSize: 300 } } });
  });

  it('is refused where entities nest too deep for the stack', () => {
    const { codes } = readEveryWay(withSubset(tower('x', 600, 1).replace(/&e\d+;/g, '<a>$&</a>'), '<i>&e600;</i>'));
    expect(codes).to.deep.equal(['limit/depth']);
  });
});
