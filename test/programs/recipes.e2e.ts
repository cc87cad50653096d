/** Runs the shell commands of the manual as they stand there. */
import { expect } from 'chai';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { folder, parseLines } from '../cli/command.js';

/** The first command after a heading. */
function commandUnder(heading, page = 'docs/recipes.md') {
  const text = readFileSync(page, 'utf8');
  return text.slice(text.indexOf(`# ${heading}\n`)).match(/```sh\n([^`]+)```/)[1];
}

const run = (here, command) =>
  here.run('', { shell: `node=$1 main=$2; millrace() { "$node" "$main" "$@"; }; ${command}` });

const ORDERS = readFileSync('fixtures/orders.xml');

describe('the recipe', () => {
  it('for orders gives a row for each line', async () => {
    const here = folder({ 'orders.xml': ORDERS });
    expect(await run(here, commandUnder('Orders to a spreadsheet'))).to.include({ status: 0 });
    expect(here.text('lines.csv').split('\r\n').slice(0, 2)).to.deep.equal([
      '\ufeffArtikel,Menge,Preis,order,day',
      '0017,2,1249.90,B-1001,2024-01-30T00:00:00.000Z',
    ]);
  });

  it("for a nightly job keeps yesterday's file when nothing matches, and else replaces it", async () => {
    const command = commandUnder("A nightly job that keeps yesterday's file");
    for (const [feed, status, text] of [
      ['<shop><item>1</item></shop>', 1, 'old'],
      ['<shop><product>1</product></shop>', 0, '"1"\n'],
    ]) {
      const here = folder({ 'feed.xml': feed, 'products.ndjson': 'old' });
      expect(await run(here, command)).to.include({ status });
      expect(here.text('products.ndjson')).to.equal(text);
    }
  });

  it('for Wikipedia gives each revision its page', async () => {
    const page = (title, id) =>
      `<page><title>${title}</title><id>${id}</id><revision><id>9${id}</id><text>x</text></revision></page>`;
    const input = `<mediawiki xmlns="urn:export">${page('Mill', 1)}${page('Race', 2)}</mediawiki>`;
    const here = folder({ 'pages-articles.xml.bz2': execFileSync('bzip2', { input }) });
    expect(await run(here, commandUnder('A Wikipedia dump'))).to.include({ status: 0, stderr: '' });
    expect(parseLines(here.text('revisions.ndjson'))).to.deep.equal([
      { id: '91', text: 'x', title: 'Mill', page: '1' },
      { id: '92', text: 'x', title: 'Race', page: '2' },
    ]);
  });

  it('for GeoJSON gives the properties and the geometry, in whichever order they stand', async () => {
    const geometry = { type: 'Point', coordinates: [1, 2.5] };
    const features = [
      { type: 'Feature', geometry, properties: { name: 'Mill' } },
      { type: 'Feature', properties: { name: 'Race' }, geometry },
    ];
    const here = folder({ 'places.geojson': { type: 'FeatureCollection', features } });
    expect(await run(here, commandUnder('GeoJSON'))).to.include({ status: 0 });
    expect(here.text('places.csv')).to.equal(
      'name,geometry.type,geometry.coordinates\nMill,Point,"[1,2.5]"\nRace,Point,"[1,2.5]"\n',
    );
  });

  it('for a long import leaves only its table', async () => {
    const input = '<shop><product><id>1</id></product></shop>';
    const here = folder({ 'feed.xml.gz': execFileSync('gzip', { input }) });
    expect(await run(here, commandUnder('An import that survives a kill'))).to.include({ status: 0, stderr: '' });
    expect([here.names(), here.text('products.csv')]).to.deep.equal([['feed.xml.gz', 'products.csv'], 'id\n1\n']);
  });

  it("at the top of the README gives the README's table and frame", async () => {
    const here = folder({ 'orders.xml': ORDERS, 'line.schema.json': readFileSync('fixtures/line.schema.json') });
    const command = commandUnder('millrace', 'README.md')
      .replace(/^npm ci.*\n/, '')
      .replace('npx ', '');
    const { stderr } = await run(here, `ln -s . fixtures; ${command}`);
    const readme = readFileSync('README.md', 'utf8');
    expect(here.text('lines.csv').split('\n')).to.have.length(4);
    expect(readme).to.contain(here.text('lines.csv'));
    expect(stderr).to.contain(readme.match(/^error\[[^`]+/m)[0]);
  });
});
