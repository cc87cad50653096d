import { createReadStream } from 'node:fs';
import { SaxesParser } from 'saxes';
import { createBuilder } from './builder.js';

export async function run({ file, path }, emit) {
  const builder = createBuilder(path.at(-1), emit);
  const saxes = new SaxesParser();
  saxes.on('opentag', builder.open);
  saxes.on('text', builder.text);
  saxes.on('cdata', builder.text);
  saxes.on('closetag', builder.close);
  // This is faster than asking the stream for text.
  const decoder = new TextDecoder();
  for await (const chunk of createReadStream(file)) saxes.write(decoder.decode(chunk, { stream: true }));
  saxes.close();
}
