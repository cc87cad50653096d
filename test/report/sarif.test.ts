import { createRequire } from 'node:module';
import Ajv from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { expect } from 'chai';
import { sarif } from '../../src/report/index.js';
import { bare, FIRST_USE, memorySink, PRICE, summary, written } from './support.js';

describe('sarif', () => {
  let validate;
  before(() => {
    const schema = createRequire(import.meta.url)('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json');
    // One of the schema's patterns is not valid in Unicode mode.
    validate = addFormats.default(new Ajv.default({ strict: false, unicodeRegExp: false })).compile(schema);
  });

  function runOf(text) {
    const log = JSON.parse(text);
    expect(validate(log), JSON.stringify(validate.errors)).to.equal(true);
    return log.runs[0];
  }
  const resultOf = (diagnostic) => runOf(written(sarif, [diagnostic, summary()])).results[0];

  it('is a valid log for a clean input', () => {
    expect(runOf(written(sarif, [summary()])).results).to.eql([]);
  });

  it('says that a lone CR ends a line', () => {
    expect(runOf(written(sarif, [summary()])).newlineSequences).to.eql(['\r\n', '\n', '\r']);
  });

  it('gives a result its rule, region and related places', () => {
    const where = (uri, region) => ({ artifactLocation: { uri }, region });
    expect(resultOf({ ...PRICE, hint: 'mend it', related: [FIRST_USE] })).to.eql({
      ruleId: 'model/type',
      level: 'error',
      message: { text: 'price must be a number, found "12,50"\nhint: mend it' },
      locations: [{ physicalLocation: where('feed.xml', { startLine: 88412, startColumn: 12, endColumn: 17 }) }],
      relatedLocations: [
        {
          id: 0,
          message: { text: FIRST_USE.message },
          physicalLocation: where('old.xml', { startLine: 7, startColumn: 3 }),
        },
      ],
      properties: { severity: 'error', record: PRICE.record, path: '/price' },
    });
  });

  it('describes each of our codes once, and is whole after a fatal fault', () => {
    const run = runOf(
      written(sarif, [PRICE, PRICE, bare({ code: 'own/code', severity: 'info' }), bare({ severity: 'fatal' })]),
    );
    expect(run.tool.driver.rules.map(({ id }) => id)).to.eql(['model/type', 'xml/syntax']);
    expect(run.results.map(({ level }) => level)).to.eql(['error', 'error', 'note', 'error']);
  });

  it('writes results as they come, and one log for several reads under keepOpen', () => {
    const sink = memorySink();
    const reporter = sarif(sink, { keepOpen: true });
    reporter.diagnostic(bare({ severity: 'fatal' }));
    expect(sink.text).to.include('"ruleId":"xml/syntax"');
    reporter.end(summary());
    reporter.diagnostic(PRICE);
    reporter.close();
    expect(runOf(sink.text).results).to.have.length(2);
  });

  for (const [source, uri] of [
    ['data/my feed#1.xml', 'data/my%20feed%231.xml'],
    ['/data/é.xml', 'file:///data/%C3%A9.xml'],
    ['C:\\data\\a.xml', 'file:///C:/data/a.xml'],
    ['https://example.com/a%20b c.xml?x=1', 'https://example.com/a%20b%20c.xml?x=1'],
    ['<stdin>', '%3Cstdin%3E'],
  ]) {
    it(`makes a URI of ${source}`, () => {
      expect(resultOf(bare({ source })).locations[0].physicalLocation.artifactLocation.uri).to.equal(uri);
    });
  }

  it('lets the input make no placeholder and no link', () => {
    expect(resultOf(bare({ message: '{0} [here](0)' })).message.text).to.equal('{{0}} \\[here\\](0)');
  });

  it('gives a rule a title', () => {
    const [rule] = runOf(written(sarif, [bare({ code: 'input/empty' }), summary()])).tool.driver.rules;
    expect(rule.shortDescription).to.eql({ text: 'The input holds nothing but white space.' });
  });

  it('keeps under 25,000 results, prefers the serious ones, and says what it left out', () => {
    const warnings = (count) => Array(count).fill(bare({ severity: 'warning' }));
    const full = JSON.parse(written(sarif, [...warnings(24_999), summary()])).runs[0];
    expect([full.results.length, full.invocations]).to.eql([24_999, undefined]);

    const log = JSON.parse(written(sarif, [...warnings(30_000), PRICE, bare({ severity: 'fatal' })]));
    const { results, invocations } = log.runs[0];
    expect(results).to.have.length(24_999);
    results.splice(0, 24_996);
    expect(results.map(({ properties }) => properties.severity)).to.eql(['warning', 'error', 'fatal']);
    expect(invocations[0].toolExecutionNotifications[0].message.text).to.match(
      /^5,003 of 30,002 results were left out.*: 5,003 of severity warning\./,
    );
    runOf(JSON.stringify(log));
  });
});
