import { expect } from 'chai';
import { readdirSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { load, read, readAll } from '../../src/index.js';
import { openRange } from '../../src/input/source.js';
import { fromFile, sourcesAt } from '../../src/node/index.js';
import { listInputs, listOrigin, placeOf } from '../../src/node/inputs/list-inputs.js';
import { openInput } from '../../src/node/inputs/open-input.js';
import { flipped, TAR_END, tarEntry, tarOf, zipOf, type ZipStyle } from '../support/archives.js';
import { fileOf, numbers, outcomeOf, servers } from '../support/places.js';
import { modelOf } from '../support/reading.js';
import { failureOf } from '../support/sources.js';

const FILES = {
  'a.json': '[1, 2]',
  'notes.txt': 'hello',
  'd/b.xml': '<r><i>3</i></r>',
  'c.ndjson.gz': gzipSync('[4]\n'),
};
const VALUES = [1, 2, '3', [4]];
const THREE = { 'a.json': '[1]', 'b.json': '[2]', 'c.json': '[3]' };

const inFile = (bytes: Buffer, name = 'x') => outcomeOf(sourcesAt(fileOf(name, bytes)));

/** As from a pipe, in chunks of one size. */
async function* piped(bytes: Buffer, size = 100) {
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  }
  const raw = { name: 'x', size: undefined, isPipe: true, [Symbol.asyncIterator]: chunks };
  for await (const item of listOrigin({ kind: 'stdin', name: 'x' }, raw)) if ('source' in item) yield item.source;
}

const inPipe = (bytes: Buffer, size?: number) => outcomeOf(piped(bytes, size));

async function collect<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

