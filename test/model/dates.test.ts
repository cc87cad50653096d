import { expect } from 'chai';
import { parseDate } from '../../src/model/dates.js';

describe('dates', () => {
  const dates = {
    '2024-02-29': '2024-02-29T00:00:00.000Z',
    '0099-01-01': '0099-01-01T00:00:00.000Z',
    '2024-03-04+01:00': '2024-03-03T23:00:00.000Z',
    '2024-03-04 05:06': '2024-03-04T05:06:00.000Z',
    '2024-03-04t05:06:07,123456-0230': '2024-03-04T07:36:07.123Z',
    '20240304T050607Z': '2024-03-04T05:06:07.000Z',
    '2024-03-04T24:00:00': '2024-03-05T00:00:00.000Z',
    'Mon, 4 Mar 2024 05:06:07 GMT': '2024-03-04T05:06:07.000Z',
    '04 MAR 98 05:06 PDT': '1998-03-04T12:06:00.000Z',
  };
  for (const [text, meant] of Object.entries(dates)) {
    it(`reads ${text}`, () => expect(parseDate(text).toISOString()).to.equal(meant));
  }

  const others = [
    '03/04/2024',
    '2023-02-29',
    '2024-13-01',
    '2024-03-00',
    '2024-03-04T24:01',
    '2024-03-04T05:06+25:00',
    '2024',
    '4 Foo 2024',
    '4 Mar 2024 05:06 CET',
  ];
  for (const text of others) it(`refuses ${text}`, () => expect(parseDate(text)).to.equal(undefined));
});
