import { expect } from 'chai';
import { gzipSync } from 'node:zlib';
import { z } from 'zod';
import { CATALOGUE, CODES } from '../../src/diagnostics/catalogue/index.js';
import { defineModel, read } from '../../src/index.js';
import { plainHint, plainWordsFor } from '../../src/report/html/plain-words.js';
import { html } from '../../src/report/index.js';
import { at, bare, FIRST_USE, memorySink, PRICE, summary, written } from './support.js';

const many = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const pageOf = (diagnostics, end = summary()) => written(html, [...diagnostics, end]);
const all = (page, tag) => page.match(new RegExp(`<${tag}[ >][^]*?</${tag}>`, 'g')) ?? [];

/** As a reader sees it. */
function textOf(markup) {
  const references = { amp: '&', lt: '<', gt: '>', quot: '"', nbsp: ' ' };
  const text = markup.replace(/<\/?(b|bdi|code|mark)>/g, '').replace(/<style>[^]*<\/style>|<[^>]*>/g, ' ');
  return text
    .replace(/&(\w+);/g, (_, name) => references[name])
    .replace(/\s+/g, ' ')
    .replaceAll(' ,', ',')
    .trim();
}

const texts = (page, tag) => all(page, tag).map(textOf);

const model = defineModel({ item: { schema: z.object({ n: z.number() }) } });

/** 20,000 lines of one length, of which those that are picked have a fault. */
const linesWith = (isBad) => many(20_000, (i) => (isBad(i + 1) ? '{"n":"x"}\n' : '{"n":100}\n')).join('');

async function pageFor(files, options = {}) {
  const sink = memorySink();
  const reporter = html(sink, { keepOpen: true });
  for (const [name, content] of Object.entries<string | Uint8Array>(files)) {
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    await read(bytes, model, reporter, { name, ...options }).catch((error) => reporter.end(error.summary));
  }
  reporter.close();
  return sink.text;
}

/** Where the bars of a strip start, in hundredths of its width. */
const barsOf = (figure) => [...figure.matchAll(/M([\d.]+) /g)].map(([, left]) => left / 10);

