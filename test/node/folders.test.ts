import { expect } from 'chai';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { sourcesAt } from '../../src/node/index.js';
import { zipOf } from '../support/archives.js';
import { fileOf, folderOf, outcomeOf } from '../support/places.js';

describe('sourcesAt', () => {
  it('gives the data files under a folder, sorted by path', async () => {
    const folder = folderOf({
      'b.JSON': '[5]',
      'a/z.ndjson.gz': gzipSync('4'),
      'a.geojson': '[2]',
      'a.json.zip': zipOf({ 'a.json': '[3]' }),
      'Z.xml': '<r><i>1</i></r>',
    });
    for (const given of [folder, `${folder}/`, pathToFileURL(folder)]) {
      const { values, names } = await outcomeOf(sourcesAt(given));
      expect(values).to.deep.equal(['1', 2, 3, 4, 5]);
      expect(names).to.deep.equal(['Z.xml', 'a.geojson', 'a.json.zip', 'a/z.ndjson.gz', 'b.JSON']);
    }
  });

  it('mentions what it passes over once, with the first names', async () => {
    const pictures = Object.fromEntries(Array.from({ length: 11 }, (_, index) => [`${index + 10}.png`, '']));
    const folder = folderOf({ '.git/a.json': '[1]', '.git/b.json': '[1]', 'a.json': '[2]', ...pictures });
    const { values, diagnostics } = await outcomeOf(sourcesAt(folder));
    expect(values).to.deep.equal([2]);
    expect(diagnostics[0].message).to.match(/^"10.png", .*"19.png" and 2 more are passed over/);
    expect((await outcomeOf(sourcesAt(folder), { rules: { 'input/passed-over': 'error' } })).summary.ok).to.equal(
      false,
    );
  });

  it('follows a link to a file, and none to a folder', async () => {
    const folder = folderOf({ 'in/a.json': '[1]', 'outside.json': '[2]' });
    const links = { loop: '.', 'up.json': '..', 'b.json': '../outside.json', 'c.json': 'gone', 'd.json': 'd.json' };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, join(folder, 'in', name));
    const { values, faults, diagnostics } = await outcomeOf(sourcesAt(join(folder, 'in')));
    expect([values, faults]).to.deep.equal([
      [1, 2],
      ['in/c.json input/io', 'in/d.json input/io'],
    ]);
    expect(diagnostics[0].message).to.contain('"loop", "up.json"');
  });

  it('gives a file that is named, whatever it is called', async () => {
    expect((await outcomeOf(sourcesAt(fileOf('.export.txt', '[1]')))).names).to.deep.equal(['.export.txt']);
  });

  it('gives a source that fails for a missing path, and for a folder with no data file', async () => {
    expect((await outcomeOf(sourcesAt(join(folderOf(), 'none')))).faults).to.deep.equal(['none input/io']);
    expect((await outcomeOf(sourcesAt(folderOf({ 'a.txt': '' })))).message).to.contain('a folder with no data file');
  });
});
