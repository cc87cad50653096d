import { expect } from 'chai';
import fc from 'fast-check';
import { pretty } from '../../src/report/index.js';
import { DiagnosticGroups } from '../../src/report/diagnostic-groups.js';
import { widthOf } from '../../src/report/cell-width.js';
import { at, bare, FIRST_USE, lines, memorySink, PRICE, summary, written } from './support.js';

const show = (events, options = {}) => written((sink) => pretty(sink, { color: false, width: 80, ...options }), events);
const many = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const framesIn = (text) => text.match(/^\w+\[/gm).length;

/** The excerpt's line and the carets' line, without their margin. */
function underline(before, culprit, after, options = {}) {
  const highlight = { start: before.length, end: before.length + culprit.length };
  const text = show([bare({ excerpt: before + culprit + after, highlight })], options);
  return text
    .split('\n')
    .slice(3, 5)
    .map((line) => line.slice(8));
}

describe('pretty', () => {
  describe('in a narrow window', () => {
    it('wraps the headline and the hint between words, and moves the record below its place', () => {
      expect(show([PRICE], { width: 44 })).to.equal(
        lines(
          'error[model/type]: price must be a number,',
          '  found "12,50"',
          '   --> feed.xml:88412:12',
          '       14,736th "product" record, /price',
          '      |',
          '88412 |     <price>12,50</price>',
          '      |            ^^^^^',
          'hint: write the decimal mark as a point, or',
          '  convert it in a handler',
          '',
        ),
      );
    });

    it('keeps every word of a headline whole, and every line within the width', () => {
      const word = fc.string({ unit: fc.constantFrom('a', '名', '😀', 'e\u0301'), minLength: 1, maxLength: 9 });
      fc.assert(
        fc.property(fc.array(word, { maxLength: 20 }), fc.integer({ min: 40, max: 80 }), (words, width) => {
          const message = words.join(' ');
          const [headline] = show([bare({ message })], { width }).split('\n   -->');
          expect(headline.replaceAll('\n  ', ' ')).to.equal(`error[xml/syntax]: ${message}`);
          for (const line of headline.split('\n')) expect(widthOf(line)).to.be.at.most(width);
        }),
        { seed: 1 },
      );
    });

    it('starts no line with a workflow command', () => {
      expect(show([bare({ message: `${'a'.repeat(20)} ::error::x` })], { width: 40 })).to.contain('\n  \\u003a:error');
    });

    it("follows a terminal's width, and wraps nothing in a pipe", () => {
      const message = 'word '.repeat(30).trim();
      const [terminal, pipe] = [memorySink({ columns: 60 }), memorySink()];
      for (const sink of [terminal, pipe]) pretty(sink, { color: false }).diagnostic(bare({ message }));
      expect(terminal.text.split('\n')[0]).to.have.length(58);
      expect(pipe.text).to.contain(message);
    });
  });

  describe('a frame', () => {
    it('shows the message, place, record, excerpt and hint', () => {
      expect(show([PRICE])).to.equal(
        lines(
          'error[model/type]: price must be a number, found "12,50"',
          '   --> feed.xml:88412:12   14,736th "product" record, /price',
          '      |',
          '88412 |     <price>12,50</price>',
          '      |            ^^^^^',
          'hint: write the decimal mark as a point, or convert it in a handler',
          '',
        ),
      );
    });

    it('leaves out what the diagnostic lacks', () => {
      expect(show([bare()])).to.equal(lines('error[xml/syntax]: wrong', '   --> a.xml:1:1', ''));
    });

    it('shows related places, and widens its margin for a long line number', () => {
      expect(show([bare({ location: at(1234567, 1), excerpt: '<a>', related: [FIRST_USE] })])).to.equal(
        lines(
          'error[xml/syntax]: wrong',
          '     --> a.xml:1234567:1',
          '        |',
          '1234567 | <a>',
          'note: it is first used here',
          '     --> old.xml:7:3',
          '',
        ),
      );
    });

    for (const [name, before, cells] of [
      ['CJK', '名前', 4],
      ['half-width kana', 'ｶﾞ', 2],
      ['an emoji', '😀', 2],
      ['a joined emoji', '👩‍👩‍👧', 2],
      ['a flag', '🇯🇵', 2],
      ['a symbol shown as an emoji', '❤️', 2],
      ['a symbol shown as text', '©', 1],
      ['a combining accent', 'e\u0301', 1],
      ['decomposed Hangul', '한'.normalize('NFD'), 2],
    ] as const) {
      it(`puts carets right after and under ${name}`, () => {
        expect(underline(before, before, '!')).to.eql([`${before}${before}!`, ' '.repeat(cells) + '^'.repeat(cells)]);
      });
    }

    it('puts carets right after tabs and escapes', () => {
      expect(underline('\ta\x1b', '\x02', 'b')).to.eql(['    a\\u001b\\u0002b', '           ^^^^^^']);
    });

    it('marks the end of a line with one caret', () => {
      expect(underline('[1,', '', '')).to.eql(['[1,', '   ^']);
    });

    it('windows a long line around the culprit', () => {
      expect(underline('a'.repeat(99), 'BAD', 'z'.repeat(99), { width: 40 })).to.eql([
        '…aaaaaaaaaaaaaaBADzzzzzzzzzzzzz…',
        '               ^^^',
      ]);
    });

    it('cuts a long culprit', () => {
      expect(underline('<a>', 'x'.repeat(99), '</a>', { width: 40 })).to.eql([
        '<a>xxxxxxxxxxxxxxxxxxxxxxxx…</a>',
        '   ^^^^^^^^^^^^^^^^^^^^^^^^^',
      ]);
    });

    it('keeps any excerpt and its carets within the width', () => {
      const text = fc.string({
        unit: fc.constantFrom('a', '名', '😀', '\t', '\x1b', 'e\u0301'),
        maxLength: 60,
        size: 'max',
      });
      fc.assert(
        fc.property(text, text, text, fc.integer({ min: 40, max: 100 }), (before, culprit, after, width) => {
          for (const line of underline(`<${before}`, culprit, after, { width })) {
            expect(widthOf(line)).to.be.at.most(width - 8);
          }
        }),
      );
    });

    it('cuts a message and a path of any length', () => {
      expect(show([bare({ message: 'm'.repeat(1e6), path: '/'.repeat(1e6) })])).to.have.length.below(1000);
    });
  });

  describe('the close', () => {
    it('is silent for a clean input', () => {
      expect(show([summary(5)])).to.equal('');
    });

    it('tells of records that were rejected in silence', () => {
      expect(show([summary(1, 2)])).to.equal('1 record read, 2 rejected\n');
    });

    it('counts by code and path, the most serious first, with the items of a list as one path', () => {
      const tags = many(1200, (i) => bare({ code: 'a/tag', severity: 'warning', path: `/tags/${i}` }));
      expect(show([...tags, PRICE, summary(14735, 1)], { maxRepeats: 0 })).to.equal(
        lines(
          'code        path     count  first at',
          'model/type  /price       1  feed.xml:88412:12',
          'a/tag       /tags/*  1,200  a.xml:1:1',
          '',
          '14,735 records read, 1 rejected; 1 error, 1,200 warnings (1,201 not shown)',
        ),
      );
    });

    it('fits the table to the width', () => {
      const long = bare({ source: `${'folder/'.repeat(9)}a.xml`, path: '/名前'.repeat(9) });
      expect(show([long, long, summary()], { maxRepeats: 0, width: 50 }).split('\n').slice(0, 2)).to.eql([
        'code        path            count  first at',
        'xml/syntax  …前/名前/名前       2  …lder/a.xml:1:1',
      ]);
    });

    it('comes with a fatal fault, as no end follows', () => {
      expect(show([bare({ severity: 'fatal' })])).to.equal(
        lines('fatal[xml/syntax]: wrong', '   --> a.xml:1:1', '', '1 fatal fault'),
      );
    });

    it('waits for close() under keepOpen, adds up the reads, and comes once', () => {
      const sink = memorySink();
      const reporter = pretty(sink, { color: false, keepOpen: true });
      reporter.end(summary(2, 1));
      reporter.end(summary(3, 1));
      expect(sink.text).to.equal('');
      reporter.close();
      reporter.close();
      expect(sink.text).to.equal('5 records read, 2 rejected\n');
    });

    it('starts afresh for the next read', () => {
      expect(show([PRICE, summary(1, 1), PRICE, summary(1, 1)])).to.equal(show([PRICE, summary(1, 1)]).repeat(2));
    });
  });

  describe('a flood', () => {
    it('of one fault is two frames and a count, on one screen', () => {
      const text = show([...many(100_000, () => PRICE), summary(0, 100_000)]);
      expect(text).to.equal(
        show([PRICE]).repeat(2) +
          lines(
            'code        path      count  first at',
            'model/type  /price  100,000  feed.xml:88412:12',
            '',
            '0 records read, 100,000 rejected; 100,000 errors (99,998 not shown)',
          ),
      );
    });

    it('at ever new paths is ten frames and a short table', () => {
      const text = show([...many(5000, (i) => bare({ path: `/key${i}` })), summary()]);
      expect(framesIn(text)).to.equal(10);
      expect(text)
        .to.match(/xml\/syntax +\(other paths\) +4,950/)
        .and.include('and 39 other diagnostics');
      expect(text.slice(text.indexOf('code ')).split('\n')).to.have.length.below(24);
    });

    it('hides no new code, fatal fault or verbose message', () => {
      const flood = many(50, (i) => bare({ path: `/key${i}` }));
      const text = show([...flood, PRICE, bare({ severity: 'verbose' }), bare({ severity: 'fatal' })]);
      expect(framesIn(text)).to.equal(13);
    });

    it('of ever new codes and paths is counted in bounded memory', () => {
      const counts = new DiagnosticGroups();
      for (let i = 0; i < 20_000; i++) counts.add(bare({ code: `own/${i}`, path: `/key${i}` }));
      expect(counts.groups()).to.have.length.below(200);
      expect(counts.groups().reduce((sum, { count }) => sum + count, 0)).to.equal(20_000);
    });
  });

  describe('colour', () => {
    const original = process.env;
    afterEach(() => (process.env = original));

    for (const [env, isTTY, expected] of [
      [{}, true, true],
      [{}, false, false],
      [{ NO_COLOR: '1' }, true, false],
      [{ NO_COLOR: '' }, true, true],
      [{ TERM: 'dumb' }, true, false],
      [{ FORCE_COLOR: '1', NO_COLOR: '1' }, false, true],
      [{ FORCE_COLOR: '0' }, true, false],
    ] as const) {
      it(`is ${expected ? 'on' : 'off'} with ${JSON.stringify(env)} ${isTTY ? 'on' : 'off'} a terminal`, () => {
        process.env = env;
        const sink = memorySink({ isTTY });
        pretty(sink).diagnostic(PRICE);
        expect(sink.text.includes('\x1b[1;31merror[model/type]\x1b[0m')).to.equal(expected);
      });
    }
  });

  it('counts records from 1, in words that no type can turn into a place', () => {
    const subjectOf = (type, index) => /:1:1 {3}(.*)/.exec(written(pretty, [bare({ record: { type, index } })]))[1];
    expect(subjectOf('line', 1)).to.equal('2nd "line" record');
    expect([0, 2, 3, 10, 112, 1020].map((index) => subjectOf('record', index))).to.eql(
      ['1st', '3rd', '4th', '11th', '113th', '1,021st'].map((ordinal) => `${ordinal} record`),
    );
  });
});
