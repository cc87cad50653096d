import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import JSONStream from 'JSONStream';

export function run({ file, path: [key] }, emit) {
  const records = createReadStream(file).pipe(JSONStream.parse([key, true]));
  return once(records.on('data', emit), 'end');
}
