import { createReadStream } from 'node:fs';
import { finished } from 'node:stream/promises';
import chain from 'stream-chain';
import { parser } from 'stream-json';
import { pick } from 'stream-json/filters/pick.js';
import { streamArray } from 'stream-json/streamers/stream-array.js';

/** Without `streamValues: false` it would also give every key, string and number in pieces. */
export function run({ file, path: [key] }, emit) {
  const stages = [createReadStream(file), parser({ streamValues: false }), pick({ filter: key }), streamArray()];
  return finished(
    chain(stages).on('data', ({ value }) => emit(value)),
    { writable: false },
  );
}
