/** Reads a source again after it has failed, and passes each record on once: `npx tsx docs/examples/retry.ts` */
import { readFile } from 'node:fs/promises';
import { ReadError } from 'millrace';
import { observe } from 'millrace/rxjs';
import { filter, retry, timer } from 'rxjs';
import { shop } from './shop-model.js';

const feed = await readFile('fixtures/shop.xml');
let attempts = 0;

// Each subscription asks for a new iterator, so this is where a real source would call fetch.
const download = {
  async *[Symbol.asyncIterator]() {
    console.log(`attempt ${++attempts}`);
    yield feed.subarray(0, 250);
    if (attempts === 1) throw new Error('connection reset');
    yield feed.subarray(250);
  },
};

/** Only a failure of the source is worth another try: a fault in the data would come again. */
function pauseOrGiveUp(error: unknown) {
  if (!(error instanceof ReadError) || error.diagnostic.code !== 'input/io') throw error;
  console.log(error.diagnostic.message);
  return timer(100);
}

// A retry starts from the first byte, so records that were passed on already come again.
let lastIndex = -1;

observe(download, shop)
  .pipe(
    retry({ count: 2, delay: pauseOrGiveUp }),
    filter((event) => event.kind === 'node' || event.kind === 'rejected'),
    filter(({ index }) => index > lastIndex),
  )
  .subscribe((record) => {
    lastIndex = record.index;
    console.log(record.kind === 'node' ? record.value.name : `rejected: ${record.diagnostics[0].message}`);
  });
