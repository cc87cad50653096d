/** Goes on from the last checkpoint after a source has failed: `npx tsx docs/examples/retry.ts` */
import { readFile } from 'node:fs/promises';
import { ReadError, type Checkpoint, type ReadEvent } from 'millrace';
import { observe } from 'millrace/rxjs';
import { defer, mergeMap, retry, timer } from 'rxjs';
import { shop } from './shop-model.js';

const feed = await readFile('fixtures/shop.xml');
let attempts = 0;

// Each attempt asks for a new iterator. A source that can seek, such as a file, would not even start over.
const download = {
  async *[Symbol.asyncIterator]() {
    yield feed.subarray(0, 250);
    if (++attempts === 1) throw new Error('connection reset');
    yield feed.subarray(250);
  },
};

/** Only a failure of the source is worth another try: a fault in the data would come again. */
function pauseOrGiveUp(error: unknown) {
  if (!(error instanceof ReadError) || error.diagnostic.code !== 'input/io') throw error;
  console.log(error.diagnostic.message);
  return timer(100);
}

let from: Checkpoint | undefined;

// `defer` has each attempt start from the latest checkpoint. A real feed would take one for each megabyte or so.
const attempt = defer(() => {
  console.log(`reading from line ${from?.location.line ?? 1}`);
  // What has come since a checkpoint will come again after a failure, so it is held back until the next.
  const held: ReadEvent<typeof shop>[] = [];
  return observe(download, shop, { from, checkpointEvery: 100 }).pipe(
    mergeMap((event) => {
      held.push(event);
      const checkpoint = event.kind === 'progress' && event.checkpoint;
      if (checkpoint) from = checkpoint;
      return checkpoint || event.kind === 'end' ? held.splice(0) : [];
    }),
  );
});

attempt.pipe(retry({ count: 2, delay: pauseOrGiveUp })).subscribe((event) => {
  if (event.kind === 'node') console.log(event.value.name);
  if (event.kind === 'rejected') console.log(`rejected: ${event.diagnostics[0].message}`);
});