describe('the html report', () => {
  describe('its verdict', () => {
    const verdict = (page) => texts(page, 'h1')[0];

    it('gives the share of rejected records, and the counts', () => {
      const page = pageOf([PRICE, bare({ severity: 'warning' })], summary(99_999, 1));
      expect(verdict(page)).to.equal('1 of 100,000 records was rejected');
      expect(texts(page, 'dl')[0]).to.equal(
        'Records accepted 99,999 over 99.9% Records rejected 1 under 0.1% ' +
          'Errors 1 must be corrected Warnings 1 worth a look',
      );
    });

    it('is good only if nothing but notes was found', () => {
      const found = ['verbose', 'info', 'warning', 'error'].map((severity) => pageOf([{ ...bare(), severity }]));
      expect(found.map(verdict)).to.eql([
        ...['No faults were found', 'No faults were found'],
        ...['No errors, but 1 warning', '1 error was found'],
      ]);
    });

    it('tells of a fatal fault first, and makes up no count of records', () => {
      const page = written(html, [
        bare({ severity: 'fatal', location: { ...at(7, 1), offset: 90 }, message: 'it ends' }),
      ]);
      expect(verdict(page)).to.equal('The file could not be read to the end');
      expect(texts(page, 'aside')[0]).to.contain(
        'a.xml was not read to the end. The check stopped at line 7: it ends.',
      );
      expect(page).not.to.contain('Records accepted');
    });

    it('does not pass a read that was stopped or aborted for a clean one', () => {
      const sink = memorySink();
      html(sink).close();
      for (const page of [sink.text, pageOf([], { ...summary(5), stopped: true })]) {
        expect(textOf(page)).to.contain('No errors so far').and.to.contain('The check was ended early.');
      }
    });

    it('counts what the level holds back, and then calls no file clean', async () => {
      const text = textOf(await pageFor({ 'a.json': '[{"n":1,}]', 'b.json': '[{"n":1}]' }, { level: 'error' }));
      expect(text).to.contain('No errors, but 1 warning').and.to.contain('1 fault was only counted');
      expect(text).not.to.contain('No faults in');
    });
  });

  describe('a kind of fault', () => {
    it('has its field, count, fix and examples, each with its line and label', () => {
      const page = pageOf([{ ...PRICE, record: { ...PRICE.record, label: 'A-17' } }, PRICE]);
      expect(texts(page, 'h3')).to.eql(['1 Wrong kind of value: price']);
      expect(texts(page, 'article')[0])
        .to.contain('Error 2 times in product records · model/type')
        .and.to.contain('In this case: write the decimal mark as a point Where');
      expect(texts(page, 'li')).to.eql([
        `${PRICE.message} product A-17 · line 88412, column 12 88412 <price>12,50</price>`,
        `${PRICE.message} 14,736th product · line 88412, column 12 88412 <price>12,50</price>`,
      ]);
      expect(page).to.contain('&gt;<mark>12,50</mark>&lt;');
    });

    it('comes before those that are less frequent, and notes come last', () => {
      const page = pageOf([
        bare(),
        ...many(9, () => bare({ code: 'xml/external-dtd', severity: 'info' })),
        ...many(2, (i) => ({ ...PRICE, path: `/lines/${i}/price` })),
        ...many(3, () => bare({ code: 'xml/bare-ampersand', severity: 'warning' })),
      ]);
      expect(texts(page, 'h3')).to.eql([
        ...['1 Unescaped ampersand', '2 Wrong kind of value: lines[].price'],
        ...['3 Broken XML', '4 Definitions in another file'],
      ]);
    });

    it('is one field of one type, however long its path', () => {
      const deep = (last) => ({ ...PRICE, path: `/${'a'.repeat(40)}/${'b'.repeat(40)}/${last}` });
      const page = pageOf([deep('x'), deep('y'), PRICE, { ...PRICE, record: { type: 'offer', index: 0 } }]);
      expect(all(page, 'article')).to.have.length(4);
    });

    it('takes its examples from different files, and with different messages', () => {
      const places = ['a 1', 'a 1', 'a 1', 'a 1', 'a 2', 'b 1', 'b 1', 'a 3'].map((it) => it.split(' '));
      const page = pageOf(places.map(([source, message], i) => bare({ source, message, location: at(i + 1, 1) })));
      expect(texts(page, 'li')).to.eql(['1 a, line 1, column 1', '2 a, line 5, column 1', '1 b, line 6, column 1']);
      expect(textOf(page)).to.contain('Found in a (6), b (2)');
    });

    it('lists its values only if it can list them all', () => {
      const withValues = (count) => textOf(pageOf(many(20, (i) => ({ ...PRICE, value: `v${i % count}` }))));
      expect(withValues(3)).to.contain('Values found "v0" (7), "v1" (7), "v2" (6)');
      expect(withValues(9)).not.to.contain('Values found');
    });

    it("of the user's own is told by its code, message and hints", () => {
      const own = (hint) => bare({ code: 'shop/sold-out', hint, related: [FIRST_USE] });
      const page = pageOf([own('pick another option'), own('wait')]);
      expect(texts(page, 'h3')).to.eql(['1 Sold out']);
      expect(texts(page, 'li')[0]).to.contain(
        'it is first used here: old.xml, line 7, column 3 Hint: pick another option',
      );
    });

    it('is never explained by what only the one who runs the read can change', () => {
      for (const code of CODES.filter((code) => CATALOGUE[code].severity !== 'verbose')) {
        const { meaning, fix } = plainWordsFor(code);
        // A code with no words of its own falls back on the catalogue.
        if (fix !== CATALOGUE[code].fix) expect(`${meaning} ${fix}`, code).not.to.match(/schema|handler|\boption\b/);
      }
      expect(plainHint('output/no-column', 'add it to the schema')).to.equal('');
      expect(plainHint('model/type', 'write true, or yes; or set the notation option')).to.equal('write true, or yes');
    });
  });

  describe('a strip', () => {
    it('has its bars where the faults are, also in a packed file', async () => {
      const text = linesWith((line) => line === 5000 || line === 15_000);
      const figures = all(await pageFor({ 'a.ndjson': text, 'b.ndjson.gz': gzipSync(text) }), 'figure');
      expect(figures).to.have.length(2);
      for (const figure of figures) {
        const [first, second, ...others] = barsOf(figure);
        expect(first).to.be.closeTo(25, 1.6);
        expect(second).to.be.closeTo(75, 1.6);
        expect(others).to.eql([]);
        expect(textOf(figure)).to.contain('2 errors from line 5000 to 15000');
      }
    });

    it('names the lines where most faults are, and the files that have none', async () => {
      const text = linesWith((line) => line % 5000 === 1 || (line > 8000 && line <= 8100));
      const page = await pageFor({ 'a.ndjson': text, 'b.json': '[{"n":1}]' });
      expect(texts(page, 'figcaption')).to.eql([
        'a.ndjson 104 errors from line 1 to 15001, mostly from line 8001 to 8100',
      ]);
      expect(textOf(page)).to.contain('No faults in b.json');
    });

    it('takes a file that has only a note for no file that was checked', () => {
      const page = pageOf([PRICE, bare({ severity: 'info', source: 'read me.txt' })]);
      expect(textOf(page)).to.contain('Check of feed.xml').and.to.contain('read me.txt, line 1');
      expect(page).not.to.contain('No faults in');
    });

    it('is not drawn for a file of which nothing was read', async () => {
      const [figure] = all(await pageFor({ 'a.json': '' }), 'figure');
      expect([textOf(figure), barsOf(figure)]).to.eql(['a.json could not be read', []]);
    });

    it('shows what was not read', async () => {
      const page = await pageFor({ 'a.ndjson': linesWith((line) => line === 10_000) }, { failFast: true });
      expect(page).to.contain('<rect class="unread" x="500" width="500"');
    });
  });

  it('keeps all that comes from the input as text', () => {
    const text = '"><x-y onload=z>&amp;\x1b\u202e\n::error::';
    const [location, highlight] = [at(1, 1), { start: 1, end: 4 }];
    const fields = { source: text, message: text, hint: text, excerpt: text, highlight, value: text, path: `/${text}` };
    const record = { type: text, index: 0, label: text };
    const fault = bare({ ...fields, code: `my/${text}`, record, related: [{ message: text, source: text, location }] });
    for (const others of [[], [bare()]]) {
      const page = written(html, [...others, ...many(5, () => fault), { ...fault, severity: 'fatal' }]);
      for (const unsafe of ['<x-y', '\x1b', '\u202e', '\n::']) expect(page).not.to.contain(unsafe);
      expect(textOf(page)).to.contain(String.raw`"><x-y onload=z>&amp;\u001b\u202e\n::error::`);
      expect(page).not.to.match(/<script|https?:|url\(|@import/);
    }
  });

  it('stays under 1 MB with long text in many kinds and files, and says what it leaves out', () => {
    const long = (i) => `${i}${'"'.repeat(700)}${i}`;
    const faults = many(3000, (i) => {
      const [source, text, location] = [long(i % 1000), long(i), { line: i, column: 1, offset: i }];
      const record = { type: 'item', index: i, label: text };
      const related = many(5, () => ({ message: text, source, location }));
      const fields = { source, location, message: text, hint: text, excerpt: text, value: text, record, related };
      return bare({ ...fields, code: `my/code-${i % 7}`, path: `/${long(i % 61)}` });
    });
    const page = pageOf(faults);
    expect(Buffer.byteLength(page)).to.be.below(1_000_000);
    const counts = [...page.matchAll(/<td class="count">(\d+)/g), /And ([\d,]+) more of other kinds/.exec(page)];
    expect(counts.reduce((sum, [, count]) => sum + Number(count.replace(',', '')), 0)).to.equal(3000);
    expect(page).to.contain(`in ${1000 - all(page, 'figure').length} other files`);
  });

  it('does not grow with the number of faults', () => {
    const fault = (i) => ({ ...PRICE, value: i, location: { line: i + 1, column: 1, offset: i * 50 } });
    const [few, more] = [1000, 16_000].map((count) => pageOf(many(count, fault)).length);
    expect(more).to.be.closeTo(few, 100);
  });
});
