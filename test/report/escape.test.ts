import { expect } from 'chai';
import { github, json, logger, pretty, sarif, short } from '../../src/report/index.js';
import { at, bare, summary, written } from './support.js';

const HOSTILE = ' ::error::a\x1b[2J\x9b31m\r\n::warning::b\u2028\x85\x7f\u202e\ud800 ##[error]c ##vso[task.complete]';

function everywhere(text) {
  const related = [{ message: text, source: text, location: at(1, 1) }];
  const fields = { message: text, source: text, hint: text, path: text, value: text, related };
  // The culprit ends between the two marks of ##[.
  const highlight = { start: 1, end: text.indexOf('##') + 1 };
  return bare({ ...fields, excerpt: text, highlight, record: { type: text, index: 0 } });
}

const REPORTERS = {
  pretty: (sink) => pretty(sink, { color: false, width: 400 }),
  short,
  json,
  sarif,
  github,
  logger: (sink) => logger({ ...console, error: (line) => sink.write(`${line}\n`) }),
};

describe("the input's text", () => {
  for (const [name, create] of Object.entries(REPORTERS)) {
    it(`makes no control, line or workflow command in ${name}`, () => {
      const report = (text) => written(create, [everywhere(text), everywhere(text), summary()]);
      const [hostile, harmless] = [report(HOSTILE), report('plain ## text')];
      expect(hostile.replaceAll('\n', '')).not.to.match(/[\p{Cc}\p{Cs}\u2028\u202e]|##(vso)?\[/u);
      expect(hostile.split('\n')).to.have.length(harmless.split('\n').length);
      expect(hostile.match(/^\s*::/gm)).to.eql(harmless.match(/^\s*::/gm));
    });
  }

  it('is still exact once the json report is parsed', () => {
    expect(JSON.parse(written(json, [everywhere(HOSTILE)]))).to.eql(everywhere(HOSTILE));
  });
});
