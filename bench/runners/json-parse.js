import { readFileSync } from 'node:fs';

/** On Node 20, decoding the buffer is faster than asking `readFileSync` for text. */
export function run({ file, path: [key] }, emit) {
  for (const value of JSON.parse(readFileSync(file).toString())[key]) emit(value);
}
