import { fromFile } from '../../dist/node/index.js';
import { nodes, observe } from '../../dist/rxjs/index.js';
import { modelFor } from './model.js';

export function run(data, emit) {
  return observe(fromFile(data.file), modelFor(data))
    .pipe(nodes())
    .forEach(({ value }) => emit(value));
}
