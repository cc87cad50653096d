import { expect } from 'chai';
import { read } from '../../src/index.js';
import { modelOf, readEveryWay } from '../support/reading.js';

describe('input in another format', () => {
  const others = {
    zip: 'PK\x03\x04\x14\0',
    bzip2: 'BZh91AY&SY',
    xz: '\xfd7zXZ\0\0',
    zstd: '\x28\xb5\x2f\xfd\x04',
    PDF: '%PDF-1.7\n',
    gzip: '\x1f\x8b\x08\0\0\0',
    CSV: '"id";"name"\n1;x\n',
    HTML: '\n<!DOCTYPE html>\n<html><body>502</body></html>',
    'Not Found': 'Not Found',
  };
  for (const [name, input] of Object.entries(others)) {
    it(`is named: ${name}`, () => {
      const { diagnostics } = readEveryWay(Buffer.from(input, 'latin1'));
      expect(diagnostics.map(({ code }) => code)).to.deep.equal(['input/unknown-format']);
      expect(diagnostics[0].message).to.contain(name);
      expect(diagnostics[0].hint).to.be.a('string');
    });
  }
});

describe('the format', () => {
  const formats = {
    '{"a":1}\n{"a":2}': 'NDJSON',
    '{"a":"}",}\r\n\r\njunk': 'NDJSON',
    '{"a":\n{"a":2}\n{"a":3}': 'NDJSON',
    '{"a":1}\n': 'JSON',
    '{\n"a":1}': 'JSON',
    '{"a":[\n{"b":1},\n{"b":2}\n]}': 'JSON',
    '[1]\n[2]': 'JSON',
    '"a,b"': 'JSON',
    '<?xml version="1.0"?><html><p/></html>': 'XML',
    '<htmlish><p/></htmlish>': 'XML',
  };
  for (const [input, format] of Object.entries(formats)) {
    it(`of ${JSON.stringify(input)} is ${format}`, () => {
      const { diagnostics } = readEveryWay(input, { options: { level: 'verbose' } });
      expect(diagnostics[0].message).to.equal(`reading ${format} in UTF-8`);
    });
  }

  it('may be XML by the option, where the input looks like HTML', () => {
    expect(readEveryWay('<html><p>x</p></html>', { options: { format: 'xml' } }).values).to.deep.equal(['x']);
  });

  it('is settled before the end of one long line', async () => {
    function* endless() {
      for (yield '{"items":['; ;) yield '1,'.repeat(1000);
    }
    const summary = await read(endless(), modelOf({ select: '$.items[*]' }), { node: (_, { stop }) => stop() });
    expect(summary.bytes).to.be.below(300_000);
  });
});
