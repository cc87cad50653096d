import { splits } from '../../dist/index.js';
import { fromFile } from '../../dist/node/index.js';
import { countFrom } from './count-from.js';
import { modelFor } from './model.js';

export async function run(data) {
  let last;
  for await (const split of splits(fromFile(data.file), modelFor(data), { size: 2 ** 20 })) last = split;
  return () => countFrom(data, last.from);
}
