import { createReadStream } from 'node:fs';
import { nodes, observe } from '../../dist/rxjs/index.js';
import { modelFor } from './model.js';

export function run(data, emit) {
  return observe(createReadStream(data.file), modelFor(data), { name: data.file })
    .pipe(nodes())
    .forEach(({ value }) => emit(value));
}
