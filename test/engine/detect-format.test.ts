import { spawnSync } from 'node:child_process';
import { expect } from 'chai';
import { detectFormat } from '../../src/engine/detect-format.js';
import { readEveryWay } from '../support/reading.js';

function refusalOf(input) {
  const { diagnostics } = readEveryWay(input);
  expect(diagnostics.map(({ code }) => code)).to.eql(['input/unknown-format']);
  return diagnostics[0];
}

function tarOf(name) {
  const header = `${name.padEnd(100, '\0')}0000644\0`.padEnd(257, '\0');
  return Buffer.from(`${header}ustar\0`.padEnd(512, '\0') + '[{"a":1,"b":2}]\n'.padEnd(1536, '\0'));
}

describe('JSON inside other text', () => {
  const DATA = '{"a":1,"b":"x = (y);"}';
  const cases = {
    JavaScript: [
      `window.YTD.tweets.part0 = [\n${DATA}\n]`,
      `window["data"] = ${DATA};`,
      `export const data: Item[] = [${DATA}];\n`,
      `var data =\n[${DATA}];`,
      `module.exports=${DATA}`,
      `export default [${DATA}];`,
      `jQuery17_3(${DATA});`,
      `/**/ typeof cb === 'function' && cb([${DATA}]);`,
      `)]}'\n[${DATA}]`,
      `)]}',\n${DATA}`,
      `while(1);[${DATA}]`,
      `for (;;);${DATA}`,
    ],
    log: [
      `2024-01-31T10:00:00Z stdout F ${DATA}\n`,
      `2024-01-31 10:00:00,123 INFO ${DATA}\n`,
      `[2024-01-31 10:00:00] app.INFO: ${DATA}\n`,
      `[info] ${DATA}\n`,
      `[10:00:00] starting\n[10:00:01] ${DATA}\n`,
      `2024-01-31 starting\n2024-01-31 ${DATA}\n`,
      `1706695200 INFO ${DATA}\n`,
      `Jan 31 10:00:00 host app[7]: ${DATA}\n`,
      `<34>1 2024-01-31T10:00:00Z host ${DATA}\n`,
      `starting, please wait\nweb-1  | ${DATA}\n`,
    ],
    Markdown: [`\`\`\`json\n${DATA}\n\`\`\`\n`],
    'data: lines': [`data: ${DATA}\n\ndata: [DONE]\n\n`, `: hello\r\nevent: add\r\nid: 1\r\ndata:${DATA}\r\n\r\n`],
  };
  for (const [name, inputs] of Object.entries(cases)) {
    for (const input of inputs) {
      it(`is named, and the hint's command gets it out: ${JSON.stringify(input.replace(DATA, '…'))}`, function () {
        const { message, hint } = refusalOf(input);
        expect(message).to.contain(name);
        if (process.platform === 'win32') this.skip();
        const { stdout } = spawnSync('sh', ['-c', /sed .*'/.exec(hint)[0]], { input, encoding: 'utf8' });
        const { values, diagnostics } = readEveryWay(stdout);
        expect([values, diagnostics]).to.eql([[JSON.parse(DATA)], []]);
      });
    }
  }
});

describe('input that is no data', () => {
  const cases = {
    'a tar': ['a.json', './', 'a', '2024 orders.json', 'é,ü.json'].map(tarOf),
    'the path': ['feed.xml', '/srv/feed', './a, b.json\n', 'C:\\data\\a.xml', '2024 orders.json.gz', 'data/feed'],
    'a URL': ['https://example.com/feed?ids=1,2', 'file:///srv/a.xml\n'],
    JavaScript: ['// made on Monday\n/* by a tool */\nconst data = [1, 2];', '"use strict";\nvar a = [1];'],
    HTTP: ['HTTP/1.1 200 OK\r\nDate: Wed, 31 Jan 2024\r\n\r\n{"a":1}'],
    CSV: ['id,file.json\n1,a.json\n', 'id,body\n1,"{""a"":1}"\n', 'price (net);tax\n1;2\n'],
  };
  for (const [name, inputs] of Object.entries(cases)) {
    it(`is named: ${name}`, () => {
      for (const input of inputs) expect(refusalOf(input).message, String(input)).to.contain(name);
    });
  }
});

describe('JSON with an unusual start', () => {
  const detect = (head, ended, name = 'input') => detectFormat(head, ended, undefined, name, 0);

  it('stays JSON', () => {
    const inputs = [
      '// a.json\n{"a":1}',
      '/* x = [ */ 1',
      '"a.json"',
      '1 {"a":1}',
      '[true] {"a":1}',
      '[oops, {"a":1}]',
      '[',
    ];
    expect(inputs.filter((input) => detect(input, true) !== 'json')).to.eql([]);
  });

  it('is known without a line end, where it is an array or a text sequence', () => {
    expect(['[1,', '[{', '["', '[true', '[\n', '\x1e'].filter((head) => detect(head, false) !== 'json')).to.eql([]);
    expect(detect('\x1e{"a":1}\n\x1e{"a":2}\n', true, 'a.jsonl')).to.equal('json');
  });
});
