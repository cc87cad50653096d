import { read } from '../../dist/index.js';
import { fromFile } from '../../dist/node/index.js';
import { modelFor } from './model.js';

export function run(data, emit) {
  return read(fromFile(data.file), modelFor(data), { node: ({ value }) => emit(value) });
}
