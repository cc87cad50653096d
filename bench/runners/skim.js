import { splits } from '../../dist/index.js';
import { fromFile } from '../../dist/node/index.js';
import { countFrom } from './count-from.js';
import { modelFor } from './model.js';

/** Reading the last split, to check the count, is part of the time. */
export async function run(data) {
  let last;
  for await (const split of splits(fromFile(data.file), modelFor(data), { size: 2 ** 20 })) last = split;
  return countFrom(data, last.from);
}
