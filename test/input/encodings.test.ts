import { expect } from 'chai';
import { eventsOf, modelOf, readEveryWay, sorted } from '../support/reading.js';

const bytes = (text) => Buffer.from(text, 'latin1');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);
const declaring = (encoding, text) => `<?xml version="1.0" encoding="${encoding}"?><r><i>${text}</i></r>`;

function decodes(input, values, codes = [], options = {}) {
  const result = readEveryWay(input, { options });
  expect(result).to.deep.include({ values, codes });
  return result;
}

describe('encodings', () => {
  const wide = {
    'UTF-16LE': utf16,
    'UTF-16BE': (text) => utf16(text).swap16(),
    'UTF-32LE': utf32,
    'UTF-32BE': (text) => utf32(text).swap32(),
  };
  for (const [name, encode] of Object.entries(wide)) {
    it(`reads ${name} with or without a mark, and counts offsets as UTF-8`, () => {
      decodes(encode(`\ufeff${declaring(name.slice(0, 6), 'é😀')}`), ['é😀']);
      const { nodes } = decodes(encode('\r\n["é😀", 1]'), ['é😀', 1]);
      expect(nodes[1].location).to.deep.equal({ line: 2, column: 9, offset: 13 });
    });
  }

  it('reads what the declaration or the option names', () => {
    decodes(bytes(declaring('windows-1251', '\xe4\xe0')), ['да']);
    decodes(bytes(declaring('ISO-8859-15', '\xa4')), ['€']);
    decodes(bytes(declaring('ISO-8859-16', 'a\xaa\xfe')), ['aȘț']);
    decodes(bytes(declaring('GB18030', '\xd6\xd0\x94\x39\xfc\x36')), ['中😀']);
    decodes(bytes(declaring('windows-1251', '\x80')), ['€'], [], { encoding: 'latin1' });
  });

  it('takes a string for text, whatever it declares', () => {
    expect(sorted(eventsOf([declaring('Shift_JIS', 'é')], modelOf()))).to.deep.include({ values: ['é'], codes: [] });
  });

  it('joins a surrogate pair that two string chunks split, and reports half of one', () => {
    const { values, codes } = sorted(eventsOf(['["\ud83d', '\ude00", "\ud83d', '"]'], modelOf()));
    expect([values, codes]).to.deep.equal([['😀'], ['input/invalid-bytes']]);
  });

  it('warns of a label that the bytes rule out, at the label', () => {
    const { diagnostics } = decodes(utf16(declaring('UTF-8', 'é')), ['é'], ['input/encoding']);
    expect(diagnostics[0].location.column).to.equal(31);
    decodes(`\ufeff${declaring('ISO-8859-1', 'é')}`, ['é'], ['input/encoding']);
    decodes(declaring('ISO-8859-1', 'café'), ['café'], ['input/encoding']);
    decodes(bytes(declaring('UTF-8', '\x93caf\xe9')), ['“café'], ['input/encoding']);
  });

  it('believes a label where some bytes are valid UTF-8 by chance', () => {
    decodes(bytes(declaring('windows-1251', '\xc5\xb8 \xe4\xee\xec')), ['Её дом']);
    decodes(bytes(declaring('windows-1252', '\x84Gru\xdf\x93 \xe4')), ['„Gruß“ ä']);
    decodes(bytes(declaring('latin1', '\xab\xa0caf\xe9\xa0\xbb \xe9\x85\x94')), ['«\xa0café\xa0» é…”']);
    decodes(bytes('["\xab\xa0caf\xe9\xa0\xbb", "\xe9"]'), ['«\xa0café\xa0»', 'é'], ['input/encoding']);
  });

  it('finds UTF-8 that was pasted into declared windows-1252', () => {
    decodes(bytes(declaring('latin1', '\xe9 \xc3\xa9 \xe9')), ['é é é'], ['input/encoding', 'input/encoding']);
  });

  it('goes back to UTF-8, with a second warning, when it turns up', () => {
    decodes(
      bytes('["\xe9", "\xc3\xa9", "\xe9"]'),
      ['é', 'é'],
      ['input/encoding', 'input/encoding', 'input/invalid-bytes'],
    );
  });

  it('makes no guess under a label that it does not know', () => {
    decodes(bytes(declaring('cp850', '\x82')), [], ['input/encoding', 'input/invalid-bytes']);
  });

  it('loses a record, with one diagnostic, to bytes that are no character', () => {
    const { diagnostics } = decodes(
      bytes('["\xc3\xa9", "a\xff\xc3", \xff, 1]'),
      ['é', 1],
      ['input/invalid-bytes', 'input/invalid-bytes'],
    );
    expect(diagnostics.map(({ location }) => location.offset)).to.deep.equal([9, 14]);
    decodes(utf16('["\ud800", "\ufffd"]'), ['\ufffd'], ['input/invalid-bytes']);
    decodes(bytes(declaring('Shift_JIS', '\x93\xfa\xfd')), [], ['input/invalid-bytes']);
    decodes(bytes('["\xe9"]'), [], ['input/invalid-bytes'], { encoding: 'utf-8' });
  });

  it('reports such bytes outside the records too', () => {
    decodes(bytes('<r>\xc3\xa9\xff\xff<i/><!--\xff--></r>'), [''], ['input/invalid-bytes', 'input/invalid-bytes']);
  });

  it('reports such bytes before the element around them that is never closed', () => {
    const { codes } = readEveryWay(bytes('<r><g>\xc3\xa9<b>\xff</b><i/><b>\xff</g></r>'), { select: '//i' });
    expect(codes).to.deep.equal(['input/invalid-bytes', 'input/invalid-bytes', 'xml/unclosed-element']);
  });

  it('does not hold on to a buffer that the source fills again', () => {
    const buffer = Buffer.alloc(1);
    function* chunks() {
      for (const byte of Buffer.from(declaring('UTF-8', '😀'))) yield buffer.fill(byte);
    }
    expect(sorted(eventsOf(chunks(), modelOf())).values).to.deep.equal(['😀']);
  });
});
