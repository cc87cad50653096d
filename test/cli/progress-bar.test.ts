import { expect } from 'chai';
import { ProgressBar } from '../../src/cli/progress-bar.js';

const MIB = 2 ** 20;
const ERASE = '\r\x1b[K';

function started(name = 'feed.xml', columns = 62) {
  const writes: string[] = [];
  let now = 0;
  const bar = new ProgressBar({ columns, write: (text) => writes.push(text) }, () => now);
  bar.start(name);
  const at = (milliseconds, bytes, totalBytes?) => {
    now = milliseconds;
    bar.update({ kind: 'progress', bytes, totalBytes, nodes: 1234 });
  };
  return { bar, writes, at };
}

describe('the progress bar', () => {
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
    bar.clear();
    at(1000, MIB);
    bar.clear();
    bar.clear();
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
});
