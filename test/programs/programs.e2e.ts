/** With the real bzip2, xz, zstd, zip and tar, both to pack and to unpack. */
import { expect } from 'chai';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromFile, sourcesAt } from '../../src/node/index.js';
import { folder, parseLines } from '../cli/command.js';
import { flipped } from '../support/archives.js';
import { fileOf, folderOf, numbers, outcomeOf } from '../support/places.js';

const { text: TEXT, all: ALL } = numbers(200_000);
const LONG_NAME = `${'é'.repeat(60)}/${'n'.repeat(90)}.json`;

const readBytes = (bytes: Buffer) => outcomeOf([fromFile(fileOf('a.ndjson', bytes))]);

for (const program of ['bzip2', 'xz', 'zstd']) {
  describe(program, () => {
    const pack = (input: string | Buffer) => execFileSync(program, ['-c', '-1'], { input });

    it('is read, with progress in its own bytes', async () => {
      const bytes = pack(TEXT);
      const { values, progress, summary } = await readBytes(bytes);
      expect([values, summary.ok, summary.bytes]).to.deep.equal([ALL, true, bytes.length]);
      for (const event of progress) expect(event.bytes).to.be.within(1, event.totalBytes);
    });

    it('is read through several streams, and from standard input', async () => {
      const input = Buffer.concat([pack('[1,'), pack(''), pack('2]')]);
      const { stdout, status } = await folder().run('read', { input });
      expect([parseLines(stdout), status]).to.deep.equal([[1, 2], 0]);
    });

    it('is no success when it is cut off', async () => {
      const [first, second] = [pack('1\n2\n'), pack('3\n')];
      const bytes = Buffer.concat([first, second]);
      for (let length = 1; length < bytes.length; length++) {
        const { summary } = await readBytes(bytes.subarray(0, length));
        expect(summary.ok, `${length} bytes`).to.equal(length === first.length);
      }
      const { faults, values } = await readBytes(pack(TEXT).subarray(0, -100));
      expect(faults).to.deep.equal(['a.ndjson input/truncated']);
      expect(values).to.deep.equal(ALL.slice(0, Math.max(values.length, 1000)));
    });

    it('never gives other values for one wrong bit', async () => {
      const bytes = Buffer.concat([pack('1\n2\n'), pack('3\n')]);
      for (let at = 0; at < bytes.length; at++) {
        const { values, summary } = await readBytes(flipped(bytes, at));
        if (summary.ok) expect(values, `byte ${at}`).to.deep.equal([1, 2, 3]);
      }
      const large = pack(TEXT);
      expect((await readBytes(flipped(large, large.length - 2))).faults).to.deep.equal([
        'a.ndjson input/corrupt-archive',
      ]);
    });
  });
}

it('reads zstd with the largest window, and with a frame to be skipped', async () => {
  const skipped = Buffer.from('P*M\x18\x02\0\0\0ab', 'latin1');
  const bytes = Buffer.concat([skipped, execFileSync('zstd', ['-c', '--long=31'], { input: '1\n2\n' })]);
  expect((await readBytes(bytes)).values).to.deep.equal([1, 2]);
});

describe('an archive that a program has made', () => {
  function make(script: string): string {
    const cwd = folderOf({ 'in/a.ndjson': TEXT, [`in/${LONG_NAME}`]: '["long"]', 'in/notes.txt': 'hello' });
    execFileSync('sh', ['-ec', `set -- in/a.ndjson in/*/*.json in/notes.txt; ${script}`], { cwd });
    return join(cwd, 'x');
  }

  const SCRIPTS = [
    'zip -q x.zip "$@"; mv x.zip x',
    'zip -q -0 -fz x.zip "$@"; mv x.zip x',
    'zip -q -Z bzip2 x.zip "$@"; mv x.zip x',
    'zip -q - "$@" | cat > x',
    'tar -cf x --format=gnu "$@"',
    'tar -czf x --format=pax "$@"',
    'tar -cjf x "$@"',
    'tar -c "$@" | xz -1 > x',
    'tar -c "$@" | zstd > x',
  ];
  for (const script of SCRIPTS) {
    it(`is read from a file and from a pipe: ${script}`, async () => {
      const path = make(script);
      const { values, names, summary } = await outcomeOf(sourcesAt(path));
      expect([values, names.at(-1), summary.ok]).to.deep.equal([[...ALL, 'long'], `x/in/${LONG_NAME}`, true]);
      const { stdout, status } = await folder().run('check', { input: readFileSync(path) });
      expect([stdout.split('\n').at(-2), status]).to.deep.equal(['ok: 200,001 records', 0]);
    });
  }

  it('has one line for an encrypted entry, and the others read', async () => {
    const path = make('zip -q -P password x.zip "$1"; zip -q x.zip "$2"; mv x.zip x');
    for (const given of [path, '-']) {
      const { stdout, stderr, status } = await folder().run(`read ${given} -r short`, { input: readFileSync(path) });
      expect([stdout, status]).to.deep.equal(['"long"\n', 2]);
      expect(stderr.split('\n').filter((line) => line.includes('a.ndjson'))).to.have.length(1);
      expect(stderr).to.contain('it is encrypted; unpack it');
    }
  });

  it('has a link in a zip passed over', async () => {
    const path = make('ln -s "$2" link.json; zip -qy x.zip link.json "$2"; mv x.zip x');
    const { values, summary } = await outcomeOf(sourcesAt(path));
    expect([values, summary.ok]).to.deep.equal([['long'], true]);
  });
});
