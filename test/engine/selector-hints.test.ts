import { expect } from 'chai';
import { readEveryWay } from '../support/reading.js';

const hintOf = (input, select, options) => readEveryWay(input, { select, options }).diagnostics[0].hint;

describe('a selector that is for another format', () => {
  it('is mentioned where the default is read instead', () => {
    for (const [select, input] of [
      ['//i', '[1]'],
      ['$.a', '<r><i/></r>'],
      [{ json: '$.a' }, '{}\n{}\n'],
    ])
      expect(readEveryWay(input, { select }).codes).to.eql(['model/unused-selector']);
    expect(readEveryWay('[1]', { select: { xml: '//i', json: '$[*]' } }).codes).to.eql([]);
  });
});

describe('a selector that finds nothing', () => {
  it('is told that the export is empty, if it reaches where the records would be', () => {
    const empty = [
      ['<shop/>', undefined, '/shop'],
      ['<shop>\n</shop>', '//item', '/shop'],
      ['<s:shop xmlns:s="s"><head><a/><a/></head><items/></s:shop>', '/shop/items/item', '/s:shop/items'],
      ['[]', undefined, '$'],
      ['{"count":0,"items":[]}', '$.items[*]', '$.items'],
      ['{"page":{"items":[]}}', '$..items[*]', '$.page.items'],
    ];
    for (const [input, select, path] of empty) expect(hintOf(input, select)).to.contain(`${path} is empty`);
  });

  it('is else told what the input has', () => {
    expect(hintOf('<feed/>', '/shop/item')).to.equal('the input has /feed (once)');
    expect(hintOf('{"rows":[]}', '$.items[*]')).to.equal('the input has $ (once), $.rows (once)');
    expect(hintOf('<r><i k="a"/><i k="b"/></r>', "//i[@k='c']")).to.match(/\/r\/i \(2 times\), but .* filter/);
  });

  it('is told the format that reads a log of one line', () => {
    const [line, select] = ['{"level":"error"}\n', "$[?@.level=='error']"];
    expect(hintOf(line, select)).to.contain('--format ndjson');
    expect(readEveryWay(line, { select, options: { format: 'ndjson' } }).values).to.eql([{ level: 'error' }]);
    for (const input of ['{\n"level":"error"}', '[{"level":"info"}]'])
      expect(hintOf(input, select)).not.to.contain('ndjson');
  });
});

describe('the default selection', () => {
  const options = { limits: { recordSize: 200 } };

  it('is told the selector that reads a huge record in parts', () => {
    const rows = Array(50).fill('{"a":[1,2,3]}');
    const huge = {
      '/rss/channel/item': `<rss><channel><link/><link/>${'<item><a/><a/></item>'.repeat(50)}</channel></rss>`,
      '$.data.rows[*]': `{"tags":[1,2],"data":{"rows":[${rows}]}}`,
      '$[*].rows[*]': `[{"rows":[${rows}]}]`,
    };
    for (const [select, input] of Object.entries(huge)) {
      expect(hintOf(input, undefined, options)).to.contain(`such as ${select},`);
      expect(readEveryWay(input, { select, options }).nodes).to.have.length(50);
    }
    expect(hintOf(`["${'x'.repeat(300)}"]`, undefined, options)).not.to.contain('such as');
  });

  it('is told the selector that reads the roots of a rootless file', () => {
    const input = '<event id="1"><a/></event>\n<event id="2"><a/></event>';
    expect(hintOf(input)).to.contain('select /event');
    expect(readEveryWay(input, { select: '/event' }).nodes).to.have.length(2);
    expect(hintOf(input, '/event')).not.to.contain('select');
  });
});
