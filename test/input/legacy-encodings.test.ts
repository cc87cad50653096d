import { TextDecoder as StandardDecoder } from '@exodus/bytes/encoding.js';
import { expect } from 'chai';
import fc from 'fast-check';
import { createDecoder } from '../../src/input/encodings/standard-decoder.js';
import { readEveryWay } from '../support/reading.js';

/** Each piece, given in hexadecimal, is the text of one record. */
function readPieces(encoding, ...pieces) {
  const records = pieces.map((hex) => `<i>${Buffer.from(hex, 'hex').toString('latin1')} </i>`);
  const text = `<?xml version="1.0" encoding="${encoding}"?><r>${records.join('')}</r>`;
  const { values, codes, summary } = readEveryWay(Buffer.from(text, 'latin1'));
  return { values: values.map((value) => value.trimEnd()), codes, summary };
}

describe('legacy encodings', () => {
  // The characters are those of the WHATWG standard's indexes.
  const characters = [
    ['EUC-KR', '8c63b0a1', '똠가'],
    ['cp949', '8c63', '똠'],
    ['ks_c_5601-1987', 'a2e6', '€'],
    ['GBK', 'a2e380', '€€'],
    ['gb2312', '9439fc36', '😀'],
    ['CP936', 'd6d0', '中'],
    ['GB18030', 'a6d9', '\ufe10'],
    ['Big5', '88628740', 'Ê\u0304䏰'],
    ['windows-950', 'a4a4', '中'],
    ['EUC-JP', 'ada18fb0a18eb1', '①丂ｱ'],
    ['Shift_JIS', '87405c7e', '①\\~'],
    ['cp932', '93fa', '日'],
    ['ISO-2022-JP', '1b2442467c1b2849311b2842', '日ｱ'],
    ['KOI8-U', 'aebe', 'ўЎ'],
    ['windows-1255', 'ca', '\u05ba'],
  ];
  for (const [label, hex, text] of characters) {
    it(`reads ${text} in ${label}`, () => {
      expect(readPieces(label, hex)).to.deep.include({ values: [text], codes: [] });
    });
  }

  const damages = [
    ['EUC-KR', 'b0'],
    ['GBK', '81'],
    ['GB18030', '8130'],
    ['GB18030', '813081'],
    ['GB18030', 'fe39fe39'],
    ['Big5', '8140'],
    ['EUC-JP', '8fa1'],
    ['Shift_JIS', '81'],
    ['ISO-2022-JP', '1b24'],
    ['windows-874', 'db'],
    ['windows-1253', 'aa'],
  ];
  for (const [label, hex] of damages) {
    it(`loses only the record with ${hex} in ${label}`, () => {
      expect(readPieces(label, '61', hex, '62')).to.deep.include({
        values: ['a', 'b'],
        codes: ['input/invalid-bytes'],
      });
    });
  }

  it('tells a replacement character that GB18030 holds from damage', () => {
    const { values, codes } = readPieces('GB18030', '8431a437d6d08431a437', 'ff8431a437', '818431a4378130', '8431a4');
    expect(values).to.deep.equal([
      '\ufffd中\ufffd',
      `亜1${new StandardDecoder('gbk').decode(Buffer.from('a4378130', 'hex'))}`,
    ]);
    expect(codes).to.deep.equal(['input/invalid-bytes', 'input/invalid-bytes']);
  });

  for (const label of ['EUC-KR', 'GBK', 'GB18030', 'Big5', 'EUC-JP', 'Shift_JIS']) {
    it(`reads on after any bytes in ${label}, under any chunking`, () => {
      const byte = fc.oneof(fc.integer({ min: 0x80, max: 0xff }), fc.integer({ min: 0x30, max: 0x39 }));
      const property = fc.property(fc.array(byte, { maxLength: 12 }), (bytes) => {
        expect(readPieces(label, Buffer.from(bytes).toString('hex'), '62').values.at(-1)).to.equal('b');
      });
      fc.assert(property, { seed: 1, numRuns: 50 });
    });
  }

  it("leaves to Node's decoder only what it reads as the standard says", () => {
    const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
    const parts = [2, 3, 4, 5, 6, 7, 8, '8-i', 10, 13, 14, 15, 16].map((part) => `iso-8859-${part}`);
    for (const encoding of [...parts, ...[...'012345678'].map((digit) => `windows-125${digit}`)]) {
      const expected = new StandardDecoder(encoding).decode(bytes);
      expect(createDecoder(encoding).decode(bytes, { stream: true }), encoding).to.equal(expected);
    }
  });
});
