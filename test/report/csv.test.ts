import { expect } from 'chai';
import { csv } from '../../src/report/index.js';
import { bare, lines, memorySink, PRICE, summary, written } from './support.js';

const HEADER = 'file,line,column,label,field,value,code,message';
const rowOf = (fields) => written(csv, [bare(fields)]).split('\n')[1];
const valueCell = (value) => rowOf({ value }).slice('a.xml,1,1,,,'.length, -',xml/syntax,wrong'.length);

describe('the csv report', () => {
  it('has a row for each fault, with the field named as messages name it', () => {
    const line = { ...PRICE, path: '/lines/2/a~1b', record: { ...PRICE.record, label: '7 A-17' } };
    expect(written(csv, [line, bare(), summary()])).to.equal(
      lines(
        HEADER,
        'feed.xml,88412,12,7 A-17,lines[2].a/b,"12,50",model/type,"price must be a number, found ""12,50"""',
        'a.xml,1,1,,,,xml/syntax,wrong',
      ),
    );
  });

  it('has its header once: for a clean input, and for several reads', () => {
    expect(written(csv, [summary()])).to.equal(lines(HEADER));
    const sink = memorySink();
    const reporter = csv(sink);
    for (const severity of ['fatal', 'error'] as const) {
      reporter.diagnostic(bare({ severity }));
      reporter.end(summary());
    }
    reporter.close();
    expect(sink.text).to.equal(lines(HEADER, rowOf({}), rowOf({})));
  });

  it('writes values of every kind', () => {
    const values = [-5, 2n ** 64n, false, null, new Date(0), { a: [1n] }, 'a;b'];
    expect(values.map(valueCell)).to.eql([
      ...['-5', '18446744073709551616', 'false', 'null', '1970-01-01T00:00:00.000Z'],
      ...['"{""a"":[1]}"', '"a;b"'],
    ]);
  });

  it('lets a spreadsheet run no cell as a formula', () => {
    const record = { type: 'item', index: 0, label: '+1' };
    expect(rowOf({ source: '=a.xml', record, path: '/@id', value: '-2+3', code: '=x/y', message: ' =1' })).to.equal(
      "'=a.xml,1,1,'+1,'@id,'-2+3,'=x/y,' =1",
    );
  });

  it('keeps a row on one line, and a cell to what a spreadsheet holds', () => {
    expect(valueCell('\t=1\r\n\x1b')).to.equal(String.raw`\t=1\r\n\u001b`);
    expect(valueCell('\0'.repeat(100_000))).to.have.length.below(32_767);
  });
});
