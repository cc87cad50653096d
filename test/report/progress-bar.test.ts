import { expect } from 'chai';
import { broadcast, defineModel, read, ReadError } from '../../src/index.js';
import { pretty, progressBar } from '../../src/report/index.js';
import { failureOf } from '../support/sources.js';
import { memorySink, PRICE } from './support.js';

const MIB = 2 ** 20;
const ERASE = '\r\x1b[K';

let now = 0;

/** A bar that had its first event at the time 0. */
function started(name = 'feed.xml', columns = 62, { isTTY = true, from = 0 } = {}) {
  const writes: string[] = [];
  const bar = progressBar({ isTTY, columns, write: (text) => writes.push(text) });
  const at = (milliseconds, bytes, totalBytes?, source = name) => {
    now = milliseconds;
    bar.progress({ kind: 'progress', source, offset: bytes, bytes, totalBytes, nodes: 1234 });
  };
  at(0, from);
  return { bar, writes, at };
}

describe('the progress bar', () => {
  const { env } = process;
  beforeEach(() => {
    performance.now = () => now;
    process.env = { TERM: 'xterm' };
  });
  afterEach(() => {
    delete performance.now;
    process.env = env;
  });

  it('shows the share, the rate and the time left', () => {
    const { writes, at } = started();
    at(25_000, 250 * MIB, 1000 * MIB);
    expect(writes).to.eql([`${ERASE}feed.xml [=====               ]  25%  10.0 MiB/s  1:15 left`]);
  });

  it('shows what has been read where the size is unknown', () => {
    const { writes, at } = started('<stdin>');
    at(2000, 3 * MIB);
    expect(writes).to.eql([`${ERASE}<stdin>  3.0 MiB  1,234 records   1.5 MiB/s`]);
  });

  it('stays away from a quick read, and is not drawn at every chunk', () => {
    const { writes, at } = started();
    at(400, MIB);
    expect(writes).to.eql([]);
    for (const time of [500, 520, 599, 600]) at(time, MIB);
    expect(writes).to.have.length(2);
  });

  it('erases itself once, and only if it is drawn', () => {
    const { bar, writes, at } = started();
    bar.close();
    at(1000, MIB);
    bar.close();
    bar.close();
    expect(writes.slice(1)).to.eql([ERASE]);
  });

  it('leaves room for ^C before the last column, whatever the name', () => {
    for (const columns of [10, 30, 50, 80]) {
      const { writes, at } = started('long\n'.repeat(50), columns);
      at(1000, 1, 1000 * MIB);
      at(2000, MIB);
      for (const text of writes)
        expect(text.slice(ERASE.length))
          .to.have.length.below(columns - 2)
          .and.not.include('\n');
    }
  });

  it('counts the rate from where the read began', () => {
    const { writes, at } = started('feed.xml', 62, { from: 500 * MIB });
    at(25_000, 750 * MIB, 1000 * MIB);
    expect(writes[0]).to.contain(' 75%  10.0 MiB/s  0:25 left');
  });

  it('starts anew for another source, and for another pass over one', () => {
    for (const source of ['feed.xml', 'next.xml']) {
      const { writes, at } = started();
      at(60_000, 2 * MIB, 2 * MIB);
      at(61_000, MIB, 21 * MIB, source);
      at(62_000, 11 * MIB, 21 * MIB, source);
      expect(writes[1]).to.equal(`${ERASE}${source}  1.0 MiB  1,234 records`);
      expect(writes[2]).to.contain(source).and.to.contain('10.0 MiB/s  0:01 left');
    }
  });

  it('draws nothing on a pipe, or on a dumb terminal', () => {
    const pipe = started('feed.xml', 62, { isTTY: false });
    process.env.TERM = 'dumb';
    for (const { writes, at } of [pipe, started()]) {
      at(1000, MIB);
      expect(writes).to.eql([]);
    }
  });

  it('makes way for a report, which sees the terminal behind it', () => {
    const { bar, writes, at } = started();
    at(1000, MIB);
    pretty(bar.above).diagnostic(PRICE);
    expect(writes[1]).to.equal(ERASE);
    expect(writes[2]).to.contain('\x1b[1;31merror[model/type]');
  });

  it('follows a read, and is gone at its end', async () => {
    const terminal = memorySink({ isTTY: true });
    const visitor = broadcast(progressBar(terminal), { node: () => (now += 1000) });
    await read(['[1,', '2,', '3]'], defineModel({ n: {} }), visitor, { name: 'n.json', format: 'json' });
    expect(terminal.text.split(ERASE).slice(-2)).to.eql(['n.json  0.0 KiB  3 records   0.0 KiB/s', '']);
  });

  it('hides no error when it is the only visitor', async () => {
    const reading = read('[1, oops, 2]', defineModel({ n: {} }), progressBar(memorySink()));
    expect(await failureOf(reading)).to.be.instanceOf(ReadError);
  });
});
