import { equal } from 'node:assert/strict';
import { read } from '../../dist/index.js';
import { LAYOUTS } from '../data/layouts.js';
import { modelFor } from '../runners/model.js';
import { peakMemory } from '../usage.js';

const NAMES = 3e6;
const BLOCK_RECORDS = 2000;
const RECORDS = { xml: (name) => `<item><${name}>1</${name}></item>`, json: (name) => `{"${name}":1}` };

function* chunks(format) {
  const { head, separator, tail } = LAYOUTS[format];
  for (let first = 0; first < NAMES; first += BLOCK_RECORDS) {
    const records = Array.from({ length: BLOCK_RECORDS }, (_, index) => RECORDS[format](`name${first + index}`));
    yield Buffer.from((first === 0 ? head : separator) + records.join(separator));
  }
  yield Buffer.from(tail);
}

/** Peak memory on records that each have a name of their own. */
export async function run(format) {
  const summary = await read(chunks(format), modelFor(LAYOUTS[format]), { node() {} }, { format });
  equal(summary.nodes, NAMES);
  return peakMemory();
}
