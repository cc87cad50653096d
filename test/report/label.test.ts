import { expect } from 'chai';
import { csv, github, html, json, logger, pretty, sarif, short } from '../../src/report/index.js';
import { PRICE, summary, written } from './support.js';

const labelled = (label) => ({ ...PRICE, record: { ...PRICE.record, label } });

/** As pino is called, with the fields beside the message. */
function pinoLike(sink) {
  const write = (...all) => sink.write(`${all[0].diagnostic.record.label} ${all[1]}\n`);
  const log = { bindings: {}, debug: write, info: write, warn: write, error: write };
  return logger(log);
}

const REPORTERS = {
  pretty: (sink) => pretty(sink, { color: false }),
  short,
  json,
  sarif,
  github,
  logger: pinoLike,
  html,
  csv,
};
const report = (name, label) => written(REPORTERS[name], [labelled(label), summary(0, 1)]);

describe("a record's label", () => {
  const MESSAGE = 'price must be a number, found "12,50" (product "7 A-17")';

  it("follows the record's number in a frame", () => {
    expect(report('pretty', '7 A-17')).to.contain('88412:12   14,736th "product" record (7 A-17), /price\n');
  });

  it('follows the message in a line, an annotation and a log', () => {
    expect(report('short', '7 A-17')).to.equal(`feed.xml:88412:12: error model/type: ${MESSAGE}\n`);
    expect(report('github', '7 A-17')).to.contain(`::${MESSAGE}%0Ahint: `);
    expect(report('logger', '7 A-17')).to.equal(`7 A-17 feed.xml:88412:12: error model/type: ${MESSAGE}\n`);
  });

  it('is a field in JSON and SARIF', () => {
    expect(JSON.parse(report('json', '7 A-17'))).to.eql(labelled('7 A-17'));
    const [{ message, properties }] = JSON.parse(report('sarif', '7 A-17')).runs[0].results;
    expect([message.text.split('\n')[0], properties.record.label]).to.eql([MESSAGE, '7 A-17']);
  });

  it('is not shown where it is empty', () => {
    for (const name of ['pretty', 'short', 'github']) expect(report(name, '')).to.equal(report(name, undefined));
  });

  for (const name of Object.keys(REPORTERS)) {
    it(`stays text in ${name}, and is cut if it is long`, () => {
      const text = report(name, `A-17\x1b[2J\u202e\n::error::##[error]${'x'.repeat(100_000)}`);
      expect(text).to.contain('A-17').and.to.contain('x…').and.not.to.contain('x'.repeat(200));
      for (const unsafe of ['\x1b', '\u202e', '\n::error::', '##[']) expect(text).not.to.contain(unsafe);
    });
  }
});
