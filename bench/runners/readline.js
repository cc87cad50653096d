import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';

/** Listens for `line`, which is faster than `for await`. */
export function run({ file }, emit) {
  const lines = createInterface({ input: createReadStream(file), crlfDelay: Infinity });
  lines.on('line', (line) => emit(JSON.parse(line)));
  return once(lines, 'close');
}