describe('an archive', () => {
  const serve = servers();
  const zipStyles: ZipStyle[] = [false, true].flatMap((stored) =>
    [false, true].flatMap((zip64) =>
      ([undefined, 'marked', 'bare'] as const).map((descriptor) => ({ stored, zip64, descriptor })),
    ),
  );
  const KINDS = { zip: zipOf, tar: tarOf, 'tar.gz': (files) => gzipSync(tarOf(files)) };

  it('gives the same from a file and from a pipe, in every style of zip', async () => {
    for (const style of zipStyles) {
      const zip = zipOf({ 'empty/': '', 'inner.bin': zipOf(THREE, style), ...FILES }, style);
      for (const outcome of [await inFile(zip), await inPipe(zip, 7), await inPipe(zip, Infinity)]) {
        expect([outcome.values, outcome.faults], JSON.stringify(style)).to.deep.equal([VALUES, []]);
      }
    }
  });

  for (const [kind, pack] of Object.entries(KINDS)) {
    describe(`as ${kind}`, () => {
      it('names its entries, and mentions what it passes over', async () => {
        const bytes = pack({ ...FILES, '__MACOSX/._a.json': '\0', '.hidden/e.json': '[9]' });
        const { values, names, diagnostics, summary } = await inFile(bytes);
        expect([values, summary.ok]).to.deep.equal([VALUES, true]);
        expect(names).to.deep.equal(['x/a.json', 'x/a.json', 'x/d/b.xml', 'x/c.ndjson.gz']);
        const remark = diagnostics.find(({ code }) => code === 'input/passed-over');
        expect(remark).to.include({ source: 'x', severity: 'info' });
        expect(remark.message).to.contain('"notes.txt", "__MACOSX/._a.json", ".hidden/e.json"');
        expect((await inPipe(bytes, 3)).values).to.deep.equal(VALUES);
      });

      it('takes a name for text', async () => {
        const { names } = await inFile(
          pack({ '../../up.json': '[1]', '/top.json': '[2]', './$(x)\x1b é.json': '[3]' }),
        );
        expect(names).to.deep.equal(['x/../../up.json', 'x/top.json', 'x/$(x)\x1b é.json']);
      });

      it('goes on after an entry with a fatal fault', async () => {
        const { values, faults } = await inFile(pack({ ...THREE, 'b.json': `%PDF-${'x'.repeat(600_000)}` }));
        expect([values, faults]).to.deep.equal([[1, 3], ['x/b.json input/unknown-format']]);
      });

      it('is no success when it is cut off', async () => {
        const bytes = pack(THREE);
        const whole = kind === 'tar' ? bytes.length - 512 : bytes.length;
        for (let length = 0; length < whole; length += kind === 'tar' ? 128 : 5) {
          const { faults, values } = await inFile(bytes.subarray(0, length));
          expect(faults, `${length} bytes`).to.have.length(1);
          expect(values).to.deep.equal([1, 2, 3].slice(0, values.length));
        }
        const { values, faults } = await inFile(bytes.subarray(0, whole - 1));
        expect([values, faults]).to.deep.equal([[1, 2, 3], ['x input/truncated']]);
      });

      it('is no success with no data file', async () => {
        const { faults, message } = await inFile(pack({ 'notes.txt': '[1]' }));
        expect(faults).to.deep.equal(['x input/unknown-format']);
        expect(message).to.contain('no data file');
      });

      it('has sources that can be read later, again, and side by side', async () => {
        const path = fileOf('x', pack(THREE));
        const sources = (await collect(sourcesAt(path))).reverse();
        expect((await outcomeOf([...sources, ...sources])).values).to.deep.equal([3, 2, 1, 3, 2, 1]);
        const loads = [];
        for await (const source of sourcesAt(path)) loads.push(load(source, modelOf()));
        expect((await Promise.all(loads)).map(({ nodes }) => nodes.item)).to.deep.equal([[1], [2], [3]]);
      });

      it('has inputs that are plain data, and open elsewhere', async () => {
        const bytes = pack(FILES);
        for (const given of [fileOf('x', bytes), `${await serve((_, response) => response.end(bytes))}/x`]) {
          const inputs = (await collect(listInputs(await placeOf(given)))).flatMap((it) =>
            'input' in it ? it.input : [],
          );
          const sources = await Promise.all(JSON.parse(JSON.stringify(inputs)).map(openInput));
          expect((await outcomeOf(sources)).values).to.deep.equal(VALUES);
        }
      });

      it('is not taken for the same once it has changed', async () => {
        const path = fileOf('x', pack(THREE));
        const sources = await collect(sourcesAt(path));
        writeFileSync(path, pack({ 'z.json': '[7]' }));
        expect((await outcomeOf(sources)).faults).to.have.length(3);
      });

      it('is read in one request from a server that knows no ranges', async () => {
        let requests = 0;
        const url = await serve((_, response) => response.end(++requests && pack(THREE)));
        const { names } = await outcomeOf(sourcesAt(`${url}/x?key=secret`));
        expect([names, requests]).to.deep.equal([['x/a.json', 'x/b.json', 'x/c.json'], 1]);
      });

      it('is read by fromFile if it holds one data file, whose name tells the format', async () => {
        const bytes = pack({ 'notes.txt': 'hello', 'a.ndjson': '[1]\n[2]\n' });
        const file = fromFile(fileOf('x', bytes));
        const { values, progress, summary } = await outcomeOf([file]);
        expect([values, summary.bytes]).to.deep.equal([[[1], [2]], bytes.length]);
        for (const event of progress) expect(event.bytes).to.be.within(1, event.totalBytes);
        expect(await openRange(file, 1)).to.equal(undefined);
        expect(Buffer.concat(await collect(file))).to.deep.equal(bytes);
        expect((await outcomeOf([fromFile(fileOf('x', pack(THREE)))])).message).to.contain('several data files');
        expect((await outcomeOf([fromFile(fileOf('x', pack({ a: '1' })))])).message).to.contain('no data file');
      });

      it('leaves no file open, however the read ends', async () => {
        const path = fileOf('x', pack({ 'a.ndjson': numbers(100_000).text, 'b.json': '[1]' }));
        const before = readdirSync('/dev/fd').length;
        await readAll(sourcesAt(path), modelOf(), { node: (_, { stop }) => stop() });
        await failureOf(readAll(sourcesAt(path), modelOf(), { node: () => expect.fail() }));
        await collect(sourcesAt(path));
        expect(readdirSync('/dev/fd').length).to.be.at.most(before);
      });
    });
  }

  it('never gives other values for a zip with one wrong bit', async () => {
    for (const descriptor of [undefined, 'marked'] as const) {
      const zip = zipOf({ 'a.json': '[1]', 'b.json': '[2]' }, { stored: true, descriptor });
      for (let at = 0; at < zip.length; at++) {
        const ways = descriptor ? [inPipe] : [inFile, inPipe];
        for (const { values, summary } of await Promise.all(ways.map((way) => way(flipped(zip, at))))) {
          if (summary.ok) expect(values, `byte ${at}`).to.deep.equal([1, 2]);
        }
      }
    }
  });

  it('has a wrong CRC found, wherever it is stated, and the other entries read', async () => {
    const zip = zipOf(THREE, { stored: true });
    for (const way of [inFile, inPipe]) {
      const { values, faults, message } = await way(flipped(zip, zip.indexOf('[2]') + 1));
      expect([values, faults]).to.deep.equal([[1, 3, 3], ['x/b.json input/corrupt-archive']]);
      expect(message).to.equal('the zip data is damaged: its CRC is wrong');
      for (const at of [14, zip.indexOf('PK\x01\x02') + 16])
        expect((await way(flipped(zip, at))).summary.ok).to.equal(false);
    }
    const packed = gzipSync(tarOf(THREE));
    expect((await inFile(flipped(packed, packed.length - 6))).faults).to.deep.equal(['x input/corrupt-gzip']);
  });

  it('has the remedy for an entry that is encrypted, or packed in a way that is not known', async () => {
    for (const descriptor of [undefined, 'marked'] as const) {
      const zip = zipOf(THREE, { descriptor, claims: { 'a.json': { flags: 1 }, 'b.json': { method: 9 } } });
      for (const { values, diagnostics } of [await inFile(zip), await inPipe(zip)]) {
        expect(values).to.deep.equal([3]);
        expect(diagnostics.slice(0, 2).map(({ message }) => message)).to.deep.equal([
          'the input cannot be read: it is encrypted; unpack it with its password first, as with 7z x',
          'the input cannot be read: it is packed by Deflate64; unpack it first, as with 7z x',
        ]);
      }
    }
  });

  it('reads the names of old zips in their code page', async () => {
    expect((await inFile(zipOf({ 'd\\\x81.json': '[1]' }, { names: 'latin1' }))).names).to.deep.equal(['x/d/ü.json']);
  });

  it('reads the long names of tar, and passes over its links', async () => {
    const long = `${'é/'.repeat(80)}a.json`;
    const record = ` path=${long}\n`;
    const tar = Buffer.concat([
      tarEntry('././@LongLink', `${long}\0`, 'L'),
      tarEntry('cut', '[1]'),
      tarEntry('PaxHeader', `${Buffer.byteLength(record) + 3}${record}`, 'x'),
      tarEntry('cut', '[2]'),
      tarEntry('link.json', '', '2'),
      TAR_END,
    ]);
    const { names, diagnostics } = await inFile(tar);
    expect(names).to.deep.equal([`x/${long}`, `x/${long}`]);
    expect(diagnostics.at(-1).message).to.contain('"link.json"');
  });

  it('goes on at the next sound header of a tar', async () => {
    const { values, faults } = await inFile(flipped(tarOf(THREE), 1024));
    expect([values, faults]).to.deep.equal([[1, 3], ['x input/corrupt-archive']]);
  });

  it('says that an entry on a pipe has had its turn', async () => {
    expect((await outcomeOf(await collect(piped(tarOf(THREE))))).message).to.contain('only once');
  });

  it('is unpacked a few layers deep, and no further', async () => {
    const nested = (depth: number) => (depth === 0 ? '[1]' : zipOf({ 'a.json.zip': nested(depth - 1) }));
    expect((await inFile(nested(3))).values).to.deep.equal([1]);
    expect((await inFile(nested(12))).message).to.contain('found a zip archive');
  });

  it('is not seen in text that has the mark of tar in its place', async () => {
    const text = `["${'m'.repeat(255)}ustard"]`;
    expect((await read(fromFile(fileOf('x', text)), modelOf(), {})).nodes).to.equal(1);
  });
});
