import { expect } from 'chai';
import { github, json, short } from '../../src/report/index.js';
import { stringifier } from '../../src/report/stringify.js';
import { bare, FIRST_USE, lines, PRICE, summary, written } from './support.js';

describe('short', () => {
  it('writes one line for each diagnostic, and nothing at the end', () => {
    expect(written(short, [PRICE, bare({ severity: 'info' }), summary()])).to.equal(
      lines(
        'feed.xml:88412:12: error model/type: price must be a number, found "12,50"',
        'a.xml:1:1: info xml/syntax: wrong',
      ),
    );
  });
});

describe('json', () => {
  it('writes each diagnostic whole, one a line', () => {
    expect(written(json, [PRICE, bare(), summary()])).to.equal(lines(JSON.stringify(PRICE), JSON.stringify(bare())));
  });

  it('writes a bigint with its digits', () => {
    expect(written(json, [bare({ value: [2n ** 64n] })])).to.include('"value":[18446744073709551616]');
  });

  it('writes all else as JSON.stringify does, also once it has seen a bigint', () => {
    const stringify = stringifier();
    const value = { ...JSON.parse('{"__proto__":1}'), at: new Date(0), gone: undefined, list: [undefined, NaN, '"\n'] };
    expect([stringify(undefined), stringify(-1n), stringify(value)]).to.eql(['null', '-1', JSON.stringify(value)]);
  });
});

describe('github', () => {
  it('annotates the culprit, with related places and the hint', () => {
    expect(written(github, [{ ...PRICE, hint: 'mend it', related: [FIRST_USE] }])).to.equal(
      '::error file=feed.xml,line=88412,col=12,endColumn=16,title=model/type::price must be a number, found "12,50"' +
        '%0Anote: it is first used here (old.xml:7:3)%0Ahint: mend it\n',
    );
  });

  it('has a command for each severity', () => {
    const all = (['verbose', 'info', 'warning', 'error', 'fatal'] as const).map((severity) => bare({ severity }));
    expect(written(github, all).match(/^::\w+/gm)).to.eql(['::debug', '::notice', '::warning', '::error', '::error']);
  });

  it('escapes what the runner would take for syntax', () => {
    expect(written(github, [bare({ source: 'a,line=9::b.xml', message: '100%0A' })])).to.equal(
      '::error file=a%2Cline=9%3A%3Ab.xml,line=1,col=1,title=xml/syntax::100%250A\n',
    );
  });
});
