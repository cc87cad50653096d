/** With a stand-in for xz. The real programs are tried in test/programs. */
import { expect } from 'chai';
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { read } from '../../src/index.js';
import { fromFile, sourcesAt } from '../../src/node/index.js';
import { tarOf } from '../support/archives.js';
import { fileOf, folderOf, numbers, outcomeOf, withPath } from '../support/places.js';
import { modelOf } from '../support/reading.js';

const packed = (content: string | Buffer) => Buffer.concat([Buffer.from('\xfd7zXZ\0', 'latin1'), Buffer.from(content)]);
const UNPACK = 'tail -c +7';

function standIn(script: string): string {
  const folder = folderOf({ xz: `#!/bin/sh\nPATH='${process.env.PATH}'\n${script}\n` });
  chmodSync(join(folder, 'xz'), 0o755);
  return folder;
}

const readBy = (folder: string, bytes: Buffer, name = 'a.ndjson.xz') =>
  withPath(folder, () => outcomeOf(sourcesAt(fileOf(name, bytes))));

describe('input that a program unpacks', () => {
  it('is read by the name inside, and counted in its own bytes', async () => {
    const bytes = packed('[1]\n');
    const { values, progress, summary } = await readBy(standIn(`${UNPACK}; echo [2]`), bytes);
    expect([values, summary.bytes]).to.deep.equal([[[1], [2]], bytes.length]);
    expect(progress.at(-1)).to.include({ bytes: bytes.length, totalBytes: bytes.length });
  });

  it('may be a tar, whose entries may be packed again', async () => {
    const bytes = packed(tarOf({ 'a.json.xz': packed('[1]'), 'b.json': '[2]' }));
    expect((await readBy(standIn(UNPACK), bytes, 'x')).names).to.deep.equal(['x/a.json.xz', 'x/b.json']);
  });

  const endings = {
    'echo "xz: (stdin): Unexpected end of input" >&2; exit 1': 'the input ends inside the xz data',
    'echo "xz: (stdin): Compressed data is corrupt" >&2; exit 1': 'the xz data is damaged: compressed data is corrupt',
    'echo "trailing garbage after EOF ignored" >&2': 'the xz data is damaged: other bytes follow its end',
    'exit 3': 'the xz data is damaged: exit status 3',
    'kill -KILL $$': 'the input cannot be read: the program xz was ended by SIGKILL',
  };
  for (const [ending, expected] of Object.entries(endings)) {
    it(`fails after its records: ${expected}`, async () => {
      const { values, message } = await readBy(standIn(`${UNPACK}; ${ending}`), packed('1\n2\n'));
      expect([values, message]).to.deep.equal([[1, 2], expected]);
    });
  }

  it('fails if the program gives up before it has taken all', async () => {
    expect((await readBy(standIn('exit 1'), packed(numbers(100_000).text))).faults).to.have.length(1);
  });

  it('names the program that is missing, and how to get it', async () => {
    const { faults, message } = await readBy(folderOf(), packed('1'));
    expect(faults).to.deep.equal(['a.ndjson.xz input/io']);
    expect(message).to.match(/the program xz .* apt install xz-utils$/);
  });

  it('ends the program when the read stops', async () => {
    const folder = standIn('echo $$ > "$0.pid"; exec yes 1');
    const file = fromFile(fileOf('a.ndjson.xz', packed('')));
    await withPath(folder, () => read(file, modelOf(), { node: (_, { stop }) => stop() }));
    expect(() => process.kill(Number(readFileSync(join(folder, 'xz.pid'), 'utf8')), 0)).to.throw('ESRCH');
  });
});
