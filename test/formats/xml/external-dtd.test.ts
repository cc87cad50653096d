import { expect } from 'chai';
import { readEveryWay, reads } from '../../support/reading.js';

const DOCTYPE = '<!DOCTYPE r SYSTEM "r.dtd">';
const withDtd = (dtd, input, values) => reads(input, values, { options: { dtd } });

const BIBLIOGRAPHY = `\ufeff<?xml version="1.0" encoding="ISO-8859-1"?>\r
<!-- it's 100% plain -->\r
<!ENTITY % field "author|title">
<!ENTITY % common 'key CDATA #REQUIRED kind (a|b) "a"'>
<!ELEMENT r (article)*>
<!ELEMENT article (%field;)*>
<!ELEMENT title (#PCDATA|%field;)*>
<!ATTLIST article %common; note CDATA "5% > %none;">
<!ENTITY uuml "&#252;" ><!-- small u -->`;

describe('an external DTD that is given', () => {
  it('is a TypeError if it is a path', () => {
    expect(() => reads('<r/>', [], { options: { dtd: 'data/dblp.dtd' } })).to.throw(
      TypeError,
      /text of a DTD, found "data/,
    );
  });

  const article = '<article key="1"><author>M&uuml;ller</author></article>';
  const value = { '@key': '1', '@kind': 'a', '@note': '5% > %none;', author: 'Müller' };

  it('gives entities and defaults, with parameter entities inside its declarations', () => {
    withDtd(BIBLIOGRAPHY, `${DOCTYPE}<r>${article}${article}</r>`, [value, value]);
  });

  it('serves each document, whether it names a DTD or not', () => {
    const root = `<r>${article}</r>`;
    const input = ['', '', DOCTYPE, DOCTYPE, '<!DOCTYPE r>', ''].map((head) => head + root).join('\n');
    const options = { dtd: BIBLIOGRAPHY, rules: { 'xml/multiple-roots': 'off' } };
    reads(input, Array(6).fill(value), { options });
    reads(article, [value], { select: '/*', options });
  });

  it('comes after the internal subset, which may choose its sections', () => {
    const dtd = `<!ENTITY % draft "IGNORE"><!ENTITY own "outer">
      <![ %draft; [ <![INCLUDE[ <!ENTITY state "draft"> ]]> ]]>
      <![IGNORE[ <![ not read ]]> <!ENTITY state "never"> ]]><!ENTITY state "final">`;
    const body = '<r><i>&own; &state;</i></r>';
    withDtd(dtd, DOCTYPE + body, ['outer final']);
    withDtd(dtd, `<!DOCTYPE r SYSTEM "r.dtd" [<!ENTITY % draft "INCLUDE"><!ENTITY own "inner">]>${body}`, [
      'inner draft',
    ]);
  });

  it('has parameter entities in the values of entities', () => {
    const dtd = `<!ENTITY % q '"&#945;"'><!ENTITY % name "a"><!ENTITY %name; "(%q;)">`;
    withDtd(dtd, `${DOCTYPE}<r><i>&a;</i></r>`, ['("α")']);
  });

  it('never has what it names fetched, and is read on after that', () => {
    const dtd = '<!ENTITY % more SYSTEM "more.ent">%more;<!ATTLIST i %theirs;><!ENTITY a "b">';
    const { diagnostics } = withDtd(dtd, '<!DOCTYPE r «xml/external-dtd»SYSTEM "r.dtd"><r><i>&a;</i></r>', ['b']);
    expect(diagnostics[0].message).to.contain('more.ent');
  });

  it('has its faults blamed on its name, with their line, and each costs one declaration', () => {
    const faulty = [
      '<!ELEMENT i (a,)>',
      '<!ATTLIST i %none;>',
      '%none;',
      '<![MAYBE[ ]]>',
      '<![INCLUDE[',
      '<!ENTITY % a "&#37;a;">%a;',
    ];
    for (const declaration of faulty) {
      const input = '<!DOCTYPE r «xml/syntax»SYSTEM "r.dtd"><r><i>&b;</i></r>';
      const { diagnostics } = withDtd(`\n${declaration}<!ENTITY b "c">`, input, ['c']);
      if (!declaration.endsWith('%a;')) expect(diagnostics[0].message).to.contain('line 2 of the DTD');
    }
  });

  it('is held to the limits on entities', () => {
    const laughs = (sign, mark) =>
      Array.from(
        { length: 12 },
        (_, i) => `<!ENTITY ${sign} e${i} "${i ? `${mark}e${i - 1};`.repeat(10) : ' '}">`,
      ).join('');
    const bombs = [laughs('', '&'), laughs('%', '%'), `${laughs('%', '&#37;')}<!ELEMENT r %e11; ANY>`];
    for (const dtd of bombs) {
      const options = { dtd, limits: { entityExpansion: 10_000 } };
      expect(readEveryWay(`${DOCTYPE}<r><i>&e11;</i></r>`, { options }).codes).to.eql(['limit/entity-expansion']);
    }
  });
});

describe('an external DTD that is not given', () => {
  it('is asked for by the hints', () => {
    const { diagnostics } = readEveryWay(`${DOCTYPE}<r><i>&uuml;&own;</i></r>`);
    expect(diagnostics.map(({ hint }) => hint.includes('dtd option'))).to.eql([true, true, true]);
  });
});
