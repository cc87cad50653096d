import { createReadStream } from 'node:fs';
import { parser } from 'sax';
import { createBuilder } from './builder.js';

export async function run({ file, path }, emit) {
  const builder = createBuilder(path.at(-1), emit);
  const sax = parser(true);
  sax.onopentag = builder.open;
  sax.ontext = sax.oncdata = builder.text;
  sax.onclosetag = builder.close;
  for await (const chunk of createReadStream(file)) sax.write(chunk);
  sax.close();
}
