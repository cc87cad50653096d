import { createReadStream } from 'node:fs';
import { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { parseStream } from '../../dist/node/index.js';
import { modelFor } from './model.js';

export function run(data, emit) {
  const sink = new Writable({
    objectMode: true,
    write(event, _encoding, done) {
      if (event.kind === 'node') emit(event.value);
      done();
    },
  });
  return pipeline(createReadStream(data.file), parseStream(modelFor(data), { name: data.file }), sink);
}
