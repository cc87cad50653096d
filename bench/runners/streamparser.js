import { createReadStream } from 'node:fs';
import { JSONParser } from '@streamparser/json';

export async function run({ file, path: [key] }, emit) {
  const parser = new JSONParser({ paths: [`$.${key}.*`], keepStack: false });
  parser.onValue = ({ value }) => emit(value);
  for await (const chunk of createReadStream(file)) parser.write(chunk);
}
