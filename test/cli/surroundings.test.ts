import { expect } from 'chai';
import { query } from '../output/support.js';
import { folder, parseLines } from './command.js';

const FILES = {
  'a.xml': `<orders xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
<order no="007"><line no="1"><price>1.50</price></line><line no="2"><x></line><total>1.10</total></order>
<order no="8"><line no="3"><price>2</price></line><line xsi:nil="true"/></order></orders>`,
  'b.xml': '<r><o no="007"><line price="1.50"/></o><o no="8"><line price="2"/></o></r>',
  'a.json': `{"orders": [{"lines": [{"sku": "a"}, {"sku": "b", "n": x}], "id": 1, "sum": 1200000000.00000001},
{"id": 2, "lines": [{"sku": "c"}]}]}`,
  's.json': { type: 'object', properties: { order: { type: 'integer' }, price: { type: 'integer' } } },
};

describe('--outer and --label', () => {
  const run = (args: string) => folder(FILES).run(args);

  it('give each record its outer fields, by the schema, and name it in reports', async () => {
    const { stdout, stderr } = await run(
      'read b.xml -s //line --schema s.json --outer order=../@no --label order,price -r short',
    );
    expect(parseLines(stdout)).to.eql([{ order: 8, price: 2 }]);
    expect(stderr).to.match(/^b\.xml:1:29: error .* \(record "007 1\.50"\)\n$/);
  });

  it('serve check, where --label may be repeated', async () => {
    const { stdout } = await run('check a.json -s $..lines[*] --outer o=../id --label o --label sku -r short');
    expect(stdout).to.match(/^a\.json:1:56: error json\/syntax: .* \(record "1 b"\)\n$/);
  });

  it('keep their columns in a table with no schema, apart from an attribute of the same name', async () => {
    const { stdout, stderr } = await run(
      'read a.xml -s //line --outer no=../@no --outer total=../total --outer none=../none --label no,@no --to tsv --no-escape-formulas -r short',
    );
    expect(stdout.split('\n').map((line) => line.split('\t').join())).to.eql([
      '@no,price,#text,no,total,none',
      '1,1.50,,007,1.10,',
      '3,2,,8,,',
      ',,,8,,',
      '',
    ]);
    expect(stderr).to.match(
      /^a\.xml:2:\d+: error xml\/unclosed-element: .* \(record "007 2"\)\n.* info model\/unmatched-outer: \.\.\/none .*\n$/,
    );
  });

  it('keep them in Parquet, also beside a record that is only text, and with all their digits', async () => {
    const here = folder(FILES);
    await Promise.all([
      here.run('read a.xml -s //price --outer line=../@no --outer name=name() -o x.parquet'),
      here.run('read a.json -s $..lines[*] --outer order=../id --outer sum=../sum -o j.parquet'),
    ]);
    expect(await query(`FROM '${here.path('x.parquet')}'`)).to.eql([
      [1.5, 1n, 'price'],
      [2, 3n, 'price'],
    ]);
    expect(await query(`FROM '${here.path('j.parquet')}'`)).to.eql([
      ['a', 1n, '1200000000.00000001'],
      ['c', 2n, null],
    ]);
  });

  it('have one line for a mistake', async () => {
    const mistakes = {
      '--outer order': /Give a name, = and a path/,
      '--outer a=../a --outer a=../b': /That name already has a path/,
      '--outer a=id': /: --outer a=id: column 1: expected \.\.\//,
      '-s //line --outer a=$.id': /: --outer a=\$\.id: that path is for JSON, and --select is for XML/,
      '-s $.a --outer a=/id': /: --outer a=\/id: that path is for XML, and --select is for JSON, where the top is \$/,
      '--schema s.json --outer ordr=../id': /: --outer ordr=\.\.\/id: the schema has no field "ordr"; did you mean/,
      '--schema s.json --label order,prize': /: --label prize: the schema has no field "prize"; did you mean/,
      '-m m.json --outer a=../a': /--model <file>' cannot be used with option '--outer/,
      '-m m.json --label a': /--model <file>' cannot be used with option '--label/,
    };
    const checks = Object.entries(mistakes).map(async ([flags, expected]) => {
      const { status, stderr } = await run(`check a.xml ${flags}`);
      expect([status, stderr.split('\n').length], flags).to.eql([2, 2]);
      expect(stderr).to.match(expected);
    });
    await Promise.all(checks);
  });
});
