import { expect } from 'chai';
import { createCipheriv } from 'node:crypto';
import { constants, crc32, deflateRawSync, gzipSync } from 'node:zlib';
import { load, read } from '../../src/index.js';
import { Gunzip } from '../../src/input/unpack/gunzip.js';
import { LONGEST_SLICE } from '../../src/input/unpack/unpacker.js';
import { cut, modelOf } from '../support/reading.js';

const model = modelOf();
const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const numbers = (count) => Array.from({ length: count }, (_, index) => index);
const logOf = (count) =>
  numbers(count)
    .map((n) => `{"n":${n}}\n`)
    .join('');
/** The same on every run, and as long when packed. */
const noise = (length) =>
  createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16)).update(Buffer.alloc(length));

const PLAIN_HEADER = gzipSync('').subarray(0, 10);
const BLOCK_OF_NO_TYPE = [0x07];
const damagedAfter = (content) =>
  join(PLAIN_HEADER, deflateRawSync(content, { finishFlush: constants.Z_FULL_FLUSH }), BLOCK_OF_NO_TYPE);

/** With an extra field, a name, a comment and a checksum of its own. */
function withFullHeader(text) {
  const header = join([0x1f, 0x8b, 8, 0x1e, 0, 0, 0, 0, 0, 3, 3, 0], 'a\0c', 'name\0', 'comment\0');
  const checksum = crc32(header);
  return join(header, [checksum & 0xff, (checksum >> 8) & 0xff], gzipSync(text).subarray(10));
}

function flipped(bytes, index, bits = 1) {
  return bytes.map((byte, at) => (at === (index + bytes.length) % bytes.length ? byte ^ bits : byte));
}

async function outcomeOf(source) {
  const values = [];
  const fatal = await read(source, model, { node: ({ value }) => void values.push(value) }, { format: 'ndjson' }).then(
    () => undefined,
    (error) => error.diagnostic,
  );
  return { values, code: fatal?.code, message: fatal?.message };
}

async function expectOutcome(bytes, expected) {
  for (const size of bytes.length > 1000 ? [1001, 1 << 20] : [1, 2, 23, 1000]) {
    expect(await outcomeOf(cut(bytes, [size])), `chunks of ${size}`).to.deep.include(expected);
  }
}

function itReadsGzip() {
  it('is read through all its members and its padding, under any chunking', async () => {
    const members = join(gzipSync('[1,'), gzipSync(''), [0, 0], withFullHeader('2]'), Buffer.alloc(9));
    for (const size of [1, 2, 23, 1000])
      expect((await load(cut(members, [size]), model)).nodes.item).to.deep.equal([1, 2]);
  });

  it('may have a member for each line', async () => {
    const values = numbers(500);
    await expectOutcome(join(...values.map((n) => gzipSync(`${n}\n`))), { values, code: undefined });
  });

  it('may end with white space', async () => {
    for (const end of ['\n', '\r\n', ' \t\n\n', '\0\0\n', '\n\0\0']) {
      await expectOutcome(join(gzipSync('1\n2'), end), { values: [1, 2], code: undefined });
    }
  });

  it('is fatal with any other bytes behind it', async () => {
    for (const end of ['junk', '\0junk', '\nx', '\f\f', join('\n', gzipSync('2\n'))]) {
      await expectOutcome(join(gzipSync('1\n'), end), { values: [1], code: 'input/corrupt-gzip' });
    }
  });

  it('is fatal when cut off at any length', async () => {
    const whole = withFullHeader('{"a":1}\n{"a":2}\n');
    for (let length = 2; length < whole.length; length++) {
      expect((await outcomeOf(whole.subarray(0, length))).code).to.equal('input/truncated');
    }
    await expectOutcome(whole.subarray(0, -1), { values: [{ a: 1 }, { a: 2 }], code: 'input/truncated' });
  });

  const log = logOf(20_000);
  const records = numbers(20_000).map((n) => ({ n }));
  const damages = {
    'incorrect data check': flipped(gzipSync(log), -8),
    'incorrect length check': flipped(gzipSync(log), -1),
    'invalid block type': damagedAfter(log),
    'unknown compression method': join(gzipSync(log), flipped(gzipSync('1'), 2)),
    'unknown header flags set': join(gzipSync(log), flipped(gzipSync('1'), 3, 0x80)),
    'header crc mismatch': join(gzipSync(log), flipped(withFullHeader('1'), 4)),
  };
  for (const [reason, bytes] of Object.entries(damages)) {
    it(`delivers every record before the fault: ${reason}`, async () => {
      const message = `the gzip data is damaged: ${reason}`;
      await expectOutcome(bytes, { values: records, code: 'input/corrupt-gzip', message });
    });
  }

  it('loses at most a slice to damage deep in a large member', async () => {
    const content = noise(9 << 20);
    const gunzip = new Gunzip();
    const slices = [];
    const failure = await (async () => {
      for (const bytes of cut(damagedAfter(content), [1 << 20])) {
        for await (const slice of gunzip.write(bytes)) slices.push(Buffer.from(slice));
      }
    })().catch((error) => error);
    const given = Buffer.concat(slices);
    expect(failure.fault.code).to.equal('input/corrupt-gzip');
    expect(content.length - given.length).to.be.within(0, LONGEST_SLICE);
    expect(given.equals(content.subarray(0, given.length))).to.equal(true);
  });

  it('unpacks a bomb no further than it is asked to', async () => {
    const bomb = gzipSync(Buffer.alloc(64 << 20));
    const before = process.memoryUsage().arrayBuffers;
    const gunzip = new Gunzip();
    const slices = gunzip.write(bomb);
    expect((await slices.next()).value).to.have.length(LONGEST_SLICE);
    // Time enough for zlib's thread to run far ahead, if it would.
    await new Promise((resolve) => setTimeout(resolve, 100));
    expect(process.memoryUsage().arrayBuffers - before).to.be.below(1 << 20);
    expect((await slices.next()).value).to.have.length(LONGEST_SLICE);
    gunzip.close();
  });

  it('does not hold on to a buffer that the source fills again', async () => {
    const buffer = Buffer.alloc(500);
    function* chunks() {
      for (const chunk of cut(damagedAfter(log), [500])) yield buffer.subarray(0, chunk.copy(buffer));
    }
    expect((await outcomeOf(chunks())).values).to.deep.equal(records);
  });

  it('can be stopped in the middle of a chunk', async () => {
    const summary = await read(gzipSync(log), model, { node: (_, { stop }) => stop() });
    expect(summary).to.include({ nodes: 1, stopped: true });
  });

  it('counts progress in its own bytes', async () => {
    const packed = gzipSync(JSON.stringify(Array(100_000).fill(1)));
    const seen = [];
    const summary = await read(packed, model, { progress: (progress) => seen.push(progress) });
    expect(seen.at(-1)).to.deep.equal({
      kind: 'progress',
      source: 'input',
      offset: 200_001,
      bytes: packed.length,
      totalBytes: packed.length,
      nodes: 100_000,
    });
    expect(summary.bytes).to.equal(packed.length);
  });
}

describe("gzip, with Node's zlib", itReadsGzip);

describe('gzip, with pako', () => {
  const { getBuiltinModule } = process;
  before(() => void (process.getBuiltinModule = undefined));
  after(() => void (process.getBuiltinModule = getBuiltinModule));
  itReadsGzip();
});
