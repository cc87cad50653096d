import { expect } from 'chai';
import { folder, parseLines } from './command.js';

const FLAGS = '--decimal , --thousands . --date dd.MM.yyyy --zone Europe/Berlin --true ja --true j --false nein';
const OFFERS = `<!DOCTYPE r SYSTEM "r.dtd"><r>
  <i price="1.234,50" until="31.12.2024" at="2024-07-01T12:00:00" sale="J">&own;</i>
  <i price="7" until="01.02.2025" at="2024-01-01T12:00:00" sale="nein">x</i></r>`;

describe('the flags that say how an input is written', () => {
  const dtd = Buffer.from('<?xml encoding="ISO-8859-1"?><!ENTITY own "Müller">', 'latin1');

  it('serve infer, and then read with the TypeScript that it prints', async () => {
    const files = { 'a.xml': OFFERS, 'r.dtd': dtd };
    const model = await folder(files).run(`infer a.xml --as zod --dtd r.dtd ${FLAGS}`);
    const { stdout, stderr } = await folder({ ...files, 'm.ts': model.stdout }).run(
      `read a.xml -m m.ts --dtd r.dtd ${FLAGS}`,
    );
    expect([model.stderr, stderr]).to.eql(['', '']);
    expect(parseLines(stdout)[0]).to.eql({
      price: 1234.5,
      until: '2024-12-31T00:00:00.000Z',
      at: '2024-07-01T10:00:00.000Z',
      sale: true,
      '#text': 'Müller',
    });
  });

  it('give the columns of a table their types', async () => {
    const { stdout } = await folder({ 'a.xml': OFFERS, 'r.dtd': dtd }).run(`read a.xml --to csv --dtd r.dtd ${FLAGS}`);
    expect(stdout).to.match(/\n1234\.50,2024-12-31[^,]*,2024-07-01T10:00[^,]*,true,Müller/);
  });

  it('do so for the strings of JSON too', async () => {
    const here = folder({ 'a.json': '[{"price": "-1.234,50", "until": "31.12.2024", "sale": "ja", "zip": "01067"}]' });
    const { stdout } = await here.run(`read a.json --to csv ${FLAGS}`);
    expect(stdout).to.equal('price,until,sale,zip\n-1234.5,2024-12-31T00:00:00.000Z,true,01067\n');
  });

  it('are suggested by infer', async () => {
    const { stderr } = await folder({ 'a.xml': OFFERS, 'r.dtd': dtd }).run('infer a.xml --dtd r.dtd');
    expect(stderr).to.match(
      /with --decimal , --thousands \.\):\n {2}i\/@price\n.*with --date dd\.MM\.yyyy\):\n {2}i\/@until\n$/,
    );
  });

  it('are wrong usage where they contradict each other, or name no file', async () => {
    const [twice, missing] = await Promise.all(
      ['--decimal , --thousands ,', '--dtd none.dtd'].map((flags) => folder().run(`check ${flags}`, { input: '[]' })),
    );
    expect([twice.status, missing.status]).to.eql([2, 2]);
    expect(twice.stderr + missing.stderr).to.match(/both ","\n.*DTD none\.dtd: no such file/);
  });
});
