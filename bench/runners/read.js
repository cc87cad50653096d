import { createReadStream } from 'node:fs';
import { read } from '../../dist/index.js';
import { modelFor } from './model.js';

export function run(data, emit, { schema, fastLane = true }) {
  const visitor = { node: ({ value }) => emit(value), diagnostic() {}, rejected() {} };
  return read(createReadStream(data.file), modelFor(data, schema), visitor, { name: data.file, fastLane });
}
