import { createReadStream } from 'node:fs';
import { read } from '../../dist/index.js';
import { fromFile } from '../../dist/node/index.js';
import { modelFor } from './model.js';

export function run(data, emit, { schema, fastLane = true, stream = false, checkpointEvery }) {
  const visitor = { node: ({ value }) => emit(value), diagnostic() {}, rejected() {} };
  if (checkpointEvery) visitor.progress = ({ checkpoint }) => checkpoint && JSON.stringify(checkpoint);
  const source = stream ? createReadStream(data.file) : fromFile(data.file);
  return read(source, modelFor(data, schema), visitor, { name: data.file, fastLane, checkpointEvery });
}
