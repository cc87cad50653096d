import { read } from '../../dist/index.js';
import { fromFile } from '../../dist/node/index.js';
import { modelFor } from './model.js';

/** Reads on from a checkpoint. The index of the last record tells how many the whole file has. */
export async function countFrom(data, from) {
  let count = 0;
  await read(fromFile(data.file), modelFor(data), { node: ({ index }) => (count = index + 1) }, { from });
  return count;
}
